import { dateOf, dayOf } from '../../core/calendar.js';
import { csvText } from './curves.js';
import { seededRandom } from './random.js';

const FIRST_WEEK = dayOf('2019-09-07');
const WEEKS = 72;
const EDITIONS = 18;
/** The weeks in which the two winters peak. The last edition catches the second on its way up. */
const PEAKS = [21, 73];
/** The share of a week's admissions that is still unreported when it first appears, a week later, and so on. */
const UNREPORTED = [0.3, 0.12, 0.04, 0.01];
const TOTAL = 'All regions';
const REGIONS = ['Capital', 'Coast', 'Highlands', 'Islands', 'Lakes', 'Plains', 'Uplands', 'Valleys'];

/** The weekly files, as a feed would describe them. */
export const WEEKLY_FEED = {
  source: 'flu',
  title: 'Influenza hospital admissions, by region',
  unit: 'admissions',
  date: 'week_ending',
  place: 'region',
  value: 'admissions',
  population: 'population',
  totalPlace: TOTAL,
  cadence: 'weekly',
} as const;

interface Region {
  readonly name: string;
  readonly population: number;
  /** What each week's count settles at, and how late its reports are. */
  readonly weeks: ReadonlyArray<{ readonly settled: number; readonly lateness: number }>;
}

function region(name: string, random: () => number): Region {
  const population = Math.round(1500 + 7000 * random()) * 1000;
  const waves = PEAKS.map((peak) => ({ centre: peak + 5 * (random() - 0.5), per100k: 9 + 9 * random() }));
  const weeks = Array.from({ length: WEEKS }, (_, week) => {
    const rate = waves.reduce((sum, { centre, per100k }) => sum + per100k / Math.cosh((week - centre) / 6) ** 2, 0.4);
    return { settled: (rate * population * (0.94 + 0.12 * random())) / 100_000, lateness: 0.6 + 0.8 * random() };
  });
  return { name, population, weeks };
}

/** A made-up weekly source as it was published week after week, with reports that arrive late. Oldest first. */
export function weeklyEditions(seed: number): Array<{ readonly publishedAt: string; readonly text: string }> {
  const random = seededRandom(seed);
  const regions = REGIONS.map((name) => region(name, random));
  const inhabitants = regions.reduce((sum, { population }) => sum + population, 0);
  return Array.from({ length: EDITIONS }, (_, edition) => {
    const lastWeek = WEEKS - EDITIONS + edition;
    const rows: Array<Array<string | number>> = [['week_ending', 'region', 'admissions', 'population']];
    for (let week = 0; week <= lastWeek; week++) {
      const date = dateOf(FIRST_WEEK + 7 * week);
      let total = 0;
      for (const { name, population, weeks } of regions) {
        const { settled, lateness } = weeks[week];
        const reported = Math.round(settled * (1 - lateness * (UNREPORTED[lastWeek - week] ?? 0)));
        rows.push([date, name, reported, population]);
        total += reported;
      }
      rows.push([date, TOTAL, total, inhabitants]);
    }
    return { publishedAt: `${dateOf(FIRST_WEEK + 7 * lastWeek + 4)}T09:00:00Z`, text: csvText(rows) };
  });
}
