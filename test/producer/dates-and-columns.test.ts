import { describe, expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { replay } from '../../library/index.js';
import { column, load, value } from '../support/database.js';
import { daily, newDb, newFolder, OWN, ownCsv, write } from '../support/files.js';
import { lines, read, refusalOf } from '../support/reading.js';

/** From a Monday. */
const day = (offset) => dateOf(dayOf('2021-01-04') + offset);
const on = (place, offsets) => offsets.map((offset, at) => [day(offset), place, 1 + (at % 3)]);

describe('weeks', () => {
  it.each([
    ['on two weekdays', [...on('A', [0, 7, 14]), ...on('B', [2, 9])], 'weekly', day(0)],
    ['with one gap between them', [...on('A', [0, 7]), ...on('B', [2])], 'daily', day(0)],
    ['with a gap in five that is no week', [...on('A', [0, 7, 14, 17]), ...on('B', [2, 9, 16])], 'daily', day(0)],
  ])('takes places that report %s for %s', async (_, rows, cadence, first) => {
    const { header } = await read(ownCsv(rows), OWN);
    expect([header.cadence, dateOf(header.firstDay)]).toEqual([cadence, first]);
  });

  it.each([
    ['iso', { sum: true }, [day(13), day(20)], 14],
    ['mmwr', { count: true, value: undefined }, [day(12), day(19)], 7],
  ])('adds days up into %s weeks, and leaves out the partial ones', async (calendar, options, ends, sum) => {
    const file = ownCsv(daily('A', day(3), Array(20).fill(2)));
    const { rows, notes } = await read(file, { ...OWN, ...options, calendar, cadence: 'weekly' });
    expect(rows).toEqual(ends.map((end) => ['A', end, sum]));
    expect(notes[1]).toMatch(/only a part of the week to .* and the week to .*left out/);
  });

  it('refuses months, unless they are said to be weeks or span one year', async () => {
    const options = { source: 'flu', week: 'period', value: 'cases' };
    const file = lines('period,cases', '2023-11,4', '2023-12,2', '2024-01,3');
    expect(await refusalOf(file, options)).toMatch(/are months.*--cadence weekly/);
    expect(await refusalOf(file, { ...options, week: undefined, date: 'period' })).not.toContain('--week');
    expect((await read(file, { ...options, cadence: 'weekly' })).values).toEqual([4, 2, 3]);
    expect((await read(file.replace('2024', '2023'), options)).values).toEqual([3, 4, 2]);
  });

  it('dates an interval by its last day', async () => {
    const { rows } = await read(ownCsv([[`${day(0)}/${day(6)}`, 'A', 3]]), OWN);
    expect(rows).toEqual([['A', day(6), 3]]);
  });
});

describe('a mistyped year', () => {
  const month = daily('A', day(0), Array(30).fill(1));

  it.each([
    ['long after the others and the publication', 200, 30, 1],
    ['within a week of the publication', 200, 193, 0],
    ['beyond a gap of only 60 days', 89, 30, 0],
  ])('is a date %s', async (_, stray, published, bad) => {
    const { kinds } = await read(ownCsv([...month, [day(stray), 'A', 1]]), { ...OWN, publishedAt: day(published) });
    expect(kinds.filter((kind) => kind === 'bad_row')).toHaveLength(bad);
  });

  it.each([-365, 365])('can be corrected without a flag, after it was loaded %i days off', async (stray) => {
    const db = await load(write('flu.csv', ownCsv([...month, [day(stray), 'A', 1]])), OWN);
    await load(write('flu.csv', ownCsv([...month, [day(30), 'A', 1]])), { ...OWN, db });
    expect(value(db, 'SELECT max(date) FROM moving_average')).toBe(day(30));
  });
});

it('takes the population of a rate from its own date, or the last before, or else the first', async () => {
  const rows = ['', 1000, 0, 2000].map((people, week) => [day(7 * week), 'A', 10, people]);
  const file = write('flu.csv', ownCsv(rows, ['day', 'county', 'cases', 'people']));
  const db = await load(file, { ...OWN, population: 'people' });
  expect(column(db, 'SELECT round(per_100k) FROM incidence ORDER BY date')).toEqual([1000, 1000, 1000, 500]);
  expect(value(db, 'SELECT population FROM place')).toBe(2000);
});

describe('columns by position', () => {
  const BY_POSITION = { source: 'flu', date: '2', place: '1', value: '3' };
  const file = lines(`A,${day(0)},5`, `A,${day(1)},6`);

  it('reads a file without a header only when told so', async () => {
    expect((await read(file, { ...BY_POSITION, headerless: true })).values).toEqual([5, 6]);
    expect(await refusalOf(file, BY_POSITION)).toMatch(/line 1.*--headerless/);
  });

  it('prefers a column that is named by the number', async () => {
    expect((await read(lines('county,day,,3', `A,${day(0)},5,8`), BY_POSITION)).values).toEqual([8]);
    expect((await read(lines('county,day,', `A,${day(0)},5`), BY_POSITION)).values).toEqual([5]);
  });
});

describe('a feed file', () => {
  const text = JSON.stringify({ ...OWN, inputs: ['flu.csv'], where: 'county=Höhe' });
  const ENCODED = {
    'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
    'Windows-1252': Buffer.from(text, 'latin1'),
    'UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'big-endian UTF-16 without a mark': Buffer.from(text, 'utf16le').swap16(),
  };

  it.each(Object.entries(ENCODED))('is read in %s, and told when it is misnamed', async (_, bytes) => {
    const folder = newFolder();
    write('flu.csv', ownCsv(daily('Höhe', day(0), [1, 2])), folder);
    expect(value(await load(write('flu.feed.json', bytes, folder)), 'SELECT place FROM place')).toBe('Höhe');
    const [{ reason }] = await replay(write('flu.feed.json.txt', bytes, folder), { db: newDb() });
    expect(reason).toMatch(/must end in \.feed\.json/);
  });
});
