import { expect, it } from 'vitest';
import { daily, OWN, ownCsv } from '../support/files.js';
import { lines, read, refusalOf } from '../support/reading.js';

const TOTALS = { ...OWN, cumulative: true };
const totals = (values) => ownCsv(daily('A', '2021-01-01', values));
const jhu = (dates, ...rows) => lines(`Province/State,Country/Region,Lat,Long,${dates}`, rows);

it.each([
  ['a correction', [900, 1000, 200, 300], [100, 0, 100]],
  ['a slip', [900, 1000, 0, 1100], [100, 0, 100]],
  ['a small correction, like a slip', [1000, 900, 940, 980, 1020], [0, 40, 0, 20]],
  ['a total midway between the two bases', [100, 0, 50], [0, 50]],
  ['a peak 7 totals back', [100, 0, 0, 0, 0, 0, 0, 101], [0, 0, 0, 0, 0, 0, 1]],
  ['a peak 8 totals back', [100, 0, 0, 0, 0, 0, 0, 0, 101], [0, 0, 0, 0, 0, 0, 0, 101]],
])('counts on after %s', async (_, published, values) => {
  expect((await read(totals(published), TOTALS)).values).toEqual(values);
});

it('counts over the peak, with the first total whole, if asked to', async () => {
  const { values, issues } = await read(totals([5, 9, 7, 8, 12]), { ...TOTALS, riseOverPeak: true });
  expect(values).toEqual([5, 4, 0, 0, 3]);
  expect(issues).toMatchObject([{ kind: 'falling_total', line: 4 }]);
});

it('sends nothing of a place or a date that has only baselines', async () => {
  const rows = [
    ...daily('Lone', '2021-01-01', [7]),
    ...daily('A', '2021-01-02', [5, 6]),
    ...daily('Late', '2021-01-09', [9]),
  ];
  expect((await read(ownCsv(rows), TOTALS)).rows).toEqual([['A', '2021-01-03', 1]]);
  expect(await refusalOf(totals([5]), TOTALS)).toMatch(/baseline.*--rise-over-peak/);
});

it("counts JHU's first total whole only in an edition that starts on its first day", async () => {
  expect((await read(jhu('1/22/20,1/23/20', ',A,0,0,5,7', ',B,0,0,,3'), {})).values).toEqual([5, 2, 3]);
  expect((await read(jhu('1/23/20,1/24/20', ',A,0,0,5,7', ',B,0,0,,3'), {})).values).toEqual([2]);
});

it.each([
  ['2020-02-24', [50, 10, -5]],
  ['2020-03-01', [10, -5]],
])("takes Italy's cases from their total, in an edition that starts on %s", async (first, values) => {
  const header = 'data,denominazione_regione,totale_casi,stato,tamponi,deceduti,terapia_intensiva,totale_positivi';
  const rows = daily('Molise', first, [50, 60, 55]).map((row) => `${row},ITA,1,1,1,1`);
  expect((await read(lines(header, rows), {})).values).toEqual(values);
});

it('adds the strata before it takes the rises', async () => {
  const strata = [...daily('A', '2021-01-01', [10, 8, 9]), ...daily('A', '2021-01-01', [1, 6, 7])];
  expect((await read(ownCsv(strata), { ...TOTALS, sum: true })).values).toEqual([3, 2]);
});

it("lets --source alone name a JHU file's measure, and says when it assumes one", async () => {
  const file = jhu('1/22/20', ',A,0,0,5');
  const sourceAndNotes = async (name, options) => {
    const { header, notes } = await read({ [name]: file }, options);
    return [header.source, ...notes];
  };
  expect(await sourceAndNotes('confirmed.csv', {})).toEqual(['jhu']);
  expect(await sourceAndNotes('x.csv', { source: 'jhu-recovered' })).toEqual(['jhu-recovered']);
  expect(await sourceAndNotes('x.csv', {})).toEqual(['jhu', expect.stringMatching(/"confirmed".*--source jhu-deaths/)]);
});

it('refuses to give --source to JHU files whose names tell other measures apart', async () => {
  const text = jhu('1/22/20', ',A,0,0,5');
  const refusal = await refusalOf({ 'confirmed.csv': text, 'morti.csv': text }, { source: 'jhu-deaths' });
  expect(refusal).toMatch(/confirmed.csv: its name says jhu, but --source jhu-deaths.*command of its own/);
});
