import { describe, expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { inputSettings } from '../../producer/options/input-options.js';
import { OWN, write } from '../support/files.js';
import { lines, read, reader } from '../support/reading.js';

const SUM = { ...OWN, sum: true };
const day = (offset) => dateOf(dayOf('2021-01-04') + offset);
const file = (...rows) => lines('day,county,age,cases,people', ...rows);
const onDays = (offsets, ...rows) => offsets.flatMap((offset) => rows.map((row) => `${day(offset)},${row}`));
const notesOn = async (files, options) => (await read(files, options)).notes;

it("takes a week's running total from each place's latest date in it", async () => {
  const mondays = Array.from({ length: 12 }, (_, week) => 7 * week);
  const totals = (place, offsets) =>
    offsets.flatMap((offset) => ['young', 'old'].map((age) => `${day(offset)},${place},${age},${1000 + 10 * offset},`));
  const { values, notes } = await read(file(totals('A', [15, ...mondays]), totals('B', mondays)), {
    ...SUM,
    cumulative: true,
  });
  expect(values).toEqual([140, 160, 120, ...Array(19).fill(140)]);
  expect(notes).toEqual([expect.stringMatching(/1 date moved.*its latest date/)]);
});

it('notes a total that is added to its own strata, and only that', async () => {
  const strata = file(onDays([0, 1], 'A,0-49,1,', 'A,50+,2,', 'A,all,3,'));
  expect(await notesOn(strata, SUM)).toEqual([expect.stringMatching(/age is "all".*--where age=all/)]);
  for (const where of ['age=all', 'age!=all']) expect(await notesOn(strata, { ...SUM, where })).toEqual([]);
  expect(await notesOn(file(onDays([0, 1], 'A,0-49,1,', 'A,50+,2,', 'B,all,3,')), SUM)).toEqual([]);
  expect(await notesOn(file(onDays([0, 1], 'A,All Saints,1,', 'A,Mercy,2,')), SUM)).toEqual([]);
});

it('notes a wanted text that no file of the edition has', async () => {
  const files = { 'a.csv': file(onDays([0], 'England,,1,')), 'b.csv': file(onDays([0], 'Wales,,1,')) };
  const notesWith = (...where) => notesOn(files, { ...OWN, where });
  expect(await notesWith('county=England', 'county=wales')).toEqual([
    expect.stringMatching(/no row is kept by --where county=wales\./),
  ]);
  expect(await notesWith('county=England', 'county=Wales', 'age!=old')).toEqual([]);
});

it('notes a population that lacks a stratum, in any order of the rows', async () => {
  const options = { ...SUM, population: 'people' };
  const rows = [...onDays([0, 1, 2], 'A,young,1,600'), ...onDays([0, 1], 'A,old,1,400')];
  for (const ordered of [rows, rows.toSorted(), rows.toSorted().reverse()]) {
    const { keys, notes } = await read(file(ordered), options);
    expect([keys[0].population, notes]).toEqual([600, [expect.stringMatching(/population of "A".*fewer rows/)]]);
  }
  expect(await notesOn(file(rows, onDays([2], 'A,old,1,390')), options)).toEqual([]);
  expect(await notesOn(file(rows.map((row) => row.replace(/400$/, '600'))), options)).toEqual([]);
});

it('says what a missing part does to a sum of running totals', async () => {
  const rows = [onDays([0, 1, 2], 'A,young,50,'), onDays([0, 2], 'A,old,9,'), onDays([1], 'A,old,,')];
  const { notes } = await reader({ ...SUM, cumulative: true })(file(...rows));
  expect(notes[0]).toMatch(/1 missing value.*total dips, and its next value can jump$/);
});

it('says that the headers of a wide file cannot be looked up in a population file', () => {
  const options = { source: 'flu', date: 'day', wide: true, population: 'people', populationFile: 'people.csv' };
  expect(() => inputSettings(options)).toThrow(/cannot look up places that are the headers/);
});

it.each(['', '0-99'])('notes a stratum that equals the sum of the others, though it is called "%s"', async (age) => {
  const strata = (total) => file(onDays([0, 1, 2], 'A,young,1,', 'A,old,2,', `A,${age},${total},`));
  expect(await notesOn(strata(3), SUM)).toEqual([expect.stringContaining(`--where age=${age}, or`)]);
  expect(await notesOn(strata(4), SUM)).toEqual([]);
});

it('refuses to add a file to its own copy', async () => {
  const text = file(onDays([0], 'A,young,3,', 'A,old,4,'));
  const { refusal } = await reader(SUM)({ '2021-01-04.csv': text, 'latest.csv': text });
  expect(refusal).toMatch(/latest.csv: it is a copy of .*2021-01-04.csv.*twice/);
});

describe('a population file with several rows for a place', () => {
  const populationFile = write('p.csv', lines('county,age,people', 'A,all,1000', 'A,old,50', 'B,any,7'));
  const cases = file(onDays([0], 'A,all,3,', 'A,old,1,', 'B,all,2,'));
  const lookingUp = { ...OWN, population: 'people', populationFile };

  it('is filtered as the cases are, where that leaves a row', async () => {
    const { keys, notes } = await read(cases, { ...lookingUp, where: ['age=all', 'cases!=0'] });
    expect([keys.map(({ population }) => population), notes]).toEqual([[1000, 7], []]);
  });

  it.each([
    [{ keepLast: true }, /p.csv has several populations for "A".*the last is used/],
    [{ sum: true }, /p.csv has several populations for "A".*they are added/],
  ])('gets a note with %j', async (options, note) => {
    expect(await notesOn(cases, { ...lookingUp, ...options })).toContainEqual(expect.stringMatching(note));
  });
});
