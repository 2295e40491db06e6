import type { Given } from '../../../core/option.js';
import type { FILE_OPTIONS } from '../../options/reading-options.js';
import { marksMissing, readNumber } from '../../scanning/numbers.js';

export type Sample = ReadonlyArray<readonly string[]>;

/** A column of a file whose layout is unknown. */
export interface ColumnProfile {
  readonly column: number;
  readonly name: string;
  /** The name as lower-case words: `newCases_7d` is `new cases 7d`. */
  readonly words: string;
  /** The different texts in the sample, without the marks of missing values. */
  readonly texts: readonly string[];
  readonly isNumeric: boolean;
}

/** Marks of a missing value that need `--missing`, such as the X of CDC's FluView. */
export const OWN_MARK = /^(x|\?|--+|\.\.+|n\.?[ad]\.?|suppressed)$/i;

export type Guess = Given<typeof FILE_OPTIONS>;

/** Some of the options, and the columns that they account for. */
export interface PartialGuess {
  readonly options: Guess;
  readonly columns: readonly ColumnProfile[];
}

/** A record's cells in those columns, as one text. */
export function cellsUnder(columns: readonly ColumnProfile[], cells: readonly string[]): string {
  return columns.map(({ column }) => cells[column]).join('\0');
}

/** The number in a cell, under whichever decimal mark gives one. */
export function roughNumber(text: string): number {
  const reading = readNumber(text, false);
  return Number.isNaN(reading['.']) ? reading[','] : reading['.'];
}

/** Whether nearly all pass, as a real file has the odd typo. Some hundreds are enough to tell. */
export function mostly(texts: readonly string[], passes: (text: string) => boolean): boolean {
  const some = texts.slice(0, 300);
  return some.length > 0 && some.filter(passes).length >= 0.8 * some.length;
}

export function profilesOf(names: readonly string[], sample: Sample): ColumnProfile[] {
  return names.flatMap((name, column) => {
    if (name === '') return [];
    const texts = [...new Set(sample.map((cells) => cells[column] ?? ''))].filter((text) => !marksMissing(text));
    const words = name
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .replace(/[_.\s-]+/g, ' ')
      .toLowerCase();
    const unmarked = texts.filter((text) => !OWN_MARK.test(text));
    return { column, name, words, texts, isNumeric: mostly(unmarked, (text) => !Number.isNaN(roughNumber(text))) };
  });
}

/** The first column whose name has the first pattern that any has. */
export function bestNamed(columns: readonly ColumnProfile[], ...patterns: RegExp[]): ColumnProfile | undefined {
  return patterns.flatMap((pattern) => columns.filter(({ words }) => pattern.test(words)))[0];
}
