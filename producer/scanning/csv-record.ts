import { parse } from 'csv-parse/sync';
import { codeOf } from '../../core/failure.js';

/** The cells of one record, or undefined if it ends inside a quoted cell. */
export function parseRecord(text: string, delimiter: string): string[] | undefined {
  // Trimming on the right allows padding after a closing quote, but makes an error of any other text there.
  for (const rtrim of [true, false]) {
    try {
      return (parse(text, { delimiter, relax_quotes: true, ltrim: true, rtrim }) as string[][])[0] ?? [''];
    } catch (error) {
      if (codeOf(error) === 'CSV_QUOTE_NOT_CLOSED') return undefined;
    }
  }
  return text.split(delimiter);
}
