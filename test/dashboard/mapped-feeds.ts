import { dateOf, dayOf } from '../../core/calendar.js';
import { load } from '../support/database.js';
import { newDb, OWN, ownCsv, write } from '../support/files.js';

const WEEKS = 40;
export const MARKUP = '<img src=x onerror=alert(1)>';
export const CLIMBER = '../../escaped';

/** Weekly rows for places that are each a function of the weeks before 25 January 2025. All have a million people. */
export function loadWeekly(db, source, places, { endsAgo = 0, ...options } = {}) {
  const rows = Object.entries(places).flatMap(([place, valueAt]) =>
    Array.from({ length: WEEKS - endsAgo }, (_, at) => endsAgo + at)
      .filter((ago) => valueAt(ago) !== undefined)
      .map((ago) => [dateOf(dayOf('2025-01-25') - 7 * ago), place, Math.round(valueAt(ago)), 1_000_000]),
  );
  const file = write('private-name.csv', `${ownCsv(rows, ['day', 'county', 'cases', 'people'])}never,Jane Roe,1,1\n`);
  return load(file, { ...OWN, source, db, ...options });
}

const rising = (ago) => 100 + 4000 / 1.5 ** ago;
const falling = (ago) => Math.min(3000, 200 * 1.5 ** ago);

/** Two editions of states with rates, countries with levels, and counties with bare counts and no total. */
export async function mappedFeeds() {
  const db = newDb();
  const states = {
    ...{
      Georgia: rising,
      Texas: falling,
      Ohio: (ago) => (ago < 9 ? 500 : 400 + 200 * (ago % 2)),
      Utah: (ago) => (ago > 2 ? 300 : undefined),
    },
    ...{ [MARKUP]: () => 7, [CLIMBER]: () => 9, Nation: (ago) => 5000 + rising(ago) },
  };
  for (const endsAgo of [6, 0])
    await loadWeekly(db, 'states', states, { endsAgo, population: 'people', totalPlace: 'Nation', unit: 'cases' });
  const countries = { France: rising, Spain: (ago) => 2 * rising(ago), Norway: () => 50 };
  await loadWeekly(db, 'europe', countries, { level: true, unit: 'visits per 100,000' });
  await loadWeekly(db, 'counties', { 'Gaines, Texas': falling, 'Terry, Texas': falling, 'Lea, New Mexico': () => 0 });
  return db;
}
