import { dateOf } from '../../core/calendar.js';
import { grouped } from '../../core/wording.js';
import { type FullSummary, mendable, type Tests } from './finding.js';
import { CUMULATIVE, TOTAL_OF, wordsOf } from './vocabulary.js';

const FEWEST_FRACTIONS = 3;
/** Running totals that never fall are known after this many rows of each place. An outbreak rises for as long. */
const FEWEST_ROWS = 14;
/** Real totals are corrected now and then: so many rises, with at most this share of falls, are still no counts. */
const CONVINCING_RISES = [
  [500, 0.1],
  [100, 0.02],
];
/** Smaller totals meet by chance. */
const SMALLEST_RENAMED_TOTAL = 20;

/** Whether the values are of the kind that the options say. */
export const VALUE_TESTS: Tests<FullSummary> = {
  runningTotals({ draft: { options }, values: { rises, falls, rowCounts } }) {
    if (options.cumulative || options.level || options.count || options.reportDate !== undefined) return false;
    // In a file of several measures, a condition names the one that is read.
    const names = [
      ...(options.value ?? []),
      ...(options.where ?? []).flatMap(({ text, isNegated }) => (isNegated ? [] : text)),
    ];
    const named = names.find((name) => CUMULATIVE.test(wordsOf(name)));
    if (named)
      return mendable(`"${named}" is named like running totals, but is read as new cases`, 'it holds totals', {
        cumulative: true,
      });
    const longPlaces = rowCounts.filter((count) => count >= FEWEST_ROWS).length;
    const neverFall = rises > 0 && falls === 0 && longPlaces === rowCounts.length;
    const hardlyFall =
      CONVINCING_RISES.some(([many, share]) => rises >= many && falls <= share * rises) &&
      longPlaces * 2 > rowCounts.length;
    const isCalledTotal =
      TOTAL_OF.test(wordsOf(options.value?.[0] ?? '')) && rises >= FEWEST_ROWS && falls <= 0.1 * rises;
    const seen = `its values rise and ${falls === 0 ? 'never' : 'seldom'} fall`;
    return (
      (neverFall || hardlyFall || isCalledTotal) && mendable(seen, 'they are running totals', { cumulative: true })
    );
  },

  fractions({ draft: { options }, rows, values: { count, fractions, firstFraction } }) {
    if (options.level || fractions === 0) return false;
    const { file, line } = rows.locate(firstFraction.line);
    const first = `${firstFraction.value}, on line ${line} of ${file}`;
    if (fractions >= FEWEST_FRACTIONS && fractions * 10 > count) {
      const seen = `${grouped(fractions)} of ${grouped(count)} values have fractions, such as ${first}, but are added up as counts`;
      return mendable(seen, 'they are rates or percentages', { level: true });
    }
    return `its values are whole, but for ${grouped(fractions)}. The first is ${first}: check whether its mark separates thousands`;
  },

  /** A running total that goes on under another name is counted twice. */
  renamedPlace({ shaping: { rules }, rows: { keys }, values: { table } }) {
    if (!rules.cumulative) return false;
    const lastTurns = keys.map(({ index }) => table.findLastIndex(({ values }) => values[index] > 0));
    const ended = keys
      .map(({ index, place }) => ({ place, turn: lastTurns[index], total: table[lastTurns[index]]?.values[index] }))
      .filter(({ turn, total }) => turn < table.length - 1 && total >= SMALLEST_RENAMED_TOTAL / 1.5)
      .sort((one, other) => other.total - one.total);
    for (const { place, turn, total } of ended.slice(0, 100)) {
      const { day, values } = table[turn + 1];
      const before = (key: number): number =>
        table.findLast((one, at) => at <= turn && one.values[key] > 0)?.values[key] ?? 0;
      // The total may have grown by half on the day on which it changed its name, and the leap is nearly all of it.
      const heir = values.findIndex(
        (now, key) => now >= Math.max(total, SMALLEST_RENAMED_TOTAL) && now <= 1.5 * total && before(key) <= 0.1 * now,
      );
      if (heir < 0) continue;
      const leap = `"${keys[heir].place}" leaps to ${grouped(values[heir])}, on ${dateOf(day)}`;
      return `"${place}" ends at ${grouped(total)} as ${leap}. If that is one place renamed, give it one name in the file`;
    }
    return false;
  },
};

/** How the values were taken, with one of them, unless a feed or a flag says what they are. */
export function readingSaidBack({
  draft: { source, options, files },
  rows,
  shaping,
  values,
}: FullSummary): string | undefined {
  if (files[0].input.feed || options.level || options.cumulative || options.count || !values.lastDay) return undefined;
  const { day, reported } = values.lastDay;
  const row = Math.max(
    0,
    reported.measures[0].findIndex((value) => value > 0),
  );
  const [place, value] = [rows.keys[reported.keys[row]].place, reported.measures[0][row]];
  const example =
    shaping.timeline.step === 1
      ? `a day (${place}: ${value} on ${dateOf(day)})`
      : `a week (${place}: ${value} in the week to ${dateOf(day)}, or ${Number((value / 7).toFixed(2))} a day)`;
  return `${source}: read as new cases ${example}; for rates use --level, for running totals --cumulative`;
}
