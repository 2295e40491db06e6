import { expect, it } from 'vitest';
import { daily, OWN, ownCsv } from '../support/files.js';
import { read, reader } from '../support/reading.js';

const series = (places) =>
  ownCsv(Object.entries(places).flatMap(([place, values]) => daily(place, '2021-01-01', values)));
const rising = (count) => Array.from({ length: count }, (_, index) => 10 + index * index);
const added = (...parts) => parts[0].map((_, day) => parts.reduce((sum, part) => sum + part[day], 0));
const thrice = (values) => [...values, ...values, ...values];
const [A, B, C, D] = [
  [3, 1, 4, 1, 5, 9, 2],
  [2, 7, 1, 8, 2, 8, 1],
  [6, 2, 8, 3, 1, 8, 5],
  [1, 4, 1, 4, 2, 1, 3],
];
const TOTALS = { cumulative: true };
const ones = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`P${index}`, [1, index, 0, 1, 0, 1, 0]]));

it.each([
  ['totals that fell', series({ A: [5, 9, 7, 8, 3] }), TOTALS, /2 running totals fell/],
  ['totals among filled zeros', series({ A: rising(14) }), { fillZeros: true }, /rise and never fall/],
  [
    'a decimal mark that only another column tells',
    'day;week;county;cases\n2021-03-22;12.2021;A;987\n2021-03-23;12.2021;A;1.234\n',
    { level: true },
    /"1.234" is read with "." as the decimal mark, as in other columns.*--decimal ,/,
  ],
  ['a negative that recurs', series({ A: [1, -99, 2, -99, -1] }), {}, /-99 occurs 2 times.*--missing=-99/],
  [
    'one that a sum hides',
    ownCsv([500, -9, -9].map((value) => ['2021-01-01', 'A', value])),
    { sum: true },
    /--missing=-9/,
  ],
  ['values that never fall', series({ A: rising(14), B: Array(14).fill(0) }), {}, /never fall.*--cumulative/],
  ['long totals with a correction', series({ A: rising(600).with(9, 0) }), {}, /seldom fall.*--cumulative/],
  ['the sum of all others', series({ ...ones(20), All: added(...Object.values(ones(20))) }), {}, /--total-place All$/],
  ['the sum of some others', series({ A, B, C, North: added(A, C) }), {}, /"North" equals the sum of "C" and "A"/],
  ['a total that is not there', series({ A }), { totalPlace: 'All' }, /no place is named "All"/],
  [
    'monthly dates',
    ownCsv(['01', '02', '03'].map((month) => [`2021-${month}-01`, 'A', 1])),
    { cadence: 'daily' },
    /a month or more apart/,
  ],
  [
    'a place that ends as another leaps',
    series({ Old: [50, 60], New: [0, 0, 65, 70] }),
    TOTALS,
    /"Old" ends at 60 as "New" leaps to 65, on 2021-01-03/,
  ],
  ['fractions', series({ A: [1.5, 2.5, 0.5, 4] }), {}, /3 of 4 values have fractions.*--level/],
  ['two fractions', series({ A: [900, 1.25, 800, 1.5] }), {}, /first is 1.25, on line 3.*thousands/],
  ['fractions in a tenth of the values', series({ A: [1.5, 2.5, 0.5, ...Array(27).fill(0)] }), {}, /thousands/],
  ['a name for totals', series({ A: [1, 2] }).replace('cases', 'cumCases'), { value: 'cumCases' }, /--cumulative/],
  ['a name for rates', series({ A }).replace('cases', 'per_100k'), { value: 'per_100k' }, /"per_100k".*--level/],
  ['totals of places that start late', series({ A: rising(60), B: [1, 2] }), {}, /never fall.*--cumulative/],
  ['a total that is 1% off', series({ A: [300, 100], B: [200, 700], All: [505, 808] }), {}, /--total-place All$/],
  [
    'totals that nest',
    series({ A, B, C, D, North: added(A, B), South: added(C, D), All: added(A, B, C, D) }),
    {},
    /--total-place All --total-place North --total-place South$/,
  ],
  [
    'a long total that misses once',
    series({ A: thrice(A), B: thrice(B), All: thrice(added(A, B)).with(3, 40) }),
    {},
    /--total-place All$/,
  ],
  ['names that differ in punctuation', series({ 'St. Anne': [1], 'St Anne': [2] }), {}, /"St. Anne" and "St Anne"/],
  ['names that differ in letter width', series({ Ａ1: [1], A1: [2] }), {}, /letter width/],
])('notes %s', async (_, file, options, note) => {
  expect((await read(file, { ...OWN, ...options })).notes).toEqual([expect.stringMatching(note)]);
});

