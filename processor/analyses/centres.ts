import { map } from 'rxjs';
import { groupBy } from '../../core/collections.js';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { resultTable } from '../result-table.js';

const table = resultTable({ name: 'centres', key: ['region'], columns: { region: 'text', centres: 'integer' } });

export const centres: Analysis = {
  tables: [table],
  appliesTo: sourceIs(SOURCE.vaccineCentres),
  byPlace: (batches, { keys }) =>
    batches.pipe(
      map(({ places }) => groupBy(places, (key) => keys[key].place)),
      map((regions) => table.edition([...regions].map(([region, rows]) => ({ region, centres: rows.length })))),
    ),
};
