import { looksNumeric, marksMissing } from '../scanning/numbers.js';

/** A record's cells, and what it has in common with those that it must be told from. */
export interface GroupedRecord {
  readonly group: number | string;
  readonly cells: readonly string[];
}

/** What a publisher calls the stratum that holds all the others. */
const TOTAL_TEXT = /^((all|alle|total[ei]?|tot|totaal|overall|both|(ins)?gesamt|tous|todos)\b|00\+$)/i;

/** A column of such numbers is a rate or a share, and names no stratum. */
const FRACTION = /^-?\d*[.,]\d{4}/;

export const looksLikeTotal = (text: string): boolean => TOTAL_TEXT.test(text);

export function textsIn(records: readonly GroupedRecord[], column: number): string[] {
  return [...new Set(records.map(({ cells }) => cells[column] ?? ''))];
}

/** How many of the records differ in their group or in one of those columns. */
export function distinctIn(records: readonly GroupedRecord[], columns: readonly number[]): number {
  return new Set(records.map(({ group, cells }) => [group, ...columns.map((column) => cells[column])].join('\0'))).size;
}

/**
 * A few of the candidates that between them tell apart the records of each group. Words are preferred to numbers, which
 * may be further measures, and few texts to many, which may be serial numbers.
 */
export function tellingColumns(records: readonly GroupedRecord[], candidates: readonly number[]): number[] {
  const ranked = candidates
    .map((column) => {
      const texts = textsIn(records, column);
      return {
        column,
        texts: texts.length,
        isMeasure: texts.some((text) => FRACTION.test(text) && looksNumeric(text)),
        isNumeric: texts.every((text) => looksNumeric(text) || marksMissing(text)),
      };
    })
    .filter(({ texts, isMeasure }) => texts > 1 && !isMeasure)
    .sort((left, right) => Number(left.isNumeric) - Number(right.isNumeric) || left.texts - right.texts);

  let chosen: number[] = [];
  let distinct = distinctIn(records, []);
  for (const { column } of ranked) {
    const further = distinct < records.length ? distinctIn(records, [...chosen, column]) : distinct;
    if (further > distinct) chosen.push(column);
    distinct = further;
  }
  for (const column of chosen.toReversed()) {
    const others = chosen.filter((other) => other !== column);
    if (distinctIn(records, others) === distinct) chosen = others;
  }
  return chosen.sort((left, right) => left - right);
}
