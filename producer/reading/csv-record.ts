import { parse } from 'csv-parse/sync';
import { codeOf } from '../../log/failure.js';

/** The cells of one record, or undefined if it ends inside a quoted cell. */
export function parseRecord(text: string, delimiter: string): string[] | undefined {
  try {
    const options = { delimiter, relax_quotes: true, trim: true };
    return (parse(text, options) as string[][])[0] ?? [''];
  } catch (error) {
    if (codeOf(error) === 'CSV_QUOTE_NOT_CLOSED') return undefined;
    // Text after a closing quote: the quotes were never meant as CSV's own.
    return text.split(delimiter);
  }
}
