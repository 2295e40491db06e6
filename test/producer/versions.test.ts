import { describe, expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { OWN } from '../support/files.js';
import { editionsIn, lines, read, reader, refusalOf } from '../support/reading.js';

const COLUMN = { ...OWN, editionColumn: 'at' };
const CASES = { source: 'flu', date: 'day', place: 'county', reportDate: 'at', count: true };
const versioned = (...rows) => lines('at,day,county,cases', ...rows);
const valuesOf = (editions) => editions.map(({ rows }) => rows.map(([, , value]) => value));
const timesOf = (editions) => editions.map(({ header }) => header.publishedAt);

describe('a column of versions', () => {
  it.each([
    ['bad rows', ['2021-03-02,2021-03-01,A,9', '2021-03-02,2021-03-01,B,many'], /1 of its 2 rows cannot be read/],
    ['conflicts', [1, 2, 3, 4, 5, 6].map((value) => `2021-03-02,2021-03-01,A,${value}`), /another value/],
    ['lost values', ['2021-03-02,2021-03-01,A,NA'], /shrunk to 1 row from the 2 of the version before/],
  ])('skips a version with %s, which gives later ones nothing', async (_, faulty, reason) => {
    const file = versioned(
      '2021-03-01,2021-03-01,A,1',
      '2021-03-01,2021-03-01,B,2',
      faulty,
      '2021-03-03,2021-03-02,B,3',
    );
    const { editions, refusals } = await reader(COLUMN)(file);
    expect(refusals).toEqual([expect.stringMatching(reason)]);
    expect(valuesOf(editions)).toEqual([
      [1, 2],
      [1, 2, 3],
    ]);
  });

  it.each([
    ['2021-03-02T09:30:00+02:00', {}, '2021-03-02T07:30:00Z'],
    ['2021-03-02 09:30:00+00', {}, '2021-03-02T09:30:00Z'],
    ['13/03/2021 1:05 PM', {}, '2021-03-13T13:05:00Z'],
    ['20210302', {}, '2021-03-02T00:00:00Z'],
    ['202109', { calendar: 'mmwr' }, '2021-03-06T00:00:00Z'],
  ])('reads the time %s', async (at, options, time) => {
    const { header } = await read(versioned(`${at},2021-03-01,A,1`), { ...COLUMN, ...options });
    expect(header).toMatchObject({ publishedAt: time, cadence: 'daily' });
  });

  it('sets aside a row without a version, one far ahead, and a mistyped year', async () => {
    const rows = [
      '2021-03-02,2021-03-01,A,1',
      ',2021-03-01,B,1',
      '2091-03-02,2021-03-01,C,1',
      '2021-03-02,2022-03-01,A,1',
    ];
    const { values, issues } = await read(versioned(rows), { ...COLUMN, maxBadRows: 60 });
    expect(values).toEqual([1]);
    expect(issues.map(({ line }) => line).sort()).toEqual([3, 4, 5]);
  });

  it('gives each version its own populations', async () => {
    const file = lines('at,day,county,cases,people', '2021-03-01,2021-03-01,A,1,100', '2021-03-02,2021-03-02,A,1,200');
    const options = { ...COLUMN, population: 'people' };
    expect((await reader(options)(file)).keys).toEqual([
      {
        place: 'A',
        population: 200,
        populations: [
          [dayOf('2021-03-01'), 100],
          [dayOf('2021-03-02'), 200],
        ],
      },
    ]);
    expect((await read(file, { ...options, until: '2021-03-01' })).keys).toEqual([{ place: 'A', population: 100 }]);
  });

  it('is refused with over 10,000 versions', async () => {
    const rows = Array.from({ length: 10_001 }, (_, index) => `${dateOf(dayOf('1990-01-01') + index)},1990-01-01,A,1`);
    expect(await refusalOf(versioned(rows), COLUMN)).toMatch(/10,001 versions.*history --since 1990-01-02/);
  });
});

describe('dated files', () => {
  const options = { ...OWN, editionPerFile: true };

  it('decide the order of dates, the decimal mark and the cadence once', async () => {
    const files = {
      'flu 03-02-2021.csv': lines('day;county;cases', '01/02/2021;A;1.234'),
      'flu 17-02-2021.csv': lines('day;county;cases', '01/02/2021;A;1,5', '08/02/2021;A;2', '15/02/2021;A;3'),
    };
    const [first] = await editionsIn(files, options);
    expect(first).toMatchObject({
      rows: [['A', '2021-02-01', 1234]],
      header: { cadence: 'weekly', publishedAt: '2021-02-03T00:00:00Z' },
    });
  });

  it('skip a file without a date, and refuse only the version of a damaged one', async () => {
    const sound = lines('day,county,cases', '2021-03-01,A,1');
    const files = {
      'a_20210301.csv': sound,
      'a_20210302.csv': '\0'.repeat(50),
      'b_20210302.csv': sound,
      'a_20210303.csv': sound,
      'latest.csv': sound,
    };
    const { editions, refusals, notes } = await reader(options)(files);
    expect(timesOf(editions)).toEqual(['2021-03-01T00:00:00Z', '2021-03-03T00:00:00Z']);
    expect([refusals, notes]).toEqual([
      [expect.stringMatching(/a_20210302.csv/)],
      [expect.stringMatching(/latest.csv: its name has no date/)],
    ]);
  });
});

describe('report dates', () => {
  it('make a bad row if they are missing or too early, counted over the whole input', async () => {
    const rows = [...Array(40).fill('2021-03-02,2021-03-01,A,'), ',2021-03-01,A,', '2021-03-03,2021-03-04,A,'];
    const { editions, issues } = await reader(CASES)(versioned(rows));
    expect(valuesOf(editions)).toEqual([[40, 0]]);
    expect(issues.map(({ detail }) => detail)).toEqual([
      expect.stringMatching(/at is empty/),
      expect.stringMatching(/after its report/),
    ]);
    expect(await refusalOf(versioned(rows.slice(30)), CASES)).toMatch(/2 of its 12 rows/);
  });

  it('go to their calendar weeks, and wait for an open one', async () => {
    const file = versioned('2021-03-05,2021-03-04,A,', '2021-03-07,2021-03-06,A,', '2021-03-15,2021-03-15,A,');
    const { editions, notes } = await reader({ ...CASES, cadence: 'weekly', calendar: 'mmwr' })(file);
    expect(editions.map(({ rows }) => rows)).toEqual([
      [['A', '2021-03-06', 1]],
      [
        ['A', '2021-03-06', 2],
        ['A', '2021-03-13', 0],
      ],
    ]);
    expect(notes.join()).toMatch(/week to 2021-03-20.*1 row must wait/);
  });

  it('note a date that lies a year before the others', async () => {
    const file = versioned('2021-03-02,2021-03-01,A,', '2021-03-02,2021-03-02,A,', '2021-03-02,2020-03-01,A,');
    expect((await reader(CASES)(file)).notes.join()).toMatch(/back to 2020-03-01.* 1 date lie from 2021-03-01/);
  });

  it('take negative counts for corrections', async () => {
    const file = versioned('2021-03-01,2021-03-01,A,9', '2021-03-02,2021-03-01,A,-1', '2021-03-03,2021-03-01,A,-1');
    const { editions, notes } = await reader({ ...OWN, reportDate: 'at', sum: true })(file);
    expect([valuesOf(editions), notes.filter((note) => !/read as/.test(note))]).toEqual([[[9], [8], [7]], []]);
  });
});

it.each([
  [{ ...COLUMN, editionPerFile: true }, /exclude each other/],
  [{ ...CASES, editionColumn: 'at' }, /exclude each other/],
  [{ ...OWN, reportDate: 'at' }, /--count or --sum/],
  [{ ...OWN, placeName: 'name' }, /--place-name needs --population-file/],
  [{ ...OWN, cadence: 'weekly', horizon: 27 }, /at most 26 weeks/],
])('%j is a wrong call', (options, message) => {
  expect(() => reader(options)).toThrow(message);
});
