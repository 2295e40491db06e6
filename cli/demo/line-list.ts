import { dateOf, dayOf } from '../../core/calendar.js';
import { csvText } from './curves.js';
import { seededRandom } from './random.js';

const FIRST_DAY = dayOf('2021-04-10');
const DAYS = 40;
const MEAN_DELAY_DAYS = 4;
const DISTRICTS = ['Harbour', 'Old Town', 'Riverside', 'Westfield'];

/** The line list, as a feed would describe it. */
export const LINE_LIST_FEED = {
  source: 'measles',
  title: 'Measles cases by day of onset, by district',
  unit: 'cases',
  date: 'onset',
  reportDate: 'reported',
  place: 'district',
  count: true,
} as const;

/** A made-up outbreak with a row for each case. It is still growing, though late reports make its last days look calm. */
export function lineList(seed: number): string {
  const random = seededRandom(seed);
  const rows: Array<Array<string | number>> = [['case', 'onset', 'reported', 'district']];
  for (let onset = 0; onset < DAYS; onset++) {
    for (const [index, district] of DISTRICTS.entries()) {
      const expected = (8 - 1.5 * index) * Math.exp(onset / (20 + 10 * index));
      for (let left = expected * (0.75 + 0.5 * random()); left >= 1; left--) {
        const reported = onset + Math.floor((-MEAN_DELAY_DAYS / 2) * Math.log((1 - random()) * (1 - random())));
        if (reported < DAYS)
          rows.push([rows.length, dateOf(FIRST_DAY + onset), dateOf(FIRST_DAY + reported), district]);
      }
    }
  }
  return csvText(rows);
}
