import { dateOrNull } from '../core/calendar.js';
import type { PastEdition } from '../core/edition.js';
import type { Event } from '../core/event.js';
import { counted } from '../core/wording.js';
import type { LogWriter } from '../log/log.js';
import type { Destination } from '../producer/sending/producer.js';
import type { SourceStates } from './monitoring/source-states.js';

/** An unchanged source is sent again, for the sake of an edition that was lost or a sink that came after it expired. */
export const RESEND_AFTER_MS = 86_400_000;
/** Well short of that, since a follower starts its day anew whenever it offers a source, even one that is not sent. */
const TRUSTED_MS = RESEND_AFTER_MS / 2;

/** A producer has no database, so this is all that it can know. */
export interface Dispatch {
  readonly kind: 'dispatch';
  readonly source: string;
  readonly summary: string;
}

/** The events topic, as the destination of a producer that runs apart from the sink. */
export function dispatchTo(
  log: LogWriter<Event>,
  topic: string,
  sources: SourceStates,
  signal: AbortSignal,
): Destination<Dispatch> {
  const lastSent = new Map<string, PastEdition & { readonly at: number }>();
  return {
    log,
    async receiptIfCurrent(source, fingerprint) {
      const last = lastSent.get(source);
      const isCurrent = last?.fingerprint === fingerprint && performance.now() - last.at < TRUSTED_MS;
      return isCurrent ? { kind: 'dispatch', source, summary: 'unchanged, nothing to send' } : undefined;
    },
    editionsOf: async (source) => [lastSent.get(source) ?? []].flat(),
    expect: (_token, { source, origin, sha256, fingerprint, publishedAt, rows, lastDay }) => ({
      isDeclined: () => false,
      async waitFor() {
        signal.throwIfAborted();
        if (lastSent.get(source)?.fingerprint !== fingerprint) sources.noteEdition(source, dateOrNull(lastDay));
        lastSent.set(source, { origin, sha256, fingerprint, publishedAt: publishedAt ?? '', at: performance.now() });
        const summary = `sent ${counted(rows, 'row')} to ${topic}; the sink says if they load`;
        return { kind: 'dispatch', source, summary };
      },
    }),
  };
}
