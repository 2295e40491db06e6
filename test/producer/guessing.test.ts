import { expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { write } from '../support/files.js';
import { lines, read, suggestionFor } from '../support/reading.js';

const DAYS = Array.from({ length: 15 }, (_, index) => dateOf(dayOf('2021-01-01') + index));
const noise = (index) => (index * 7) % 11;
const each = (strata, cells = noise) =>
  DAYS.flatMap((day, index) => strata.map((stratum, at) => `${day},${stratum},${cells(index + at)}`));

const guessFor = async (text) => (await suggestionFor(write('Flu 2021.csv', text))).command?.options;

it.each([
  [
    'strata',
    lines('DATE,SEX,PROVINCE,CASES', each(['F,A', 'M,A', 'F,B', 'M,B'])),
    { date: 'DATE', value: 'CASES', place: ['PROVINCE'], sum: true },
  ],
  [
    'strata with their total',
    lines('day,town,age,n', each(['A,young', 'A,Total'])),
    { date: 'day', value: 'n', place: ['town'], where: ['age=Total'] },
  ],
  [
    'a column of metrics',
    lines('day,town,metric,value', each(['A,cases', 'A,deaths'])),
    { date: 'day', value: 'value', place: ['town'], where: ['metric=TEXT'] },
  ],
  [
    'totals of counties that share a name',
    lines(
      'date,county,state,fips,cases',
      each(['A,X,1', 'A,Y,2', 'B,Y,3'], (index) => index * index),
    ),
    { date: 'date', value: 'cases', place: ['county', 'state'], cumulative: true },
  ],
  [
    'rates by numbered week',
    lines('A title', 'REGION,YEAR,WEEK,RATE', 'A,2014,52,1.5', 'A,2014,53,2.5', 'A,2015,1,0.5'),
    { week: 'WEEK', year: 'YEAR', calendar: 'mmwr', value: 'RATE', place: ['REGION'], level: true },
  ],
  [
    'a line list',
    lines('reported,county,id', each(['A', 'A', 'B'])),
    { date: 'reported', count: true, place: ['county'] },
  ],
  [
    'a count beside status flags',
    lines('Meldedatum,Landkreis,NeuerFall,NeuerTodesfall,NeuGenesen,AnzahlFall', each(['A,0,-9,1', 'B,-1,0,0'])),
    { date: 'Meldedatum', value: 'AnzahlFall', place: ['Landkreis'] },
  ],
  [
    'a metric of totals beside one of counts',
    lines(
      'date,areaName,metric,value',
      each(['A,cumCases'], (index) => index * index),
      each(['A,newCases']),
    ),
    { date: 'date', value: 'value', place: ['areaName'], where: ['metric=TEXT'] },
  ],
  [
    'a line list with a number that is no measure',
    lines(
      'id,reported,town,weight',
      each(['A', 'A', 'B']).map((row, id) => `${id},${row}`),
    ),
    { date: 'reported', count: true, place: ['town'] },
  ],
  [
    'a table with numbered rows',
    lines(
      'id,day,town,n',
      each(['A', 'B']).map((row, id) => `${id},${row}`),
    ),
    { date: 'day', value: 'n', place: ['town'] },
  ],
  [
    'a column per place, and their total',
    lines(
      'day,North,South,Total',
      DAYS.map((day, index) => `${day},${index % 3},${noise(index)},${(index % 3) + noise(index)}`),
    ),
    { date: 'day', wide: true, totalPlace: ['Total'] },
  ],
  [
    'a column per place',
    lines(
      'day,North,South',
      DAYS.map((day, index) => `${day},${index % 3},${noise(index)}`),
    ),
    { date: 'day', wide: true },
  ],
  [
    'a column per day',
    lines(`UID,State,Population,${DAYS}`, `1,A,900,${DAYS.map((_, index) => index)}`),
    { wide: true, place: ['State'], cumulative: true, population: 'Population' },
  ],
])('guesses options that load %s', async (_, text, wanted) => {
  const guess = await guessFor(text);
  const set = Object.entries(guess).filter(([, given]) => given && given.length !== 0);
  expect(Object.fromEntries(set)).toEqual({ source: 'flu', ...wanted });
  if (!String(guess.where).includes('TEXT')) expect((await read(text, guess)).issues).toEqual([]);
});

it('guesses the mark of missing values', async () => {
  const text = lines('REGION,YEAR,WEEK,ILI', 'A,2015,1,1.5', 'A,2015,2,X', 'A,2015,3,0.5');
  const guess = await guessFor(text);
  expect(guess).toMatchObject({ value: 'ILI', missing: ['X'] });
  expect((await read(text, guess)).kinds).not.toContain('bad_row');
});

it('guesses nothing for a file without dates', async () => {
  expect(await guessFor(lines('town,cases', 'A,25000', 'B,30000'))).toBeUndefined();
});
