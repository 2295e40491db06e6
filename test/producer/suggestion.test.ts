import { expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { asFlags } from '../../core/remedy.js';
import { write } from '../support/files.js';
import { lines, read, suggestionFor } from '../support/reading.js';

const DAYS = Array.from({ length: 15 }, (_, index) => dateOf(dayOf('2021-01-01') + index));
const noise = (index) => (index * 7) % 11;
const each = (strata, cells = noise) =>
  DAYS.flatMap((day, index) => strata.map((stratum, at) => `${day},${stratum},${cells(index + at)}`));

const square = (index) => index * index;
const onDays = (cells) => DAYS.map((day, index) => `${day},${cells(index)}`);

const commandFor = async (text) => (await suggestionFor(write('Flu 2021.csv', text))).command;

it.each([
  [
    'strata',
    'DATE,SEX,PROVINCE,CASES',
    each(['F,A', 'M,A', 'F,B', 'M,B']),
    '--date DATE --place PROVINCE --value CASES --sum',
  ],
  [
    'strata with their total',
    'day,town,age,n',
    each(['A,young', 'A,Total']),
    '--date day --place town --value n --where age=Total',
  ],
  [
    'strata of whole rates',
    'day,town,age,rate',
    each(['A,young', 'A,old']),
    '--date day --place town --place age --value rate --level',
  ],
  [
    'totals of counties that share a name',
    'date,county,state,fips,cases',
    each(['A,X,1', 'A,Y,2', 'B,Y,3'], square),
    '--date date --place county --place state --value cases --cumulative',
  ],
  [
    'rates by numbered week, with a mark for none',
    'A title\nREGION,YEAR,WEEK,ILI',
    ['A,2014,51,X', 'A,2014,52,1.5', 'A,2014,53,2.5', 'A,2015,1,0.5'],
    '--week WEEK --year YEAR --calendar mmwr --place REGION --value ILI --missing X --level',
  ],
  ['a line list', 'reported,county,id', each(['A', 'A', 'B']), '--date reported --place county --count'],
  [
    'a line list with numbers that are no counts',
    'case_no,reported,town,hospitalised,weight',
    each(['A,0', 'A,1', 'B,0']).map((row, id) => `${id},${row}`),
    '--date reported --place town --count',
  ],
  [
    'a count beside status flags',
    'Meldedatum,Landkreis,NeuerFall,NeuerTodesfall,NeuGenesen,AnzahlFall',
    each(['A,0,-9,1', 'B,-1,0,0']),
    '--date Meldedatum --place Landkreis --value AnzahlFall',
  ],
  [
    'counts beside their rate, a year and a constant',
    'day,state,year,cases_version,cases_per_100k_inhabitants,cases',
    each(['A,2020,3,0.5', 'B,2021,3,1.5']),
    '--date day --place state --value cases',
  ],
  [
    'numbered rows',
    'id,day,town,n',
    each(['A', 'B']).map((row, id) => `${id},${row}`),
    '--date day --place town --value n',
  ],
  [
    'versions',
    'day,as_of,cases',
    [...each(['2021-02-01']), ...each(['2021-02-08'], (index) => noise(index) + 1)],
    '--date day --value cases --edition-column as_of',
  ],
  ['a column per place', 'day,North,South', onDays((at) => [at % 3, noise(at)]), '--date day --wide'],
  [
    'a column per abbreviated place, their total, and remarks',
    'day,N,E,S,W,total,source',
    onDays((at) => [at % 3, noise(at), at % 2, 0, (at % 3) + noise(at) + (at % 2), at ? '' : 'radio']),
    '--date day --wide --value N --value E --value S --value W --value total --total-place total',
  ],
  [
    'a column per day',
    `UID,State,Population,${DAYS}`,
    `1,A,900,${DAYS.map((_, index) => index)}`,
    '--wide --place State --population Population --cumulative',
  ],
  [
    'small weekly counts',
    'year_week,weekly_cases',
    ['2021-01,3', '2021-02,1'],
    '--week year_week --value weekly_cases',
  ],
  [
    'weeks beside their release',
    'release_date,week,n',
    ['2021-01-15,2021-W01,70', '2021-01-22,2021-W02,60'],
    '--date week --value n',
  ],
  [
    'whole rates that a unit gives away',
    'day,unit,n',
    each(['per 1000']),
    "--date day --value n --where 'unit=per 1000' --level",
  ],
  [
    'provinces of only some countries',
    'day,province,country,cases',
    each([',A', 'North,B', 'South,B']),
    '--date day --place country --place province --value cases',
  ],
  [
    'sexes by number, with their total',
    'town,sex,day,n',
    DAYS.flatMap((day, at) => [`A,0,${day},${noise(at) + 3}`, `A,1,${day},${noise(at) + 1}`, `A,2,${day},2`]),
    '--date day --place town --value n --where sex=0',
  ],
  ['no header', '2020-12-31,A,4', each(['A']), '--headerless --date 1 --place 2 --value 3'],
])('suggests a command that loads %s', async (_, header, rows, flags) => {
  const { options, questions, refusal } = await commandFor(lines(header, rows));
  expect([asFlags(options), questions, refusal]).toEqual([`--source flu ${flags}`, [], undefined]);
  expect((await read(lines(header, rows), options)).kinds).not.toContain('bad_row');
});

it.each([
  ['metrics', 'day,metric,n', each(['cumCases', 'deaths']), '--value n --where metric=TEXT', ['cumCases', 'deaths']],
  [
    'metrics that are all rates',
    'day,metric,n',
    each(['ILI rate', 'ARI rate']),
    '--value n --where metric=TEXT --level',
    ['ILI rate', 'ARI rate'],
  ],
  ['measures', 'day,Tests,Deaths', onDays((at) => [at % 3, noise(at)]), '--value COLUMN', ['Tests', 'Deaths']],
  [
    'a share and its base',
    'day,total,percent',
    onDays((at) => [at % 3, noise(at)]),
    '--value COLUMN',
    ['total', 'percent'],
  ],
])('asks which of several %s is meant', async (_, header, rows, flags, candidates) => {
  const { options, questions } = await commandFor(lines(header, rows));
  expect([asFlags(options), questions]).toMatchObject([`--source flu --date day ${flags}`, [{ candidates }]]);
});

it('says why percent signs would still be refused', async () => {
  const { options, refusal } = await commandFor(
    lines(
      'day,share',
      onDays((at) => `${noise(at)}.5%`),
    ),
  );
  expect([options.value, refusal]).toEqual(['share', expect.stringContaining('without its percent signs')]);
});

it('names the columns that its --sum adds over', async () => {
  expect((await commandFor(lines('day,town,sex,cases', each(['A,F', 'A,M'])))).addsOver).toEqual(['sex']);
});

it.each([
  ['no dates', lines('town,cases', 'A,25000', 'B,30000')],
  ['months', lines('period,cases', '2023-12,5', '2024-01,3')],
])('suggests nothing for a file with %s', async (_, text) => {
  expect(await commandFor(text)).toBeUndefined();
});
