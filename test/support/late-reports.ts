import { seededRandom } from '../../cli/demo/random.js';
import { dateOf, dayOf } from '../../core/calendar.js';
import { OWN, ownCsv, write } from './files.js';
import { replayEach } from './pipeline.js';

const FIRST_DAY = dayOf('2024-01-06');
const STEPS_BEFORE_FIRST_EDITION = 30;

/** A wave for each place, in multiples of 100 so that any whole percentage of it is a whole number. */
export const trueValue = (place, step) => 100 * Math.round((3 + 7 * place) * (2 + Math.sin(step / 5 + place)));

/**
 * The editions of a generated series, one step apart, each a list of rows.
 * `report` gets `{ truth, place, step, lag, random }`, and gives the value as published, or undefined for none.
 */
export function lateReports({
  editions,
  cadence,
  places = 3,
  report = ({ truth, lag }) => (truth * ([50, 80, 95][lag] ?? 100)) / 100,
}) {
  const random = seededRandom(editions);
  return Array.from({ length: editions }, (_, index) => {
    const last = STEPS_BEFORE_FIRST_EDITION + index;
    const rows = [];
    for (let step = 0; step <= last; step++) {
      for (let place = 0; place < places; place++) {
        const value = report({ truth: trueValue(place, step), place, step, lag: last - step, random });
        if (value !== undefined)
          rows.push([dateOf(FIRST_DAY + step * (cadence === 'weekly' ? 7 : 1)), `P${place}`, value]);
      }
    }
    return rows;
  });
}

/** Loads them through one sink, as `history` does, and returns the database. */
export const loadEditions = (editions, options = {}) =>
  replayEach(
    editions.map((rows) => write('flu.csv', ownCsv(rows))),
    { ...OWN, acceptShrink: true, ...options },
  );
