import { createRequire } from 'node:module';
import { csvText } from '../../cli/demo/curves.js';
import { seededRandom } from '../../cli/demo/random.js';
import { dateOf, dayOf } from '../../core/calendar.js';

export const FLU_REPOSITORY = '/cdcepi/FluSight-forecast-hub';

const FIRST_WEEK = dayOf('2024-08-03');
const WEEKS = 122;
/** The publisher's first edition ends on this week, counted from 0. */
const FIRST_EDITION = 61;
const PEAKS = [25, 74, 128];
const UNREPORTED = [0.22, 0.08, 0.03, 0.01];

/** The commits of a made-up `us-flu`, with the real states' names: each has its time, and its files by their paths. */
export function madeUpFlu() {
  const random = seededRandom(7);
  const { geometries } = createRequire(import.meta.url)('us-atlas/states-10m.json').objects.states;
  const states = geometries
    .filter(({ id }) => id < '60')
    .map(({ properties: { name } }) => {
      const population = 1000 * Math.round(800 + 20_000 * random() ** 2);
      const waves = PEAKS.map((peak) => [peak + 9 * (random() - 0.5), 7 + 8 * random()]);
      const rateOn = (week) =>
        waves.reduce((sum, [peak, height]) => sum + height / Math.cosh((week - peak) / 5) ** 2, 0.5);
      const weeks = Array.from({ length: WEEKS }, (_, week) => [
        (rateOn(week) * population * (0.96 + 0.08 * random())) / 1e5,
        0.7 + 0.6 * random(),
      ]);
      return { name, population, weeks };
    });
  const people = states.map(({ name, population }) => [name, population]);
  const locations = csvText([
    ['location_name', 'population'],
    ...people,
    ['US', people.reduce((sum, [, count]) => sum + count, 0)],
  ]);
  // It publishes through one winter, and again the next autumn.
  const lastWeeks = Array.from({ length: WEEKS - FIRST_EDITION }, (_, at) => FIRST_EDITION + at).filter(
    (week) => week < 81 || week > 116,
  );
  return lastWeeks.map((last) => {
    const rows = [['date', 'location_name', 'value']];
    for (let week = 0; week <= last; week++) {
      const date = dateOf(FIRST_WEEK + 7 * week);
      const own = states.map(({ name, weeks }) => [
        date,
        name,
        Math.round(weeks[week][0] * (1 - weeks[week][1] * (UNREPORTED[last - week] ?? 0))),
      ]);
      rows.push(...own, [date, 'US', own.reduce((sum, [, , value]) => sum + value, 0)]);
    }
    const files = {
      'target-data/target-hospital-admissions.csv': csvText(rows),
      'auxiliary-data/locations.csv': locations,
    };
    return [`${dateOf(FIRST_WEEK + 7 * last + 4)}T18:00:00Z`, files];
  });
}
