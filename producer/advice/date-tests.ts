import { type Day, dateOf, monthAround, timestampOf, weekAround } from '../../core/calendar.js';
import { asFlags } from '../../core/remedy.js';
import { counted, listed } from '../../core/wording.js';
import { joinedName } from '../interpreting/key-reader.js';
import { publicationOf } from '../interpreting/plan-editions.js';
import { recordsOf } from '../interpreting/survey-file.js';
import type { EditionSummary } from '../ordering/read-edition.js';
import { type FullSummary, quoted, type Tests } from './finding.js';

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const SHORTEST_MONTH = 28;
const MOST_PERIODS = 5;

/** Whether the dates are as the cadence takes them. */
export const DATE_TESTS: Tests<FullSummary> = {
  weekly({ shaping: { timeline } }) {
    const { days, step, moved, grid, keepsLatestDate } = timeline;
    if (step === 1) return false;
    const nearest = moved > 0 && !grid.gathersDays ? `; ${counted(moved, 'date')} moved to the nearest one` : '';
    const kept = moved > 0 && keepsLatestDate ? ", and a place's total for a week is that of its latest date" : '';
    return `read as weekly, with each week dated by its ${WEEKDAYS[days[0] - weekAround(days[0]).firstDay]}${nearest}${kept}`;
  },

  partialWeeks({ shaping: { timeline } }) {
    const weeks = timeline.partialWeeks.map((end) => `the week to ${dateOf(end)}`);
    return (
      weeks.length > 0 &&
      `its dates cover only a part of ${listed(weeks)}, which ${weeks.length > 1 ? 'are' : 'is'} left out`
    );
  },

  openWeek({ draft, shaping: { timeline } }) {
    const end = dateOf(timeline.days[timeline.days.length - 1]);
    const published = (publicationOf(draft) ?? timestampOf(new Date())).slice(0, 10);
    if (timeline.step === 1 || end <= published) return false;
    return `its last week ends on ${end}, after it was published on ${published}, so that week may be incomplete`;
  },

  monthly({ shaping: { timeline } }) {
    const { days, step } = timeline;
    if (step > 1 || days.length < 2 || days.some((day, at) => day - days[at - 1] < SHORTEST_MONTH)) return false;
    return 'its dates are a month or more apart, and each is read as a single day, so 7-day figures mislead';
  },

  mixedPeriods(summary) {
    const { rules, timeline } = summary.shaping;
    const span = timeline.days[timeline.days.length - 1] - timeline.days[0];
    // Most files are spared a further pass, since every place has too many rows to be monthly.
    const mayBeMonthly = (rows: number): boolean => span >= SHORTEST_MONTH && (rows - 1) * 14 <= span;
    if (rules.fillsZeros || !summary.values.rowCounts.some(mayBeMonthly)) return false;
    const { long, short } = placesByPeriod(summary);
    if (long.size === 0 || short.size === 0) return false;
    const seen = `the dates of ${quoted([...long])} are a month or a year apart, and those of ${quoted([...short])} days or weeks, but all are read alike`;
    const { name, text } = periodColumn(summary, long, short) ?? {};
    if (name === undefined) return `${seen}. Keep one kind of place with --where`;
    const mend = { where: [`${name}=${text}`] };
    return { text: `${seen}. ${name} tells them apart: add ${asFlags(mend)}`, mend };
  },
};

/** The codes of the places that regularly report by month or year, and of those that do by day or week. */
function placesByPeriod({ rows: { keys, sorter } }: EditionSummary): Record<'long' | 'short', Set<string>> {
  const gaps = keys.map(() => ({ last: Number.NaN, all: 0, long: 0, short: 0 }));
  // Sparse days can be a month apart too, but do not keep to one day of the month, or to its end.
  const dayOfMonth = (day: Day): number => (day === monthAround(day).lastDay ? -1 : day - monthAround(day).firstDay);
  for (const day of sorter.days()) {
    for (const key of sorter.read(day).keys) {
      const own = gaps[key];
      const gap = day - own.last;
      if (gap > 0) own.all++;
      if (gap === 1 || gap === 7) own.short++;
      // A single gap is regular only at the turn of a month.
      if (gap >= SHORTEST_MONTH && dayOfMonth(day) === dayOfMonth(own.last) && (own.all > 1 || dayOfMonth(day) <= 0))
        own.long++;
      own.last = day;
    }
  }
  const mostly = (kind: 'long' | 'short'): Set<string> =>
    new Set(
      keys.filter(({ index }) => gaps[index][kind] * 3 >= Math.max(1, gaps[index].all) * 2).map(({ code }) => code),
    );
  return { long: mostly('long'), short: mostly('short') };
}

/** A column with few texts, none of which both kinds of place have; and its text for days or weeks. */
function periodColumn(
  { files: [file] }: EditionSummary,
  long: Set<string>,
  short: Set<string>,
): { name: string; text: string } | undefined {
  const places = typeof file.plan.place === 'string' ? [] : file.plan.place.columns;
  const columns = file.header.names.map((name) => ({ name, long: new Set<string>(), short: new Set<string>() }));
  for (const cells of recordsOf(file)) {
    const code = cells.count < columns.length ? '' : joinedName(places.map((column) => cells.text(column)));
    const kind = long.has(code) ? 'long' : short.has(code) && 'short';
    columns.forEach((own, column) => {
      if (kind && !places.includes(column) && own[kind].size <= MOST_PERIODS) own[kind].add(cells.text(column));
    });
  }
  const [best] = columns
    .filter(
      (one) =>
        one.short.size > 0 &&
        one.short.size + one.long.size <= MOST_PERIODS &&
        ![...one.long].some((text) => one.short.has(text)),
    )
    .sort((one, other) => Number(/^[dw]/i.test([...other.short][0])) - Number(/^[dw]/i.test([...one.short][0])));
  return best && { name: best.name, text: [...best.short][0] };
}
