import { describe, expect, it } from 'vitest';
import { dateOf, MS_PER_DAY } from '../../core/calendar.js';
import { inputSettings } from '../../producer/options/input-options.js';
import { daily, OWN, ownCsv, write } from '../support/files.js';
import { lines, read, refusalOf } from '../support/reading.js';

const HEADER = 'day,county,cases';
const filler = (count) => daily('Z', '2021-01-01', Array(count).fill(1)).map(String);
const LINE_LIST = { ...OWN, value: undefined, count: true };
const WIDE = { source: 'flu', wide: true };

describe('places and filters', () => {
  it('takes no column for another whose signs differ', async () => {
    const options = { ...OWN, place: undefined, value: '65+' };
    expect(await refusalOf(lines('day,<65', '2021-01-01,7'), options)).toMatch(/no column named "65\+"/);
    expect((await read(lines('day,<65,65 +', '2021-01-01,7,8'), options)).values).toEqual([8]);
  });

  it('names --date-format for dates whose year may come first', async () => {
    const sundays = Array.from({ length: 200 }, (_, week) => dateOf(18_630 + 7 * week));
    const file = lines(
      HEADER,
      sundays.map((date) => `${date.slice(2).replaceAll('-', '/')},A,1`),
    );
    expect(await refusalOf(file, { ...OWN, maxBadRows: 0 })).toMatch(/--date-format YY\/MM\/DD/);
  });

  it("joins the cells that are not empty in the flags' order, and sets aside a row that has none", async () => {
    const file = lines(
      'day,state,county,cases',
      '2021-01-01,N,A,1',
      '2021-01-01,N,,2',
      '2021-01-01,,,3',
      '2021-01-01,NA,A,4',
    );
    const { rows, issues } = await read(file, { ...OWN, place: ['county', 'state'], maxBadRows: 25 });
    expect(rows.map(([place, , value]) => `${place}: ${value}`)).toEqual(['A, N: 1', 'A, NA: 4', 'N: 2']);
    expect(issues).toMatchObject([{ kind: 'bad_row', line: 4 }]);
  });

  it('takes whichever of two names each file has', async () => {
    const files = { 'a.csv': lines('date,cases', '2021-01-01,1'), 'b.csv': lines('day,n|m', '2021-01-02,2') };
    const options = { source: 'flu', date: 'day|date', value: 'n|m|cases' };
    expect(await refusalOf(files, options)).toMatch(/b.csv: it has no column named "n\|m\|cases"/);
    expect((await read({ ...files, 'b.csv': lines('day,m', '2021-01-02,2') }, options)).values).toEqual([1, 2]);
    expect((await read(files['b.csv'], { ...options, value: 'n|m' })).values).toEqual([2]);
  });

  const KINDS = lines(
    'day,county,kind,cases',
    ['A,x,1', 'B, y ,2', 'C,Y,3', 'D,,4', 'E,a=b,5', 'F,z,many'].map((row) => `2021-01-01,${row}`),
  );
  it.each([
    [['kind=y'], [2]],
    [
      ['kind=x', 'Kind=y'],
      [1, 2],
    ],
    [['kind=x', 'kind=y', 'county!=A'], [2]],
    [
      ['kind!=', 'kind!=z', 'kind!=x'],
      [2, 3, 5],
    ],
    [['kind=a=b'], [5]],
  ])('keeps the rows where %j, and has no issue with the others', async (where, values) => {
    expect(await read(KINDS, { ...OWN, where })).toMatchObject({ values, issues: [], notes: [] });
  });

  it('says what a column holds when no row passes', async () => {
    expect(await refusalOf(KINDS, { ...OWN, where: 'kind=X' })).toMatch(/no row passes --where. kind has .*"x", "y"/);
  });

  it('lets no filter hide a damaged row that may be wanted, or a second header', async () => {
    const options = { ...OWN, where: 'kind=flu', maxBadRows: 100 };
    const sound = ['day,county,kind,cases', '2021-01-01,A,flu,1'];
    const others = ['2021-01-02,A,B,flu,2', '2021-01-03,A,fl', '2021-01-04,A,B,rsv,2', '2021-01-05,flu,rsv,2,,'];
    expect(await read(lines(sound, others), options)).toMatchObject({
      values: [1],
      issues: [{ line: 3 }, { line: 4 }],
    });
    expect(await refusalOf(lines(sound, 'day,kind,county,cases'), options)).toMatch(/line 3: a header with other/);
  });

  it('filters a built-in source too', async () => {
    const file = lines('dateRep,cases,countriesAndTerritories', '13/03/2020,1,A', '13/03/2020,2,B');
    expect((await read(file, { where: 'countriesAndTerritories=B' })).values).toEqual([2]);
    expect(await refusalOf(file, { where: 'country=B' })).toMatch(/no column "country" for --where/);
  });

  it('marks as a total each place that has the name as a part', async () => {
    const file = lines('day,state,county,cases', '2021-01-01,N,All,1', '2021-01-01,N,Allen,2', '2021-01-01,All,,3');
    const { keys } = await read(file, { ...OWN, place: ['county', 'state'], totalPlace: 'All' });
    expect(keys).toEqual([{ place: 'All, N', isTotal: true }, { place: 'Allen, N' }, { place: 'All', isTotal: true }]);
  });
});

