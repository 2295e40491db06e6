import { text } from '../../core/option.js';
import { durationMs } from '../../core/option-values.js';
import { UsageError } from '../../core/usage-error.js';

export const DEFAULT_TIMEOUT_MS = 30_000;

export const DOWNLOAD_OPTIONS = {
  mirror: text('url', 'fetch the named upstreams from this scheme and host', (url, name) => {
    // The value is not quoted, since it may hold a password.
    if (!(/^https?:/i.test(url) && URL.canParse(url))) throw new UsageError(`${name} must be an http or https URL`);
    return new URL(url);
  }),
  timeout: text(
    'duration',
    `how long a server may stay silent (default: ${DEFAULT_TIMEOUT_MS / 1000}s)`,
    (given, name) => durationMs(name, given),
  ),
};
