import { Failure } from '../../core/failure.js';
import { pause } from '../../core/pause.js';
import { UsageError } from '../../core/usage-error.js';
import { retryAfterMs } from '../../producer/fetching/http/response-headers.js';
import { requestFault, sendRequest } from '../../producer/fetching/http/send-request.js';
import type { Destination, WatchMessage } from './message.js';

const MAX_ROWS = 1000;
const POST_TIMEOUT_MS = 10_000;
const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [250, 60_000];

export interface WebhookObserver {
  notice(text: string): void;
  /** Whether a message is waiting for a webhook that has failed. */
  onFailing?(isFailing: boolean): void;
}

const isTransient = (status: number): boolean => status >= 500 || [408, 425, 429].includes(status);

function bodyOf(message: WatchMessage): string {
  const added = message.added.slice(0, MAX_ROWS);
  const changed = message.changed.slice(0, MAX_ROWS - added.length);
  const removed = message.removed.slice(0, MAX_ROWS - added.length - changed.length);
  const isCut = message.added.length + message.changed.length + message.removed.length > MAX_ROWS;
  return JSON.stringify({ ...message, added, changed, removed, ...(isCut && { truncated: true }) });
}

/** Posts each message as JSON. The URL is a secret, so no message of ours has any part of it. */
export function webhook(
  address: string,
  { notice, onFailing }: WebhookObserver,
  timeoutMs = POST_TIMEOUT_MS,
): Destination {
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address))
    throw new UsageError('--notify must be an http or https URL');
  const url = new URL(address);

  /** Resolves with why the post should be tried again, if it should. */
  const post = async (body: string, stopped: AbortSignal): Promise<{ cause: string; waitMs?: number } | undefined> => {
    const attempt = new AbortController();
    const abort = (): void => attempt.abort();
    const timer = setTimeout(abort, timeoutMs);
    stopped.addEventListener('abort', abort);
    try {
      const response = await sendRequest(url, {
        method: 'POST',
        headers: [['content-type', 'application/json']],
        body,
        timeoutMs,
        signal: attempt.signal,
      });
      await response.body?.cancel().catch(() => {});
      if (response.ok) return undefined;
      if (isTransient(response.status))
        return { cause: `it answered ${response.status}`, waitMs: retryAfterMs(response.headers) };
      throw new Failure(`the webhook refused a message with the status ${response.status}; check the URL of --notify`);
    } catch (error) {
      if (error instanceof Failure) throw error;
      const fault = requestFault(error)
        .replaceAll(url.href, 'its URL')
        .replaceAll(url.host, 'its host')
        .replaceAll(url.hostname, 'its host');
      return { cause: attempt.signal.aborted ? `no answer in ${timeoutMs / 1000} s` : fault };
    } finally {
      clearTimeout(timer);
      stopped.removeEventListener('abort', abort);
    }
  };

  return {
    identity: url.href,
    async deliver({ message }, signal) {
      const body = bodyOf(message);
      for (let failures = 0; ; failures++) {
        signal.throwIfAborted();
        const failure = await post(body, signal);
        if (!failure && failures > 0) notice('the webhook is back');
        onFailing?.(failure !== undefined);
        if (!failure) return;
        if (failures === 0 && !signal.aborted)
          notice(`the webhook failed (${failure.cause}); trying again until it works`);
        await pause(Math.max(failure.waitMs ?? 0, Math.min(FIRST_WAIT_MS * 2 ** failures, LONGEST_WAIT_MS)), signal);
      }
    },
  };
}
