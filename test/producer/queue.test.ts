import { expect, it } from 'vitest';
import { InProcessLog } from '../../log/in-process/in-process-log.js';
import { localFiles } from '../../producer/fetching/local-files.js';
import { inputSettings } from '../../producer/options/input-options.js';
import { Producer } from '../../producer/sending/producer.js';
import { eventually } from '../support/cli.js';
import { ecdc, write } from '../support/files.js';

/** A producer whose receipts come only when the test gives them. */
function waitingProducer() {
  const [happened, receipts] = [[], []];
  const log = Object.assign(new InProcessLog(), {
    async append({ kind }) {
      if (kind === 'begin' || kind === 'end') happened.push(kind);
    },
  });
  const destination = {
    log,
    receiptIfCurrent: async () => undefined,
    expect: () => ({ waitFor: () => new Promise((resolve) => receipts.push(resolve)), isDeclined: () => false }),
  };
  const job = { ...inputSettings({}), reporter: { notice() {}, progress() {} }, signal: new AbortController().signal };
  const producer = new Producer(destination, job);
  const queue = (text) =>
    producer.queue(
      localFiles(write('ecdc.csv', text)),
      ({ kind }) => void happened.push(kind),
      () => true,
    );
  return { producer, queue, happened, receipts };
}

it('sends the next edition while the last is stored, but ends it only once that has been reported', async () => {
  const { producer, queue, happened, receipts } = waitingProducer();
  await queue(ecdc(1));
  const second = queue(ecdc(2));
  await eventually(() => expect(happened).toEqual(['begin', 'end', 'begin']));
  receipts[0]({ kind: 'first' });
  await second;
  receipts[1]({ kind: 'second' });
  await producer.reported();
  expect(happened).toEqual(['begin', 'end', 'begin', 'first', 'end', 'second']);
});

it.each([
  ['an unknown layout', 'a,b\n1,2\n'],
  ['a file without rows', ecdc().replace(/\n.*/s, '\n')],
])('reports the refusal of %s after the edition before it', async (_, text) => {
  const { queue, happened, receipts } = waitingProducer();
  await queue(ecdc());
  const second = queue(text);
  setTimeout(() => receipts[0]({ kind: 'first' }), 200);
  await second;
  expect(happened).toEqual(['begin', 'end', 'first', 'refused']);
});
