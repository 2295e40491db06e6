import { expect, it } from 'vitest';
import { InProcessLog } from '../../log/in-process/in-process-log.js';
import { itKeepsTheLogContract } from '../support/log-contract.js';

itKeepsTheLogContract(async () => {
  const log = new InProcessLog(2);
  return { writer: log, reader: log, close: async () => {} };
});

it('holds a writer back while it is full, and fails it with the reason why the reader has gone', async () => {
  const log = new InProcessLog(1, 3);
  let appended = 0;
  const writing = (async () => {
    for (;;) {
      await log.append({ edition: 'a', partition: 0 });
      appended++;
    }
  })();
  await new Promise(setImmediate);
  expect(appended).toBe(3);

  const stop = new AbortController();
  await Promise.all([
    log.read(async () => stop.abort(new Error('the disk is full')), stop.signal),
    expect(writing).rejects.toThrow('the disk is full'),
  ]);
  expect(appended).toBeLessThanOrEqual(4);
});
