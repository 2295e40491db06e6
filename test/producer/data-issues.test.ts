import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { replay } from '../../library/index.js';
import { column, load, select, value } from '../support/database.js';
import { daily, ecdc, newDb, newFolder, OWN, ownCsv, write } from '../support/files.js';

const FILLER = daily('Filler', '2021-01-01', Array(60).fill(1))
  .map((row) => `${row},\n`)
  .join('');
const flu = (lines) => write('flu.csv', `day,county,cases,note\n${lines.join('\n')}\n${FILLER}`);
const issuesOf = (db) =>
  select(db, 'SELECT kind, line FROM data_issue ORDER BY line, kind').map(({ kind, line }) => `${kind} ${line}`);

describe('data issues', () => {
  it.each([
    ['too few cells', ['2021-01-01,A,1'], ['bad_row 2'], []],
    ['surplus cells', ['2021-01-01,A,1,234,note', '2021-01-01,B,2,,,'], ['bad_row 2'], [2]],
    [
      'no date, no number, no place',
      ['soon,A,1,', '2021-01-01,A,many,', '2021-01-01,,1,'],
      ['bad_row 2', 'bad_row 3', 'bad_row 4'],
      [],
    ],
    [
      'an open quote',
      ['2021-01-01,A,1,"open', '2021-01-02,A,2,', '2021-01-03,A,3,"closed"'],
      ['open_quote 2'],
      [1, 2, 3],
    ],
    [
      'an open quote above a stray line',
      ['2021-01-01,A,1,"open', 'stray', '2021-01-02,A,2,'],
      ['open_quote 2', 'bad_row 3'],
      [1, 2],
    ],
    ['a line break in a quoted cell', ['2021-01-01,A,1,"see\n2021-01-09"', 'x,A,2,'], ['bad_row 4'], [1]],
    ['a blank count', ['2021-01-01,A,1,', '2021-01-02,A, ,', '2021-01-03,A,3,'], ['blank 3', 'missing_days 4'], [1, 3]],
    ['the header again', ['2021-01-01,A,1,', '\ufeffDay,county,cases,note'], ['repeated_header 3'], [1]],
    ['a key again', ['2021-01-01,A,1,', '2021-01-01,A,1,', '2021-01-01,A,5,'], ['duplicate 3', 'conflict 4'], [5]],
    ['a sloppy quote beside a sound one', ['2021-01-01,"A, B",1,"big" outbreak'], [], [1]],
    ['a negative value', ['2021-01-01,A,-4,'], ['negative 2'], [-4]],
    [
      'a mistyped year',
      ['9021-01-02,A,3,', '2021-01-01,A,2,', '1021-01-03,A,1,'],
      ['bad_row 2', 'missing_days 3'],
      [1, 2],
    ],
  ])('%s', async (_, lines, issues, values) => {
    const db = await load(flu(lines), OWN);
    expect(issuesOf(db)).toEqual(issues);
    expect(column(db, "SELECT value FROM moving_average WHERE place <> 'Filler' ORDER BY date")).toEqual(values);
  });

  it('keeps the file, line and text of a bad row, and says how many there were', async () => {
    const notices = [];
    const db = await load(flu(['2021-01-05,A,many,']), { ...OWN, onNotice: (text) => notices.push(text) });
    const detail = 'cases: "many" is not a number. The row: 2021-01-05,A,many,';
    expect(select(db, 'SELECT * FROM data_issue')).toEqual([
      { source: 'flu', kind: 'bad_row', file: 'flu.csv', line: 2, place: 'A', date: '2021-01-05', detail },
    ]);
    expect(notices).toEqual([expect.stringMatching(/flu.csv: 1 bad row set aside.*line 2/)]);
  });

  it.each([
    ['rows that replace others', 'day,cases\n2021-01-01,1\n2021-01-01,2\n', /1 row replaced by a later row/],
    [
      'a mark that one cell decided',
      ownCsv(daily('A', '2021-01-01', [...Array(10).fill('1,210'), '1,23'])),
      /only because of "1,23"/,
    ],
  ])('warns of %s', async (_, text, warning) => {
    const notices = [];
    await load(write('flu.csv', text), {
      ...OWN,
      place: undefined,
      level: true,
      onNotice: (notice) => notices.push(notice),
    });
    expect(notices).toEqual([expect.stringMatching(warning)]);
  });

  it('sets aside a number that spilled into the empty column after a trailing delimiter', async () => {
    const db = await load(write('flu.csv', `day,county,cases,\n2021-01-01,A,1,234\n${FILLER}`), OWN);
    expect(issuesOf(db)).toEqual(['bad_row 2']);
  });

  it('takes the last of two columns of one name, and the last file in name order', async () => {
    const folder = newFolder();
    const inputs = [
      write('b.csv', 'day,cases,cases\n2021-01-01,2,3\n', folder),
      write('a.csv', 'day,cases\n2021-01-01,1\n', folder),
    ];
    const db = await load(inputs, { ...OWN, place: undefined });
    expect(select(db, 'SELECT place, value FROM moving_average')).toEqual([{ place: 'flu', value: 3 }]);
    expect(column(db, "SELECT kind || ' ' || file || ' ' || line FROM data_issue ORDER BY line")).toEqual([
      'conflict b.csv 1',
      'conflict b.csv 2',
    ]);
  });

  it('sets aside impossible dates and unknown regions in the built-in layouts', async () => {
    const good = daily('LAZ', '2021-01-01', Array(80).fill(1));
    const bad = [
      ['2019-11-30', 'LAZ', 1],
      ['2999-01-01', 'LAZ', 1],
      ['2021-01-01', 'XYZ', 1],
      ['2021-01-01', 'MOL', 1.5],
    ];
    const db = await load(write('summary.csv', ownCsv([...bad, ...good], ['data', 'area', 'totale'])));
    expect(issuesOf(db)).toEqual(['bad_row 2', 'bad_row 3', 'bad_row 4', 'bad_row 5']);
  });

  it('keeps an Italian row with commas in its notes, unless a needed column follows them', async () => {
    const rows = daily('ITA', '2021-01-01', Array(30).fill(1)).map((row) => `${row},2,x\n`);
    const withCommas = (header) =>
      load(write('it.csv', `${header}\n${rows.join('').replaceAll('x', '3').replace('\n', ',4\n')}`));
    expect(issuesOf(await withCommas('data,stato,dimessi_guariti,tamponi,note'))).toEqual([]);
    expect(issuesOf(await withCommas('data,stato,dimessi_guariti,note,tamponi'))).toEqual(['bad_row 2']);
  });

  it("reads JHU's places, continents and cells, and names the source after the file", async () => {
    const text =
      'Province/State,Country/Region,Lat,Long,1/22/20,1/23/20,1/24/20\nHubei,China,31,112,1,,4\n,Russia,61,105,1,2,3\n,Ship,0,0,1,2,3\n';
    const db = await load(write('global_deaths.csv', text));
    expect(
      select(db, "SELECT source, date, value FROM moving_average WHERE place = 'Hubei, China'").map(Object.values),
    ).toEqual([
      ['jhu-deaths', '2020-01-22', 1],
      ['jhu-deaths', '2020-01-24', 3],
    ]);
    expect(column(db, 'SELECT DISTINCT continent FROM continent_week ORDER BY 1')).toEqual(['Asia', 'Europe', 'Other']);
    expect(issuesOf(db)).toEqual(['blank 2', 'missing_days 2']);
  });
});

