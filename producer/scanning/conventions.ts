import type { DateOrder } from '../options/date-order.js';
import type { DecimalMark } from '../options/reading-options.js';
import { readDate } from './dates.js';
import { readNumber } from './numbers.js';

export type Verdict<Choice> =
  /** `onlyBecauseOf` is set when a single cell, which could be a typo, decided for many others. */
  | { readonly kind: 'decided'; readonly choice: Choice; readonly onlyBecauseOf?: string }
  | { readonly kind: 'doubtful'; readonly example: string; readonly choices: readonly Choice[] };

/** Readings of one cell under each choice; NaN where it is impossible. */
type Readings<Choice extends string> = Iterable<readonly [cell: string, reading: Readonly<Record<Choice, number>>]>;

const MANY_CELLS = 10;

/** The choice under which most cells make sense. It is in doubt if others do as well and give other values. */
function vote<Choice extends string>(readings: Readings<Choice>, choices: readonly Choice[]): Verdict<Choice> {
  const scores = choices.map(() => 0);
  const telling: string[] = [];
  let ambiguous = 0;
  /** For each pair of choices, a cell on which they disagree. */
  const examples = new Map<string, string>();
  for (const [cell, reading] of readings) {
    const values = choices.map((choice) => reading[choice]);
    if (values.every((value) => Object.is(value, values[0]))) continue;
    if (!values.some(Number.isNaN)) ambiguous++;
    else if (telling.length < 2) telling.push(cell);
    values.forEach((value, one) => {
      if (!Number.isNaN(value)) scores[one]++;
      for (let other = 0; other < one; other++) {
        const pair = `${choices[other]} ${choices[one]}`;
        if (!Object.is(value, values[other]) && !examples.has(pair)) examples.set(pair, cell);
      }
    });
  }
  const best = choices.filter((_, index) => scores[index] === Math.max(...scores));
  const [example] = best.flatMap((other) => examples.get(`${best[0]} ${other}`) ?? []);
  if (example !== undefined) return { kind: 'doubtful', example, choices: best };
  return {
    kind: 'decided',
    choice: best[0],
    onlyBecauseOf: telling.length === 1 && ambiguous >= MANY_CELLS ? telling[0] : undefined,
  };
}

export function decideDateOrder(cells: Iterable<string>, convention: DateOrder | undefined): Verdict<DateOrder> {
  const readings = [...new Set(cells)].flatMap((cell) => {
    const reading = readDate(cell);
    return typeof reading === 'number' ? [] : [[cell, reading] as const];
  });
  const spanOf = (order: DateOrder): number => {
    const days = readings.map(([, reading]) => reading[order]).filter((day) => !Number.isNaN(day));
    return days.sort((left, right) => left - right)[days.length - 1] - days[0];
  };
  // 21/03/01 can be read year first or year last. The wrong way turns days into years, which spreads them widely.
  const [yearFirst, yearLast] = [spanOf('ymd'), Math.min(...[spanOf('dmy'), spanOf('mdy')].filter(Number.isFinite))];
  const looksLikeIso = readings.some(([cell]) => /^\d\d-/.test(cell));
  const mayBeYearFirst = looksLikeIso ? yearFirst <= 10 * yearLast : 10 * yearFirst < yearLast;
  const verdict = vote<DateOrder>(readings, mayBeYearFirst ? ['dmy', 'mdy', 'ymd'] : ['dmy', 'mdy']);
  if (verdict.kind === 'decided' || !convention || !verdict.choices.includes(convention)) return verdict;
  return { kind: 'decided', choice: convention };
}

export function decideDecimalMark(cells: Iterable<string>, wholeOnly: boolean): Verdict<DecimalMark> {
  function* readings(): Readings<DecimalMark> {
    for (const cell of cells) yield [cell, readNumber(cell, wholeOnly)];
  }
  return vote<DecimalMark>(readings(), ['.', ',']);
}