describe('sums and zeros', () => {
  it('adds identical rows too, across files, and leaves out missing values', async () => {
    const a = lines(HEADER, '2021-01-01,A,2', '2021-01-02,A,NA', '2021-01-03,A,1', '2021-01-01,A,2', '2021-01-01,A,');
    const { rows, kinds } = await read({ 'a.csv': a, 'b.csv': lines(HEADER, '2021-01-01,A,5') }, { ...OWN, sum: true });
    expect(rows.map(String)).toEqual(['A,2021-01-01,9', 'A,2021-01-03,1']);
    expect(kinds).toEqual(['blank', 'blank', 'missing_days']);
  });

  it('counts a line list, with a zero for each day without a case', async () => {
    const file = lines('day,county', '2021-01-03,A', '2021-01-01,A', '2021-01-03,B', '2021-01-03,A');
    expect(await read(file, LINE_LIST)).toMatchObject({ values: [1, 0, 2, 0, 0, 1], issues: [], notes: [] });
  });

  it('fills in no zero for a line whose value is missing or unreadable', async () => {
    const file = lines(
      HEADER,
      '2021-01-01,A,1',
      '2021-01-02,A,*',
      '2021-01-03,A,many',
      '2021-01-05,A,2',
      '2021-01-09,A,*',
    );
    const { rows } = await read(file, { ...OWN, fillZeros: true, maxBadRows: 20 });
    expect(rows.map(String)).toEqual(['A,2021-01-01,1', 'A,2021-01-04,0', 'A,2021-01-05,2']);
  });

  it('refuses to add over 50 million zeros', async () => {
    const rows = Array.from({ length: 5000 }, (_, index) => `${index === 0 ? 1990 : 2021}-01-01,P${index}`);
    expect(await refusalOf(lines('day,county', rows), LINE_LIST)).toMatch(/50,000,000 rows for 5,000 places from 1990/);
  });
});