describe('refusals', () => {
  const HEADER = 'day,county,cases\n';
  it.each([
    [
      'an unknown layout',
      'dateRep,cases,country\n1,2,3\n',
      {},
      /nearest is ecdc, but it lacks countriesAndTerritories.*--source NAME/,
    ],
    ["ECDC's weekly layout", 'dateRep,cases_weekly,countriesAndTerritories\n1,2,3\n', {}, /weekly/],
    ["JHU's file of counties", 'Admin2,Province_State,Country_Region,1/22/20\na,b,c,1\n', {}, /unknown layout/],
    [
      'a wrong column name',
      'Report\nday,district,cases\n2021-01-01,A,1\n',
      OWN,
      /no column named "county". Its columns are: day, district, cases/,
    ],
    ['a name that fits two columns', 'day,county,# cases,% cases\n2021-01-01,A,1,2\n', OWN, /no column named "cases"/],
    ['an empty file', '', OWN, /empty/],
    ['no data rows', `${HEADER},,\n`, OWN, /no data rows/],
    [
      'nothing up to --until',
      `${HEADER}2021-01-02,A,1\n`,
      { ...OWN, until: '2021-01-01' },
      /no data rows on or before 2021-01-01/,
    ],
    ['over 5% bad rows', `${HEADER}${'2021-01-01,A,1\n'.repeat(18)}2021-01-02\n`, OWN, /1 of its 19 rows.*line 20/],
    [
      'any bad row under --strict',
      `${HEADER}${'2021-01-01,A,1\n'.repeat(99)}2021-01-02\n`,
      { ...OWN, strict: true },
      /--strict.*line 101/,
    ],
    ['dates that could be either way', `${HEADER}01/02/2021,A,1\n`, OWN, /"01\/02\/2021".*--date-format/],
    ['numbers that could be either way', `${HEADER}2021-01-01,A,1.234\n`, OWN, /"1.234".*--decimal/],
    [
      'another header further down',
      `${HEADER}2021-01-01,A,1\ncases,county,day\n`,
      OWN,
      /line 3: a header with other columns/,
    ],
    ['a line over 1 MB', `${HEADER}2021-01-01,${'x'.repeat(9e6)},1\n`, OWN, /line 2: a line is longer than 1 MB/],
    ['binary data', Buffer.from(Array.from({ length: 9999 }, (_, at) => (at * 7) % 256)), {}, /not a text file/],
    ['JSON', '[\n {"day": "2021-01-01"}]', OWN, /it is JSON/],
    ['a header in another encoding', iconv.encode('日付,件数\n2021-01-01,1\n', 'shift_jis'), OWN, /--encoding/],
    ['a workbook', 'PK\x03\x04 and so on', {}, /workbook is damaged/],
    ['a gzip bomb', Buffer.concat(Array(200).fill(gzipSync(Buffer.alloc(1e7, '\n')))), {}, /gzip bomb/],
    ['a gzip file cut short', gzipSync(ecdc()).subarray(0, 3000), {}, /damaged or cut short/],
  ])('refuses %s, and leaves no database behind', async (_, content, options, reason) => {
    const db = newDb();
    const [outcome, ...others] = await replay(write('input.csv', content), { ...options, db });
    expect([outcome.kind, others]).toEqual(['refused', []]);
    expect(outcome.reason).toMatch(/input\.csv/);
    expect(outcome.reason).toMatch(reason);
    expect(readdirSync(dirname(db))).toEqual([]);
  });

  it('does not load a split source without its damaged part', async () => {
    const folder = newFolder();
    write('ecdc-2020.csv', ecdc(), folder);
    write('ecdc-2021.csv.gz', gzipSync(ecdc()).subarray(0, 3000), folder);
    expect(await replay(folder, { db: newDb() })).toMatchObject([{ kind: 'refused', source: 'ecdc' }]);
  });

  it('takes the flags that the refusals name', async () => {
    const file = write('flu.csv', iconv.encode(`${HEADER}01/02/2021,Київ,1.234\n`, 'windows-1251'));
    const db = await load(file, { ...OWN, dateFormat: 'MM/DD/YYYY', decimal: ',', encoding: 'windows-1251' });
    expect(select(db, 'SELECT place, date, value FROM moving_average')).toEqual([
      { place: 'Київ', date: '2021-01-02', value: 1234 },
    ]);
  });

  it('loads the other sources, but no file of a source that has a bad one, and skips strangers in a folder', async () => {
    const folder = newFolder();
    write('ecdc.csv', ecdc(), folder);
    write('summary-1.csv', 'data,area,totale\n2021-01-01,LAZ,1\n', folder);
    write('summary-2.csv', 'data,area,totale\n', folder);
    write('stranger.csv', 'a,b\n1,2\n', folder);
    write('below/population.csv', 'area,popolazione\nLazio,5\n', folder);
    const [db, notices] = [newDb(), []];
    const outcomes = await replay(folder, { db, onNotice: (text) => notices.push(text) });
    expect(outcomes.map(({ source, kind }) => `${source} ${kind}`)).toEqual(['ecdc loaded', 'vaccine-summary refused']);
    expect(notices).toEqual([expect.stringMatching(/skipped .*stranger.csv/)]);
    expect(value(db, 'SELECT group_concat(source) FROM edition')).toBe('ecdc');
  });
});
