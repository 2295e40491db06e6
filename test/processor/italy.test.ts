import { beforeAll, expect, it } from 'vitest';
import { load, select } from '../support/database.js';
import { newFolder, write } from '../support/files.js';

const FILES = {
  'national.csv': `data,stato,dimessi_guariti,tamponi
2020-02-24T18:00:00,ITA,1,4
2021-01-30T17:00:00,ITA,10,100
2021-01-31T17:00:00,ITA,16,300
2021-02-02T17:00:00,ITA,13,340`,
  'regions-old.csv': `data,stato,denominazione_regione,terapia_intensiva,totale_attualmente_positivi,deceduti,totale_casi,tamponi
2020-02-24 18:00:00,ITA,Molise,0,0,0,0,0
2021-01-30 17:00:00,ITA,Molise,2,5,1,8,40
2021-01-31 17:00:00,ITA,Molise,4,6,3,11,90
2021-01-31 17:00:00,ITA,P.A. Trento,6,7,0,9,10`,
  'regions-new.csv': `data,stato,denominazione_regione,terapia_intensiva,totale_positivi,nuovi_positivi,deceduti,tamponi
2021-02-01T17:00:00,ITA,Molise,5,20,4,4,85`,
  'summary.csv': `data,area,totale
2021-01-31,MOL,30
2021-01-29,MOL,10
2021-01-29,ITA,999
2021-01-30,PAT,50
2021-01-31,PAT,10`,
  'doses-2021.csv': `data_somministrazione,fornitore,area,fascia_anagrafica,sesso_maschile,sesso_femminile,categoria_altro,prima_dose,seconda_dose
2021-01-30,A,MOL,80-89,1,2,3,3,0
2021-01-30,B,MOL,80-89,0,1,0,0,1
2021-01-31,A,MOL,80-89,1,5,1,6,0`,
  'doses-campaign.csv': `data,forn,area,eta,m,f
2021-02-01,A,PAT,90+,4,6`,
  'population.csv': `denominazione_regione,range_eta,totale_generale
Molise,80-89,150
Molise,90+,50
Trento,80-89,300`,
  'centres.csv': `area,denominazione_struttura
MOL,Town hall
MOL,Town hall`,
};

let db = '';
beforeAll(async () => {
  const folder = newFolder();
  for (const [name, text] of Object.entries(FILES)) write(name, text, folder);
  db = await load(folder);
});

it.each([
  [
    'italy_weekly',
    [
      ['2020-02-24', 1, 4, 1, 1],
      ['2021-01-25', 7.5, 148, 2, 1],
      ['2021-02-01', -3, 40, 1, 0],
    ],
  ],
  [
    'italy_monthly',
    [
      ['2020-02', 0, 0, null, 0, 0, 1],
      ['2021-01', 20, 100, 20, 3, 6, 1],
      ['2021-02', 4, -5, null, 1, 5, 0],
    ],
  ],
  [
    'region_latest',
    [
      ['Molise', '2021-02-01', 20, 5, 200, 10_000, 4.5, 0.5],
      ['Trento', '2021-01-31', 7, 6, 300, 700_000 / 300, null, null],
    ],
  ],
  [
    'doses_per_centre',
    [
      ['2021-01', 'Molise', 40, 2, 20 / 3, 1],
      ['2021-01', 'Trento', 60, null, null, 1],
    ],
  ],
  [
    'coverage_forecast',
    [
      ['2021-01', 'Molise', 40, 40, 40, 1],
      ['2021-01', 'Trento', 60, 0, 20, 1],
    ],
  ],
  [
    "coverage_cluster WHERE method = 'lloyd'",
    [
      ['2021-01', 'lloyd', 2, 'Molise', 40, 2, 1],
      ['2021-01', 'lloyd', 2, 'Trento', 20, 1, 1],
    ],
  ],
  ['women_forecast', [['2021-01', '80-89', 1, 'Molise', 7, 1]]],
  [
    'coverage_by_region',
    [
      ['Molise', 10, 9, 1, 200, 5, 4.5, 0.5],
      ['Trento', 10, null, null, 300, 10 / 3, null, null],
    ],
  ],
  [
    'coverage_by_age',
    [
      ['80-89', 10, 9, 1, 450, 1000 / 450, 2, 100 / 450],
      ['90+', 10, null, null, null, null, null, null],
    ],
  ],
  [
    'coverage_by_region_age',
    [
      ['Molise', '80-89', 10, 9, 1, 150, 1000 / 150, 6, 100 / 150],
      ['Trento', '90+', 10, null, null, null, null, null, null],
    ],
  ],
  [
    'coverage_monthly',
    [
      ['2021-01', 10, 9, 1, 2, 1.8, 0.2, 6, 1],
      ['2021-02', 10, null, null, 4, 1.8, 0.2, 5, 0],
    ],
  ],
  [
    'supplier_share',
    [
      ['80-89', 'A', 9, 90],
      ['80-89', 'B', 1, 10],
      ['90+', 'A', 10, 100],
    ],
  ],
  ['category_share', [['2021-01', 'altro', 4, 40, 1]]],
  [
    "data_issue WHERE kind = 'unmatched'",
    [['vaccine-doses', 'unmatched', null, null, 'Trento', null, 'population has no age band 90+']],
  ],
])('%s has the rows worked out from its definition', (table, rows) => {
  expect(select(db, `SELECT * FROM ${table} ORDER BY 1, 2, 3, 4`).map(Object.values)).toEqual(rows);
});