describe('rows that conflict', () => {
  it('are all counted, though they come in runs of one value', async () => {
    const file = lines(HEADER, Array(3).fill('2021-01-01,A,1'), Array(3).fill('2021-01-01,A,2'));
    expect(await refusalOf(file, OWN)).toMatch(/5 of 6 rows have another value/);
  });

  const conflicting = (count, others) =>
    lines(HEADER, filler(others), daily('Z', '2021-01-01', Array(count).fill(2)).map(String));

  it.each([
    [4, 10, {}, false],
    [5, 10, {}, true],
    [5, 494, {}, true],
    [5, 495, {}, false],
    [1, 495, { strict: true }, true],
    [5, 10, { strict: true, keepLast: true }, false],
  ])('%i among %i others, with %j: refused is %s', async (count, others, options, isRefused) => {
    const call = [conflicting(count, others), { ...OWN, ...options }];
    if (isRefused) expect(await refusalOf(...call)).toMatch(/No column tells them apart.*Add --keep-last/);
    else expect((await read(...call)).values.slice(0, count + 1)).toEqual([...Array(count).fill(2), 1]);
  });

  const strata = (repeats = 1) =>
    lines(
      'day,county,deaths,age band,age code,sex,note,cases',
      [1, 2, 3].flatMap((day) =>
        ['0-39,1,F', '0-39,1,M', 'All ages,2,F', 'All ages,2,M'].flatMap((stratum, index) =>
          Array.from(
            { length: repeats },
            (_, copy) => `2021-01-0${day},A,${day * index},${stratum},same,${index + copy}`,
          ),
        ),
      ),
    );

  it('names the columns that tell them apart, in flags that load the file', async () => {
    const refusal = await refusalOf(strata(), OWN);
    expect(refusal).toContain(
      'lines 2 and 3 are both A on 2021-01-01. They differ in age band ("0-39" and "All ages") and sex',
    );
    expect(refusal).toMatch(
      /--place 'age band' --place sex .*--where 'age band=All ages' --where sex=F .*--sum .*twice/,
    );
    expect((await read(strata(), { ...OWN, place: ['county', 'age band', 'sex'] })).rows).toHaveLength(12);
    expect((await read(strata(), { ...OWN, where: ['age band=All ages', 'sex=F'] })).values).toEqual([2, 2, 2]);
  });

  it('offers no column of rates for a place', async () => {
    const rows = [1, 2, 3, 4, 5, 6].map((cases) => `2021-01-01,A,${cases},${cases / 7}`);
    expect(await refusalOf(lines(`${HEADER},rate`, rows), OWN)).toMatch(/No column tells them apart/);
  });

  it('offers no column that would leave conflicts, and no sum of levels', async () => {
    expect(await refusalOf(strata(2), OWN)).toMatch(/Some differ in .*sex.*\. Add --sum/);
    expect(await refusalOf(strata(), { ...OWN, level: true })).not.toContain('--sum');
  });
});

describe('wide files', () => {
  it.each([['2021-03-03*'], ['1 Okt 2021,2 Okt 2021']])('report the last days if they are spelled %s', async (last) => {
    const file = lines(`town,2021-03-01,2021-03-02,${last},7-day mean`, `A,1,2,${last.replace(/[^,]+/g, '3')},2`);
    const { issues } = await read(file, { ...WIDE, place: 'town', maxBadRows: 50 });
    expect(issues.map(({ detail }) => detail)).toEqual(last.split(',').map((name) => expect.stringContaining(name)));
  });

  const BY_PLACE = lines('day,state,zone,North,South,', '2021-01-01,X,W,1,2,', '2021-01-02,X,W,3,NA,');

  it("reads each column that no flag names as a place, after the row's own", async () => {
    const { rows, keys } = await read(BY_PLACE, { ...WIDE, date: 'day', place: 'state', continent: 'zone' });
    expect(rows.map(String)).toEqual(['X, North,2021-01-01,1', 'X, North,2021-01-02,3', 'X, South,2021-01-01,2']);
    expect(keys[1]).toEqual({ place: 'X, South', continent: 'W' });
  });

  it('names --value when a column is no series, and reads the columns given', async () => {
    expect(await refusalOf(BY_PLACE, { ...WIDE, date: 'day' })).toMatch(/state: "X" is not a number.*--value COLUMN/);
    const { keys } = await read(BY_PLACE, { ...WIDE, date: 'day', value: ['south', 'north'] });
    expect(keys).toEqual([{ place: 'South' }, { place: 'North' }]);
  });

  it.each([
    ['1/2/21,1/3/21', ['2021-01-02', '2021-01-03']],
    ['12/1/21,13/1/21', ['2021-01-12', '2021-01-13']],
    ['2021-W01,2021-W02', ['2021-01-10', '2021-01-17']],
  ])('reads the headers %s as days', async (headers, [first, second]) => {
    const file = lines(`id,state,2020 people,${headers}`, '1,X,70,1,2', '2,X,30,10,20', 'Source: a register');
    const { rows, keys } = await read(file, { ...WIDE, place: 'state', sum: true, population: '2020 people' });
    expect(rows.map(String)).toEqual([`X,${first},11`, `X,${second},22`]);
    expect(keys).toEqual([{ place: 'X', population: 100 }]);
  });

  it('takes no data row for a header of days', async () => {
    expect(await refusalOf(BY_PLACE, WIDE)).toMatch(/Without --date, their headers must be dates/);
  });
});

