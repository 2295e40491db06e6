import type { ProducerOptions } from '../options/input-options.js';
import type { Reporter } from '../reporter.js';

/** What reading and sending an edition need from the command. */
export interface EditionJob {
  readonly options: ProducerOptions;
  readonly reporter: Reporter;
  readonly signal: AbortSignal;
  /** A later edition is about to replace this one, so it is neither paced nor searched for advice. */
  readonly isInterim?: boolean;
}
