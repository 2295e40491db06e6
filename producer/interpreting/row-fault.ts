import { typedFlag } from '../../core/wording.js';

/** Why a row is bad. */
export interface RowFault {
  readonly cause: string;
  /** What would load a file that has many such rows. */
  readonly remedy?: string;
}

export function emptyCellFault(column: string): RowFault {
  return { cause: `${column} is empty`, remedy: `${typedFlag('--where', `${column}!=`)} leaves such rows out` };
}
