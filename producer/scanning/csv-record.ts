import { parse } from 'csv-parse/sync';
import { codeOf } from '../../core/failure.js';

/** csv-parse takes as long over one line as the byte scan over hundreds, and each edition repeats the last one's lines. */
const remembered = new Map<string, readonly string[] | undefined>();
const REMEMBERED_LENGTH = 2_000_000;
let rememberedLength = 0;

/** The cells of one record, or undefined if it ends inside a quoted cell. */
export function parseRecord(text: string, delimiter: string): readonly string[] | undefined {
  const key = delimiter + text;
  if (remembered.has(key)) return remembered.get(key);
  const cells = parseAfresh(text, delimiter);
  rememberedLength += key.length;
  if (rememberedLength > REMEMBERED_LENGTH) {
    remembered.clear();
    rememberedLength = 0;
  } else {
    remembered.set(key, cells);
  }
  return cells;
}

function parseAfresh(text: string, delimiter: string): string[] | undefined {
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
