import { endOfWeek } from '../../core/calendar.js';
import { recordsOf, type Table } from '../interpreting/survey-file.js';
import { CellCache } from '../scanning/cell-cache.js';
import { couldBeDateOrWeek, readDate } from '../scanning/dates.js';
import { marksMissing, readNumber } from '../scanning/numbers.js';
import { readWeek } from '../scanning/weeks.js';
import { DATE, WEEK, wordsOf } from './vocabulary.js';

/** A column's different texts are counted up to this many. */
export const MOST_TEXTS = 10_000;
const SAMPLE_CELLS = 300_000;

/** A table's first records. */
export type Sample = ReadonlyArray<readonly string[]>;

/** What a column's name and cells show. */
export interface Column {
  readonly index: number;
  readonly name: string;
  readonly words: string;
  /** Its different texts. */
  readonly texts: readonly string[];
  readonly kind: 'dates' | 'months' | 'whole numbers' | 'decimals' | 'text' | 'nothing';
}

/** The number in a cell, under whichever decimal mark gives one. */
export function roughNumber(text: string): number {
  const reading = readNumber(text, false);
  return Number.isNaN(reading['.']) ? reading[','] : reading['.'];
}

/** The day of a date or a week, under whichever order gives one. */
export function roughDay(text: string): number {
  const [{ year, week = 0 } = {}, reading] = [/^\d{5}$/.test(text) ? undefined : readWeek(text), readDate(text)];
  return year ? endOfWeek(year, week, 'iso') : typeof reading === 'number' ? reading : reading.dmy || reading.mdy;
}

/** Whether nearly all pass, as a real file has the odd typo. Some hundreds are enough to tell. */
export function mostly(texts: readonly string[], passes: (text: string) => boolean): boolean {
  const some = texts.slice(0, 300);
  return some.length > 0 && some.filter(passes).length >= 0.8 * some.length;
}

/** How many different rows these columns make. */
export function distinctIn(sample: Sample, columns: ReadonlyArray<Pick<Column, 'index'> | undefined>): number {
  return new Set(sample.map((cells) => columns.map((one) => one && cells[one.index]).join('\0'))).size;
}

export function columnOf(name: string, index: number, cells: Iterable<string>): Column {
  const [texts, words] = [[...new Set(cells)], wordsOf(name)];
  const given = texts.filter((text) => !marksMissing(text));
  // A few short texts without a digit, such as FluView's X, are marks of missing values.
  const marks = given.filter((text) => /^\D{1,12}$/.test(text));
  const rest = marks.length < 3 && marks.length < given.length ? given.filter((text) => !marks.includes(text)) : given;
  const isNumeric = mostly(rest, (text) => !Number.isNaN(roughNumber(text.replace(/ ?%$/, ''))));
  const isMonth = (text: string): boolean => /^(19|20)\d\d[-/]?(0[1-9]|1[0-2])$/.test(text);
  let kind: Column['kind'] = given.length === 0 ? 'nothing' : 'text';
  if (isNumeric)
    kind = rest.some((text) => /[.,]\d*[1-9]/.test(text) && !/^-?\d{1,3}([.,]\d{3})+$/.test(text))
      ? 'decimals'
      : 'whole numbers';
  // A count of five digits could be a spreadsheet's date, so a column of numbers must be named like one.
  if (
    (!isNumeric || DATE.test(words)) &&
    mostly(rest, (text) => couldBeDateOrWeek(text) || (/^\d{6}$/.test(text) && roughDay(text) > 0))
  )
    kind = 'dates';
  if (rest.length > 1 && rest.every(isMonth) && !WEEK.test(words) && words !== 'issue') kind = 'months';
  return { index, name, words, texts, kind };
}

/** Every column of a table, with its position for a name if it has none; and the first records. */
export function surveyColumns(table: Table): { readonly columns: Column[]; readonly sample: Sample } {
  const { names, namedWidth } = table.header;
  const [texts, sample] = [names.map(() => new Set<string>()), [] as string[][]];
  const caches = texts.map((own, column) => new CellCache(column, (text) => own.add(text)));
  for (const cells of recordsOf(table)) {
    if (cells.count < namedWidth || cells.areEmptyFrom(0)) continue;
    for (let column = 0; column < Math.min(cells.count, names.length); column++)
      if (texts[column].size < MOST_TEXTS) caches[column].read(cells);
    if (sample.length * names.length < SAMPLE_CELLS) sample.push(cells.texts());
  }
  return { columns: names.map((name, index) => columnOf(name || String(index + 1), index, texts[index])), sample };
}
