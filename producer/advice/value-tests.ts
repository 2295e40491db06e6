import { dateOf } from '../../core/calendar.js';
import { grouped } from '../../core/wording.js';
import type { FileSettings } from '../options/reading-options.js';
import { type FullSummary, mendable, type Test, type Tests } from './finding.js';
import { CUMULATIVE, LEVEL, PLACE, TOTAL_OF, wordsOf } from './vocabulary.js';

const FEWEST_FRACTIONS = 3;
/** Running totals that never fall are known after this many rows of each place. An outbreak rises for as long. */
const FEWEST_ROWS = 14;
/** Real totals are corrected now and then: so many rises, with at most this share of falls, are still no counts. */
const CONVINCING_RISES = [
  [500, 0.1],
  [50, 0.02],
];
/** Smaller totals meet by chance. */
const SMALLEST_RENAMED_TOTAL = 20;

/** The name of the values, if it fits a pattern. In a file of several measures, a condition names the one that is read. */
export function nameOfValues({ value = [], where = [] }: FileSettings, pattern: RegExp): string | undefined {
  const kept = where.filter(({ column, isNegated }) => !isNegated && !PLACE.test(wordsOf(column)));
  return [...value, ...kept.map(({ text }) => text)].find((name) => pattern.test(wordsOf(name)));
}

const haveManyFractions = ({ fractions, count }: FullSummary['values']): boolean =>
  fractions >= FEWEST_FRACTIONS && fractions * 10 > count;

/** Whether the values are of the kind that the options say. */
export const VALUE_TESTS: Tests<FullSummary> = {
  runningTotals({ draft: { options, files }, values: { rises, falls, rowCounts } }) {
    if (options.cumulative || options.level || options.count || options.reportDate !== undefined) return false;
    const finding = (seen: string) => mendable(seen, 'they are running totals', { cumulative: true });
    const name = nameOfValues(options, CUMULATIVE);
    if (name) return finding(`the values of "${name}" are read as new cases`);
    const isLong = (count: number): boolean => count >= FEWEST_ROWS;
    const neverFall = rises > 0 && falls === 0 && rowCounts.every(isLong);
    // A name that hints at totals needs less from the values.
    const isHinted = nameOfValues({ ...options, where: [] }, TOTAL_OF) || CUMULATIVE.test(wordsOf(files[0].input.name));
    const enough = isHinted ? [[FEWEST_ROWS, 0.1]] : CONVINCING_RISES;
    const seldomFall =
      rowCounts.some(isLong) && enough.some(([many, share]) => rises >= many && falls <= share * rises);
    return (neverFall || seldomFall) && finding(`its values rise and ${falls === 0 ? 'never' : 'seldom'} fall`);
  },

  /** Rates can be whole numbers, and then only their name tells. */
  namedLevel({ draft: { options }, values }) {
    const name = !(options.level || options.cumulative || haveManyFractions(values)) && nameOfValues(options, LEVEL);
    return (
      name && mendable(`the values of "${name}" are added up as counts`, 'they are rates or levels', { level: true })
    );
  },

  fractions({ draft: { options }, rows, values }) {
    const { count, fractions, firstFraction } = values;
    if (options.level || fractions === 0) return false;
    const { file, line } = rows.locate(firstFraction.line);
    const first = `${firstFraction.value}, on line ${line} of ${file}`;
    if (haveManyFractions(values)) {
      const seen = `${grouped(fractions)} of ${grouped(count)} values have fractions, such as ${first}, but are added up as counts`;
      return mendable(seen, 'they are rates or percentages', { level: true });
    }
    return `its values are whole, but for ${grouped(fractions)}. The first is ${first}: check whether its mark separates thousands`;
  },
};

/** A running total that goes on under another name is counted twice. */
export const renamedPlace: Test<FullSummary> = ({ shaping: { rules }, rows: { keys }, values: { table } }) => {
  if (!rules.cumulative) return false;
  const lastDates = keys.map(({ index }) => table.findLastIndex(({ values }) => values[index] > 0));
  const ended = keys
    .map(({ index, place }) => ({ place, last: lastDates[index], total: table[lastDates[index]]?.values[index] }))
    .filter(({ last, total }) => last < table.length - 1 && total >= SMALLEST_RENAMED_TOTAL / 1.5)
    .sort((one, other) => other.total - one.total);
  for (const { place, last, total } of ended.slice(0, 100)) {
    const { day, values } = table[last + 1];
    const before = (key: number): number =>
      table.findLast((one, at) => at <= last && one.values[key] > 0)?.values[key] ?? 0;
    // The total may have grown by half on the day on which it changed its name, and the leap is nearly all of it.
    const successor = values.findIndex(
      (now, key) => now >= Math.max(total, SMALLEST_RENAMED_TOTAL) && now <= 1.5 * total && before(key) <= 0.1 * now,
    );
    if (successor < 0) continue;
    const leap = `"${keys[successor].place}" leaps to ${grouped(values[successor])}, on ${dateOf(day)}`;
    return `"${place}" ends at ${grouped(total)} as ${leap}. If that is one place renamed, give it one name in the file`;
  }
  return false;
};

/** How the values were taken, with one of them, unless a feed or a flag says what they are. */
export function readingSaidBack({ draft, rows, shaping, values }: FullSummary): string | undefined {
  const { level, cumulative, count } = draft.options;
  const [{ input, layout }] = draft.files;
  if (!layout.isOwn || input.feed || level || cumulative || count || !values.lastDay) return undefined;
  const { day, reported } = values.lastDay;
  const [numbers] = reported.measures;
  const row = numbers.indexOf(numbers.find((value) => value > 0) ?? numbers[0]);
  const cell = `${rows.keys[reported.keys[row]].place}: ${numbers[row]}`;
  const example =
    shaping.timeline.step === 1
      ? `a day (${cell} on ${dateOf(day)})`
      : `a week (${cell} in the week to ${dateOf(day)}, or ${Number((numbers[row] / 7).toFixed(2))} a day)`;
  return `${draft.source}: read as new cases ${example}; for rates use --level, for running totals --cumulative`;
}
