import { setImmediate } from 'node:timers/promises';
import { dateOf } from '../../core/calendar.js';
import type { EditionHeader } from '../../core/edition.js';
import type { Event, EventBody } from '../../core/event.js';
import { pause } from '../../core/pause.js';
import type { LogWriter } from '../../log/log.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import type { ReadEdition } from '../ordering/read-edition.js';
import { splitterOf } from './split-batches.js';

/** The in-process log never yields to the event loop by itself. */
const YIELD_EVERY_MS = 25;

export interface Sending {
  readonly token: string;
  readonly header: EditionHeader;
  readonly log: LogWriter<Event>;
  partitionOf(place: string): number;
  /** Whether the sink has already decided against the edition, so that the rest need not be sent. */
  isDeclined(): boolean;
  beforeEnd(): Promise<void>;
}

/** Writes an edition to the log: `begin`, each day's rows and its watermark, then `end`, or `abort` if cut short. */
export async function sendEdition(edition: ReadEdition, sending: Sending, job: EditionJob): Promise<void> {
  const { token, header, log, partitionOf } = sending;
  const { partitions } = header;
  const { options, reporter, signal } = job;
  const send = (partition: number, body: EventBody): Promise<void> =>
    log.append({ edition: token, partition, ...body });
  const broadcast = async (body: EventBody): Promise<void> => {
    for (let partition = 0; partition < partitions; partition++) await send(partition, body);
  };
  const split = splitterOf(edition.dictionary, { partitions, partitionOf });

  await broadcast({ kind: 'begin', header });
  for (const issues of edition.issues) await send(0, { kind: 'issues', issues });

  const startedAt = performance.now();
  let yieldedAt = startedAt;
  let sentDays = 0;
  let isCutShort = false;
  for (const { day, batch, issues } of edition.days) {
    if (options.speed && !job.isInterim)
      await pause(startedAt + (sentDays * 1000) / options.speed - performance.now(), signal);
    isCutShort = signal.aborted || sending.isDeclined();
    if (isCutShort) break;

    for (const some of issues) await send(0, { kind: 'issues', issues: some });
    if (batch.keys.length === 0) continue;
    // These loops avoid `send` and `broadcast`, whose cost for each day shows in a file with few places.
    const batches = split(batch);
    for (let partition = 0; partition < partitions; partition++) {
      const own = batches[partition];
      if (own.keys.length > 0) await log.append({ edition: token, partition, kind: 'rows', day, batch: own });
    }
    sentDays++;
    if (day === null) continue;
    for (let partition = 0; partition < partitions; partition++)
      await log.append({ edition: token, partition, kind: 'watermark', day });

    if (performance.now() - yieldedAt < YIELD_EVERY_MS) continue;
    reporter.progress({
      task: `replaying ${header.source}`,
      done: sentDays,
      total: edition.dayCount,
      detail: dateOf(day),
    });
    await setImmediate();
    yieldedAt = performance.now();
  }
  await sending.beforeEnd();
  isCutShort ||= sending.isDeclined();
  await broadcast(isCutShort ? { kind: 'abort', reason: 'its producer was stopped' } : { kind: 'end' });
  await log.flush();
}
