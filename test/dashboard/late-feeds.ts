import { dateOf, dayOf } from '../../core/calendar.js';
import { load } from '../support/database.js';
import { daily, newDb, OWN, ownCsv, write } from '../support/files.js';

export const LAST_DATE = '2025-01-25';
export const VINTAGES = 18;
const WEEKS = 120;

const dateAt = (weeksAgo) => dateOf(dayOf(LAST_DATE) - 7 * weeksAgo);
const wave = (weeksAgo) => 1 + 0.6 * Math.cos((2 * Math.PI * weeksAgo) / 52);

/** Each place's population, and its settled value so many weeks before the last date. */
const PLACES = {
  Ashby: [2_000_000, (ago) => 400 + 3000 / 2 ** ago],
  // Level at the top of its wave, so that only late reports make it fall.
  Brill: [500_000, (ago) => 900 * wave(ago)],
  Côle: [90_000, (ago) => (ago === 0 ? 36 : 2)],
  Dent: [10_000, (ago) => (ago < 5 ? undefined : 700)],
  Eyam: [4_000_000, (ago) => (ago === 0 ? 1000 : 4000)],
};

function edition(endsAgo) {
  const rows = [];
  for (let ago = WEEKS; ago >= endsAgo; ago--) {
    const reportedShare = [0.72 + 0.02 * (ago % 4), 0.95][ago - endsAgo] ?? 1;
    const own = Object.entries(PLACES).flatMap(([place, [people, settled]]) =>
      settled(ago) === undefined ? [] : [[dateAt(ago), place, Math.round(settled(ago) * reportedShare), people]],
    );
    rows.push(...own, [dateAt(ago), 'All', own.reduce((sum, row) => sum + row[2], 0), 6_600_000]);
  }
  return ownCsv(rows, ['day', 'county', 'cases', 'people']);
}

/** A weekly source whose last two weeks are always short. One more edition, at the end, revises nothing. */
export async function weeklyFeed() {
  const db = newDb();
  for (let id = 1; id <= VINTAGES + 1; id++) {
    const endsAgo = Math.max(0, VINTAGES - id);
    const text = edition(endsAgo) + (id > VINTAGES ? `${dateAt(WEEKS + 1)},Ashby,400,2000000\n` : '');
    const publishedAt = dateOf(dayOf(dateAt(endsAgo)) + (id > VINTAGES ? 5 : 4));
    await load(write('flu.csv', text), { ...OWN, population: 'people', totalPlace: 'All', publishedAt, db });
  }
  return db;
}

/** A daily source of 100 a day, whose last two days are always short. */
export async function dailyFeed() {
  const db = newDb();
  for (let days = 30; days < 36; days++)
    await load(write('flu.csv', ownCsv(daily('Kent', '2024-01-01', [...Array(days).fill(100), 80, 50]))), {
      ...OWN,
      db,
    });
  return db;
}
