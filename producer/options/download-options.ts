import { type Given, settingsOf, text, texts } from '../../core/option.js';
import { durationMs } from '../../core/option-values.js';
import { UsageError } from '../../core/usage-error.js';

const DEFAULT_TIMEOUT_MS = 30_000;

export type Header = readonly [name: string, value: string];

const HEADER_VARIABLE = 'EPISTREAM_HEADER';

function headerOf(line: string, name: string): Header {
  const parts = /^([\w!#$%&'*+.^`|~-]+):[ \t]*([ -~\t]+)$/.exec(line.trim());
  // The line is not quoted, since it may hold a token.
  if (!parts) throw new UsageError(`${name} must be a name, a colon and a value, as in "Authorization: Bearer TOKEN"`);
  return [parts[1], parts[2]];
}

export const DOWNLOAD_OPTIONS = {
  mirror: text('url', 'fetch feeds and named upstreams from this scheme and host', (url, name) => {
    // The value is not quoted, since it may hold a password.
    if (!(/^https?:/i.test(url) && URL.canParse(url))) throw new UsageError(`${name} must be an http or https URL`);
    return new URL(url);
  }),
  timeout: text(
    'duration',
    `how long a server may stay silent (default: ${DEFAULT_TIMEOUT_MS / 1000}s)`,
    (given, name) => durationMs(name, given),
  ),
  header: texts('line', `"Name: value", sent to your own URLs and to the mirror; or set ${HEADER_VARIABLE}`, headerOf),
};

export interface DownloadSettings {
  readonly mirror: URL | undefined;
  /** How long a server may stay silent. */
  readonly timeoutMs: number;
  readonly headers: readonly Header[];
}

export function downloadSettings(given: Given<typeof DOWNLOAD_OPTIONS>): DownloadSettings {
  const { mirror, timeout = DEFAULT_TIMEOUT_MS, header } = settingsOf(DOWNLOAD_OPTIONS, given);
  const lines = process.env[HEADER_VARIABLE]?.split('\n').filter((line) => line.trim()) ?? [];
  return { mirror, timeoutMs: timeout, headers: header ?? lines.map((line) => headerOf(line, HEADER_VARIABLE)) };
}
