import { expect, it } from 'vitest';
import { daily, OWN, ownCsv } from '../support/files.js';
import { read, reader } from '../support/reading.js';

const series = (places) =>
  ownCsv(Object.entries(places).flatMap(([place, values]) => daily(place, '2021-01-01', values)));
const rising = (count) => Array.from({ length: count }, (_, index) => 10 + index * index);
const added = (...parts) => parts[0].map((_, day) => parts.reduce((sum, part) => sum + part[day], 0));
const [A, B, C] = [
  [3, 1, 4, 1, 5, 9, 2],
  [2, 7, 1, 8, 2, 8, 1],
  [6, 2, 8, 3, 1, 8, 5],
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
])('has no note on %s', async (_, file, options) => {
  expect((await read(file, { ...OWN, ...options })).notes).toEqual([]);
});

it('gives each kind of note once, however its counts change', async () => {
  const next = reader(OWN);
  expect((await next(series({ A: [1, '', 2] }))).notes).toEqual([expect.stringMatching(/1 missing value/)]);
  expect((await next(series({ A: [1, '', '', 2] }))).notes).toEqual([]);
  expect((await next(series({ A: [-9, '', -9] }))).notes).toEqual([expect.stringMatching(/--missing/)]);
});
