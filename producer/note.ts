import type { OptionValues } from '../core/remedy.js';

/** What the user should hear of an edition. A producer gives each kind once for a source, whatever the counts in it. */
export interface Note {
  readonly kind: string;
  readonly text: string;
  /** The options that would most likely put it right. */
  readonly mend?: OptionValues;
}