describe('missing values, short rows and footnotes', () => {
  it('takes the usual marks, and those that are named, for blanks', async () => {
    const marks = ['', 'NA', 'n/a', 'NaN', 'NULL', '-', '.', '*', '<5', '<= 10', '>1000', '-99', '-99.0', 'X'];
    const file = ownCsv(daily('NA', '2021-01-01', [15, ...marks]));
    const { rows, kinds, notes } = await read(file, { ...OWN, missing: ['-99', 'X'], strict: true });
    expect([rows, kinds]).toEqual([[['NA', '2021-01-01', 15]], marks.map(() => 'blank')]);
    expect(notes).toEqual([expect.stringMatching(/14 missing values.*counts as 0/)]);
    expect(await refusalOf(file, OWN)).toMatch(/--missing X .*--max-bad-rows 7 /);
  });

  it.each([
    [3, [1, 1, 1, 5]],
    [2, [5]],
  ])('keeps short rows that have the needed cells only if three share a width: %i', async (count, values) => {
    const file = lines(
      'day,county,cases,added',
      filler(count),
      '2021-01-05,Z',
      '2021-01-06,Z',
      '2021-01-07,Z',
      '2021-01-09,Z,5,x',
    );
    expect((await read(file, { ...OWN, maxBadRows: 90 })).values).toEqual(values);
  });

  it('decides the order of dates by the short rows too', async () => {
    const file = lines('day,county,cases,added', '1/13/21,A,1', '1/14/21,A,2', '1/15/21,A,3', '2/1/21,A,4,x');
    expect((await read(file, OWN)).rows[3]).toEqual(['A', '2021-02-01', 4]);
  });

  it('sets aside a date that is over a year ahead', async () => {
    const ahead = (days) => `${dateOf(Math.floor(Date.now() / MS_PER_DAY) + days)},A,${days}`;
    expect((await read(lines(HEADER, ahead(370), ahead(360)), { ...OWN, maxBadRows: 50 })).values).toEqual([360]);
  });

  it('counts up to 20 last lines without a date as footnotes, and any other as bad', async () => {
    const footed = (count, ...more) => lines(HEADER, filler(3), 'Total,,3', Array(count - 1).fill('See note'), more);
    const { kinds, notes } = await read(footed(20), { ...OWN, strict: true });
    expect([kinds.length, notes]).toEqual([20, [expect.stringMatching(/20 lines .*line 5, taken for footnotes/)]]);
    expect(await refusalOf(footed(21), OWN)).toMatch(/21 of its 24 rows.*line 5/);
    expect(await refusalOf(footed(1, '2021-01-09,Z,1', 'See note'), OWN)).toMatch(/1 of its 5 rows.*line 5/);
    expect(await refusalOf(footed(1, '2021-02-30,Z,1'), OWN)).toMatch(/1 of its 4 rows.*line 6/);
  });

  it('counts bad rows over the whole edition', async () => {
    const files = (sound) => ({ 'a.csv': lines(HEADER, filler(sound)), 'b.csv': lines(HEADER, '2021-01-01,B,many') });
    expect((await read(files(19), OWN)).notes).toEqual([expect.stringMatching(/b.csv: 1 bad row/)]);
    expect(await refusalOf(files(18), OWN)).toMatch(/b.csv: 1 of the edition's 19 rows/);
  });
});

describe('populations and labels', () => {
  const PEOPLE = lines(
    'day,county,cases,people',
    '2021-01-02,A,1,"1,500"',
    '2021-01-02,A,NA,500',
    '2021-01-03,A,1,',
    '2021-01-01,A,1,7',
    '2021-01-02,B,1,90.0',
    '2021-01-02,B,1,90',
  );

  it.each([
    [{}, [500, 90]],
    [{ sum: true }, [2000, 90]],
    [{ until: '2021-01-01' }, [7]],
  ])('takes that of the last date that has one, with %j', async (options, populations) => {
    const { keys } = await read(PEOPLE, { ...OWN, population: 'people', ...options });
    expect(keys.map(({ population }) => population)).toEqual(populations);
  });

  it("reads ECDC's, whatever its year", async () => {
    const file = lines('dateRep,cases,countriesAndTerritories,popData2018', '13/03/2020,1,A,50', '13/03/2020,1,B,');
    expect((await read(file, {})).keys).toEqual([{ place: 'A', population: 50 }, { place: 'B' }]);
  });

  it('looks them up in another file, whose bytes but not whose path tell editions apart', async () => {
    const withFile = (text) => ({
      ...OWN,
      place: 'county|name',
      population: 'n',
      populationFile: write('p.csv', text),
    });
    const [one, same, other] = await Promise.all([5, 5, 6].map((n) => read(PEOPLE, withFile(`n;name\n${n};B\n`))));
    expect(one.keys).toEqual([{ place: 'A' }, { place: 'B', population: 5 }]);
    expect(one.notes).toContainEqual(expect.stringMatching(/no population.*"A"/));
    expect(same.header.fingerprint).toBe(one.header.fingerprint);
    expect(other.header.fingerprint).not.toBe(one.header.fingerprint);
    expect(await refusalOf(PEOPLE, withFile('name,size\nB,1\n'))).toMatch(/p.csv: it has no column named "n"/);
  });

  it('puts the labels in the header, and in the fingerprint', async () => {
    const labels = { title: 'Flu', unit: 'visits', credit: 'A register' };
    const [plain, labelled] = await Promise.all(
      [{}, labels].map((some) => read(PEOPLE, { ...OWN, level: true, ...some })),
    );
    expect(labelled.header).toMatchObject({ ...labels, isLevel: true, cadence: 'daily' });
    expect(labelled.header.fingerprint).not.toBe(plain.header.fingerprint);
  });
});

it.each([
  [{ ...OWN, value: ['a', 'b'] }, /--value takes one column.*--wide/],
  [{ ...OWN, count: true }, /--count and --value exclude/],
  [{ ...OWN, week: 'w' }, /--date and --week exclude/],
  [{ ...OWN, year: 'y' }, /--year needs --week/],
  [{ ...OWN, level: true, sum: true }, /--level and --sum exclude/],
  [{ ...LINE_LIST, level: true }, /--level and --count exclude/],
  [{ ...OWN, level: true, cumulative: true }, /--level and --cumulative exclude/],
  [{ ...OWN, level: true, fillZeros: true }, /--level and --fill-zeros exclude/],
  [{ ...OWN, cumulative: true, fillZeros: true }, /--cumulative and --fill-zeros exclude/],
  [{ ...OWN, riseOverPeak: true }, /needs --cumulative/],
  [{ ...OWN, populationFile: 'p.csv' }, /--population-file needs --population/],
  [{ ...WIDE, value: 'a' }, /--value needs --date/],
  [{ ...OWN, where: 'kind' }, /COLUMN=TEXT/],
  [{ ...OWN, maxBadRows: 101 }, /percentage/],
  [{ ...OWN, source: 'jhu-deaths' }, /built-in source/],
  [{ sum: true }, /needs --source NAME/],
])('takes %j for a wrong call', (options, message) => {
  expect(() => inputSettings(options)).toThrow(message);
});
