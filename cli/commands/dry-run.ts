import { dateOf, dateOrNull } from '../../core/calendar.js';
import { flagOf } from '../../core/option.js';
import { counted, grouped, listed, shellWord, typedFlag } from '../../core/wording.js';
import { type Preview, previewInputs, type Suggestion } from '../../pipeline/preview-inputs.js';
import type { InputJob } from '../../pipeline/replay-inputs.js';
import { urlOf } from '../../producer/fetching/http/urls.js';
import { INTERRUPTED_EXIT_CODE, untilAborted } from '../terminal/interruption.js';
import type { Messages } from '../terminal/messages.js';
import { commandLine, describeOutcome } from '../terminal/outcomes.js';
import { print } from '../terminal/print.js';
import { printable } from '../terminal/printable.js';
import { tableOf } from '../terminal/table.js';

const NAMES_SHOWN = 5;

/** `replay --dry-run`. Notes and refusals go where a replay puts them, and the rest to standard output. */
export async function dryRun(job: InputJob, db: string, messages: Messages): Promise<number> {
  const lines: string[] = [];
  const notes: string[] = [];
  let hasRefused = false;
  const reporter = { notice: (text: string) => notes.push(text), progress: messages.progress.bind(messages) };
  await untilAborted(job.signal, () =>
    previewInputs({ ...job, reporter }, (finding, version) => {
      hasRefused ||= finding.kind === 'refused';
      if (finding.kind === 'refused') messages.say(describeOutcome(finding));
      else
        lines.push(
          ...(finding.kind === 'preview'
            ? describePreview(finding, version?.times)
            : describeSuggestion(finding, job, db)),
          '\n',
        );
    }),
  );
  if (job.signal.aborted) return INTERRUPTED_EXIT_CODE;
  messages.clearProgress();
  await print(lines);
  for (const note of notes) messages.notice(note);
  messages.say('This was a dry run: nothing was stored');
  return hasRefused ? 1 : 0;
}

function* describePreview(
  { header, keys, firstRows, issues }: Preview,
  times: readonly string[] = [],
): Generator<string> {
  const { source, cadence, isLevel, firstDay, lastDay, rows, places, measures } = header;
  const names = [...new Set(keys.map(({ place }) => `"${place}"`))];
  const totals = keys.filter(({ isTotal }) => isTotal).map(({ place }) => `"${place}"`);
  const populated = keys.filter(({ population }) => population !== undefined).length;
  const isDated = firstDay !== null && lastDay !== null;
  const facts = {
    source,
    editions:
      times.length > 0 &&
      `${grouped(times.length)}, published ${times[0].slice(0, 10)} to ${times.at(-1)?.slice(0, 10)}; this is the newest`,
    cadence: isDated && `${cadence}${isLevel ? ', levels' : ''}`,
    dates: isDated && `${dateOf(firstDay)} to ${dateOf(lastDay)}`,
    rows: grouped(rows),
    places: `${grouped(places)}: ${listed(names, NAMES_SHOWN)}`,
    totals: listed(totals, NAMES_SHOWN),
    population: populated > 0 && `known for ${counted(populated, 'place')}`,
    issues: [...issues].map(([kind, count]) => `${grouped(count)} ${kind}`).join(', '),
  };
  for (const [name, text] of Object.entries(facts)) if (text) yield `${name.padEnd(12)}${printable(text)}\n`;

  const labels = (['place', 'continent', 'age', 'supplier', 'centre'] as const).filter((name) => name in keys[0]);
  const cells = firstRows.map(({ day, key, numbers }) => [
    ...(isDated ? [dateOrNull(day)] : []),
    ...labels.map((name) => key[name] ?? null),
    ...numbers.map((number) => (Number.isNaN(number) ? null : number)),
  ]);
  yield '\n';
  yield* tableOf([...(isDated ? ['date'] : []), ...labels, ...measures], cells);
}

function describeSuggestion({ files, options }: Suggestion, job: InputJob, db: string): string[] {
  // A location lacks the URL's password and query, without which it would name something else.
  const isCut = (location: string): boolean => urlOf(location) !== undefined && !job.inputs.includes(location);
  const inputs = files.map(({ name, location }) =>
    name === '-' ? name : isCut(location) ? 'URL' : shellWord(location),
  );
  const flags = Object.entries(options).flatMap(([key, given]) =>
    [given].flat().flatMap((one) => (typeof one === 'string' ? typedFlag(flagOf(key), one) : one ? flagOf(key) : [])),
  );
  const command = commandLine(['replay', ...inputs, ...flags].join(' '), db);
  return ['Going by its columns, this may load it. Check it with --dry-run first:\n', `  ${printable(command)}\n`];
}
