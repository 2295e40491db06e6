import type { BinaryFormat } from '../../fetching/sample.js';

export interface ConversionOrder {
  readonly format: BinaryFormat;
  readonly path: string;
  /** The start of the name of each file that is written. */
  readonly target: string;
}

export interface ConvertedTable {
  readonly path: string;
  readonly sheet?: string;
}

export type ConversionReply =
  | { readonly tables: readonly ConvertedTable[] }
  | { readonly refusal: string }
  | { readonly systemError: { readonly code: string; readonly message: string; readonly path?: string } };

export function damaged(format: BinaryFormat, detail: string): string {
  return `the ${format === 'parquet' ? 'Parquet file' : 'workbook'} is damaged or cut short (${detail})`;
}
