import { createHash } from 'node:crypto';
import { timestampOf } from '../../../core/calendar.js';
import { codeOf } from '../../../core/failure.js';
import type { DownloadSettings } from '../../options/download-options.js';
import { Refusal } from '../../refusal.js';
import { megabytes, type Reporter } from '../../reporter.js';
import { readSample, whyNotText } from '../sample.js';
import { spool } from '../spool.js';
import { get } from './get.js';
import { declaredEncoding, lastModifiedOf, retryAfterMs } from './response-headers.js';
import { requestFault } from './send-request.js';
import { fileNameOf, locationOf, type RemoteAddress } from './urls.js';

export interface DownloadJob extends DownloadSettings {
  readonly reporter: Reporter;
  readonly signal: AbortSignal;
}

export interface Saved {
  readonly kind: 'saved';
  /** The headers that ask for the file only if it has changed since. */
  readonly conditions: Readonly<Record<string, string>>;
  readonly publishedAt: string | undefined;
  readonly encoding: string | undefined;
  /** Equal for equal bodies. */
  readonly digest: string;
}

export type Download = Saved | { readonly kind: 'unchanged' } | DownloadFailure;

export interface DownloadFailure {
  readonly kind: 'failed';
  readonly reason: string;
  /** Trying again soon may well work. */
  readonly isTransient: boolean;
  readonly status?: number;
  readonly retryAfterMs?: number;
}

/** One attempt to save a URL's body at `path`, if it has changed since the known one. */
export async function download(
  address: RemoteAddress,
  path: string,
  known: Saved | undefined,
  job: DownloadJob,
  compression: 'gzip' | 'identity' = 'gzip',
): Promise<Download> {
  const location = locationOf(address.url);
  const failed = (cause: string, isTransient: boolean): DownloadFailure => ({
    kind: 'failed',
    reason: `${location}: ${cause}`,
    isTransient,
  });
  const request = new AbortController();
  const cancel = (): void => request.abort();
  const silence = setTimeout(cancel, job.timeoutMs);
  job.signal.addEventListener('abort', cancel);
  const hash = createHash('sha1');
  let received = 0;
  let lastByte = 0;

  async function* body(response: Response): AsyncGenerator<Uint8Array> {
    const total = isEncoded(response) ? 0 : Number(response.headers.get('content-length'));
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      silence.refresh();
      hash.update(chunk);
      received += chunk.length;
      lastByte = chunk.at(-1) ?? lastByte;
      const task = `downloading ${fileNameOf(address.url)}`;
      job.reporter.progress({ task, done: received, total: total || undefined, detail: megabytes(received) });
      yield chunk;
    }
  }

  try {
    job.signal.throwIfAborted();
    const response = await get(address.url, {
      headers: Object.entries({ 'accept-encoding': compression, ...known?.conditions }),
      timeoutMs: job.timeoutMs,
      secrets: address.getsUserHeaders ? job.headers : [],
      signal: request.signal,
    });
    const { status, headers } = response;
    if (status === 304 && known) return { kind: 'unchanged' };
    // 203 is a 200 that came through a proxy, and 202 says that the file is still being made.
    if (status !== 200 && status !== 203) {
      const isTransient = status === 202 || status === 408 || status === 429 || status >= 500;
      const answer = `the server answered ${status} ${response.statusText}`.trim();
      return { ...failed(answer, isTransient), status, retryAfterMs: retryAfterMs(headers) };
    }

    await spool(body(response), path, location);
    const sample = readSample(path);
    const fault = whyNotText(sample);
    // Compressed files and UTF-16 do not look like text yet, and are judged when they are read.
    if (fault && (sample.length === 0 || /web page/.test(fault))) return failed(fault, false);
    // A dropped connection looks like the end of a body that has neither a length nor chunks,
    // and fetch takes gzip that stops short for whole. Then only a last line break shows that it is complete.
    const isFramed = !isEncoded(response) && (headers.has('content-length') || headers.has('transfer-encoding'));
    if (!isFramed && !fault && lastByte !== 10 && lastByte !== 13) {
      if (isEncoded(response) && compression === 'gzip') return await download(address, path, known, job, 'identity');
      return failed(`the download was cut off in the middle of a line, after ${received} bytes`, true);
    }
    const [etag, modified] = [headers.get('etag'), lastModifiedOf(headers)];
    return {
      kind: 'saved',
      conditions: { ...(etag && { 'if-none-match': etag }), ...(modified && { 'if-modified-since': modified.text }) },
      publishedAt: modified && timestampOf(modified.time),
      encoding: await declaredEncoding(headers, sample),
      digest: hash.digest('hex'),
    };
  } catch (error) {
    job.signal.throwIfAborted();
    if (error instanceof Refusal) return { kind: 'failed', reason: error.message, isTransient: false };
    if (request.signal.aborted) return failed(`timed out: the server sent nothing for ${job.timeoutMs / 1000} s`, true);
    if (received === 0 || codeOf(error) === 'ENOSPC') return failed(requestFault(error), true);
    return failed(`the download was cut off after ${received} bytes`, true);
  } finally {
    clearTimeout(silence);
    job.signal.removeEventListener('abort', cancel);
    // Lets go of a body that was not read.
    cancel();
  }
}

function isEncoded({ headers }: Response): boolean {
  return !/^(identity)?$/i.test(headers.get('content-encoding') ?? '');
}
