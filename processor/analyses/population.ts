import { map } from 'rxjs';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { ResultTable } from '../result-table.js';

const table = new ResultTable<{ region: string; age: string; population: number }>('population');

/** Inhabitants by region and age band. A region's total alone has the band ''. */
export const population: Analysis = {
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
