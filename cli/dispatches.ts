import { dateOrNull } from '../core/calendar.js';
import type { PastEdition } from '../core/edition.js';
import type { Event } from '../core/event.js';
import { counted } from '../core/wording.js';
import type { LogWriter } from '../log/log.js';
import type { Destination } from '../producer/sending/producer.js';
import type { SourceStates } from './monitoring/source-states.js';

/** An unchanged source is sent again after this long, in case its edition was lost, or expired before a new sink came. */
export const RESEND_AFTER_MS = 86_400_000;
/**
 * For this long after a send, the same input is skipped. It is well under RESEND_AFTER_MS, since `follow` restarts that
 * timer whenever it offers a source, even one that is then skipped.
 */
const SKIP_UNCHANGED_MS = RESEND_AFTER_MS / 2;

/** The outcome of `produce`. It has no database, so it knows only that an edition was sent, and not whether it loaded. */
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
      const isCurrent = last?.fingerprint === fingerprint && performance.now() - last.at < SKIP_UNCHANGED_MS;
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