it('finds the total among the places that share a part of their name', async () => {
  const places = { ...ones(20), A, B, All: added(A, B) };
  const rows = Object.entries(places).flatMap(([name, values]) =>
    daily(name, '2021-01-01', values).map((row) => [...row, name[0] === 'P' ? name : 'North']),
  );
  const { notes } = await read(ownCsv(rows, ['day', 'county', 'cases', 'state']), {
    ...OWN,
    place: ['county', 'state'],
  });
  expect(notes).toEqual([expect.stringMatching(/"All, North" equals .*--total-place All$/)]);
});

it.each([
  ['one negative value', series({ A: [1, -99, 2] }), {}],
  ['13 rising values', series({ A: rising(13) }), {}],
  ['one rising place of two', series({ A: rising(14), B: [...A, ...B] }), {}],
  ['a rising level', series({ A: rising(14) }), { level: true }],
  ['a sum that never varies', series({ A: [1, 1, 1], B: [2, 2, 2], C: [3, 3, 3] }), {}],
  ['a sum over all days but not on each', series({ A, B, C: added(A, B).reverse() }), {}],
  ['a marked total', series({ A, B, All: added(A, B) }), { totalPlace: 'All' }],
  ['a leap beside a place that goes on', series({ Old: [50, 60, 61], New: [0, 0, 65] }), TOTALS],
  ['a total that is 3% off', series({ A: [300, 100], B: [200, 700], All: [500, 825] }), {}],
  ['a sum of some others that changes four times', series({ A, B, C, North: added(A, C).slice(0, 5) }), {}],
  [
    'running totals that come near a sum by chance',
    series(Object.fromEntries([900, 610, 300, 250, 170, 90, 40].map((start) => [start, A.map((_, at) => start + at)]))),
    TOTALS,
  ],
  ['age bands that differ in where their dash is', series({ '1-14': [1], '11-4': [2] }), {}],
])('has no note on %s', async (_, file, options) => {
  expect((await read(file, { ...OWN, ...options })).notes).toEqual([]);
});

it('notes a last week that ends after the publication', async () => {
  const file = ownCsv(['02', '09', '16'].map((date) => [`2021-01-${date}`, 'A', 1]));
  expect((await read(file, { ...OWN, publishedAt: '2021-01-13' })).notes[1]).toMatch(/2021-01-16, .* 2021-01-13/);
  expect((await read(file, { ...OWN, publishedAt: '2021-01-16' })).notes).toHaveLength(1);
});

it('notes places that report by month beside others that do by day, but not sparse days or filled zeros', async () => {
  const beside = (...dates) =>
    ownCsv(
      [...daily('A', '2021-01-01', A).map((row) => [...row, 'day']), ...dates.map((date) => [date, 'B', 9, 'month'])],
      ['day', 'county', 'cases', 'period'],
    );
  const monthly = beside('2021-01-31', '2021-02-28', '2021-03-31');
  expect((await read(monthly, OWN)).notes).toEqual([expect.stringMatching(/period tells .*--where period=day/)]);
  expect((await read(monthly, { ...OWN, fillZeros: true })).notes).toEqual([]);
  expect((await read(beside('2021-01-05', '2021-02-09', '2021-03-22'), OWN)).notes).toEqual([]);
});

it.each([
  [{}, [expect.stringMatching(/read as new cases a day \(A: 2 on 2021-01-07\).*--level.*--cumulative$/)]],
  [{ cadence: 'weekly', keepLast: true }, [expect.stringMatching(/a week \(A: 2 in the week to .*, or 0.29 a day\)/)]],
  [{ level: true }, []],
  [TOTALS, []],
  [{ count: true, value: undefined }, []],
])('says with %j how the values were read, unless it was told', async (options, summary) => {
  expect((await read(series({ A }), { ...OWN, ...options })).summary).toEqual(summary);
});

it('gives each kind of note once, however its counts change', async () => {
  const next = reader(OWN);
  expect((await next(series({ A: [1, '', 2] }))).notes).toEqual([expect.stringMatching(/1 missing value/)]);
  expect((await next(series({ A: [1, '', '', 2] }))).notes).toEqual([]);
  expect((await next(series({ A: [-9, '', -9] }))).notes).toEqual([expect.stringMatching(/--missing/)]);
});
