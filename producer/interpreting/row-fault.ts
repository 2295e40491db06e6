import type { OptionValues } from '../../core/remedy.js';
import { typedFlag } from '../../core/wording.js';

/** Why a row is bad. */
export interface RowFault {
  readonly cause: string;
  /** What would load a file that has many such rows. */
  readonly remedy?: string;
  /** The same as options, where it is sure enough to suggest. */
  readonly mend?: OptionValues;
}

export function emptyCellFault(column: string): RowFault {
  return {
    cause: `${column} is empty`,
    remedy: `${typedFlag('--where', `${column}!=`)} leaves such rows out`,
    mend: { where: [`${column}!=`] },
  };
}
