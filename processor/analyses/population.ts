import { map } from 'rxjs';
import { SOURCE } from '../../core/edition.js';
import type { ViewDeclaration } from '../../core/table.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { resultTable } from '../result-table.js';

const table = resultTable({
  name: 'population',
  key: ['region', 'age'],
  columns: { region: 'text', age: 'text', population: 'integer' },
});

const unmatched = (rows: string): ViewDeclaration => ({
  name: 'data_issue',
  sql: `SELECT source_name, 'unmatched', NULL, NULL, region, NULL, detail FROM (${rows}) WHERE EXISTS (SELECT 1 FROM _shown_population)`,
});

const views = [
  {
    name: '_region_population',
    sql: 'SELECT region, sum(population) AS population FROM _shown_population GROUP BY region',
  },
  {
    name: '_band_population',
    sql: `SELECT age, sum(population) AS population FROM _shown_population
      GROUP BY age HAVING count(*) = (SELECT count(*) FROM _region_population)`,
  },
  {
    name: '_borrowed_population',
    sql: `SELECT s.name AS source_name, region AS place, population FROM _source s, _region_population
      WHERE s.name IN ('${SOURCE.italyRegions}', '${SOURCE.vaccineSummary}')`,
  },
  unmatched(`SELECT *, 'population has no such region' AS detail FROM (
      SELECT source_name, region FROM _shown_region_latest UNION SELECT source_name, region FROM _shown_dose_totals
      UNION SELECT source_name, p.name FROM _shown_region_doses t JOIN _place p ON p.id = t.region)
    WHERE region NOT IN (SELECT region FROM _shown_population)`),
  unmatched(`SELECT DISTINCT source_name, region, 'population has no age band ' || age AS detail FROM _shown_dose_totals t
    WHERE region IN (SELECT region FROM _shown_population)
      AND NOT EXISTS (SELECT 1 FROM _shown_population p WHERE p.period = '' AND p.region = t.region AND p.age = t.age)`),
];

/** Inhabitants by region and age band. A region's total alone has the band ''. */
export const population: Analysis = {
  tables: [table],
  views,
  appliesTo: sourceIs(SOURCE.population),
  byPlace: (batches, { keys }) =>
    batches.pipe(
      map(({ places, values }) => {
        const rows = Array.from(places, (key, row) => ({
          region: keys[key].place,
          age: keys[key].age ?? '',
          population: values[row],
        }));
        // Given both a file of bands and a file of totals, a region would otherwise count twice.
        const banded = new Set(rows.filter((row) => row.age !== '').map((row) => row.region));
        return table.edition(rows.filter((row) => row.age !== '' || !banded.has(row.region)));
      }),
    ),
};
