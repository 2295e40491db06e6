import { expect, it } from 'vitest';
import { untilAborted } from '../../cli/terminal/interruption.js';
import { followInputs } from '../../pipeline/follow-inputs.js';
import { loadInto } from '../../pipeline/load-into.js';
import { withSink } from '../../pipeline/sink-thread.js';
import { inputSettings } from '../../producer/options/input-options.js';
import { eventually } from '../support/cli.js';
import { ecdc, newDb } from '../support/files.js';
import { startUpstream } from '../support/upstream.js';

it('tells of each check that succeeds and of no other, and offers an unchanged source again', async () => {
  const [upstream, stop, checks, outcomes] = [await startUpstream(), new AbortController(), [], []];
  upstream.files.set('/a.csv', ecdc());
  const job = {
    ...inputSettings({}),
    inputs: [`${upstream.url}/a.csv`, `${upstream.url}/absent.csv`],
    everyMs: 30,
    resendAfterMs: 200,
    onCheck: (source) => checks.push(source),
    reporter: { notice: () => {}, progress: () => {} },
    signal: stop.signal,
  };
  const following = withSink({ path: newDb() }, (sink) =>
    loadInto(sink, job, undefined, (producer) => followInputs(producer, job, (outcome) => outcomes.push(outcome))),
  );
  const kinds = () => outcomes.filter(({ source }) => source === 'ecdc').map(({ kind }) => kind);
  await eventually(() => expect(kinds().slice(0, 3)).toEqual(['loaded', 'unchanged', 'unchanged']));
  stop.abort();
  await untilAborted(stop.signal, () => following);
  const answers = upstream.requests.filter(({ path }) => path === '/a.csv').map(({ status }) => status);
  expect(answers.filter((status) => status === 200)).toHaveLength(1);
  expect(new Set(checks)).toEqual(new Set(['ecdc']));
  expect(checks.length).toBeGreaterThanOrEqual(answers.length - 1);
});
