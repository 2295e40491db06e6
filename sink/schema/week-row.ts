// `_week` has a row for each place and week, which SQLite inserts several times as fast as seven rows.
//
// A whole number takes a byte or two where a real takes eight. So a week whose averages are all sevenths of whole
// numbers stores those numbers, with `divisor` 7, and leaves out each increase that follows from two of them. Any other
// week stores its averages as they are, with `divisor` 1. Either way the views give back the very same numbers.
import type { Cell } from '../../core/result.js';
import type { Columns } from '../../core/table.js';

export const WEEKDAYS = [0, 1, 2, 3, 4, 5, 6];

/** A place's week as it is computed: 7 values from Monday on, then 7 averages, then 7 increases. NaN where none. */
export const FIGURES_PER_WEEK = 21;
export const AVERAGES_AT = 7;
export const INCREASES_AT = 14;

const columnsOf = (name: string, type: Columns[string]): Columns =>
  Object.fromEntries(WEEKDAYS.map((weekday) => [`${name}${weekday}`, type]));

export const WEEK_COLUMNS: Columns = {
  divisor: 'integer',
  ...columnsOf('value', 'number?'),
  ...columnsOf('sum', 'number?'),
  ...columnsOf('increase', 'real?'),
};

/** Writes the week at `figures[from]` as the cells of `WEEK_COLUMNS`, from `cells[to]` on. */
export function encodeWeek(figures: Float64Array, from: number, cells: Cell[], to: number): void {
  let isWhole = true;
  let sumBefore = Number.NaN;
  for (let at = 0; at < 7; at++) {
    const average = figures[from + AVERAGES_AT + at];
    const increase = figures[from + INCREASES_AT + at];
    const sum = Math.round(average * 7);
    const implied = sumBefore > 0 ? (100 * (sum - sumBefore)) / sumBefore : Number.NaN;
    isWhole &&= Number.isNaN(average) || (sum / 7 === average && (Number.isNaN(implied) || !Number.isNaN(increase)));
    cells[to + 1 + at] = cellOf(figures[from + at]);
    cells[to + 1 + AVERAGES_AT + at] = cellOf(sum);
    cells[to + 1 + INCREASES_AT + at] = increase === implied ? null : cellOf(increase);
    sumBefore = sum;
  }
  cells[to] = isWhole ? 7 : 1;
  if (!isWhole) for (let at = AVERAGES_AT; at < FIGURES_PER_WEEK; at++) cells[to + 1 + at] = cellOf(figures[from + at]);
}

function cellOf(figure: number): number | null {
  return Number.isNaN(figure) ? null : figure;
}

/** SQL for a figure of the `_week` row `w`, on the day `d`. */
const onTheDay = (figure: (weekday: number) => string): string =>
  `CASE d.weekday ${WEEKDAYS.map((weekday) => `WHEN ${weekday} THEN ${figure(weekday)}`).join(' ')} END`;

function increaseOn(weekday: number): string {
  if (weekday === 0) return 'w.increase0';
  const [sum, before] = [`w.sum${weekday}`, `w.sum${weekday - 1}`];
  const implied = `CASE WHEN w.divisor = 7 AND ${before} > 0 THEN 100.0 * (${sum} - ${before}) / ${before} END`;
  return `coalesce(w.increase${weekday}, ${implied})`;
}

export const DAY_VALUE = onTheDay((weekday) => `w.value${weekday}`);
export const DAY_AVERAGE = `CAST(1.0 * ${onTheDay((weekday) => `w.sum${weekday}`)} / w.divisor AS DOUBLE)`;
export const DAY_INCREASE = `CAST(${onTheDay(increaseOn)} AS DOUBLE)`;
