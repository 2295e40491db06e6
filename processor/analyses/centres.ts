import { map } from 'rxjs';
import { groupBy } from '../../core/collections.js';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { ResultTable } from '../result-table.js';

const table = new ResultTable<{ region: string; centres: number }>('centres');

export const centres: Analysis = {
  appliesTo: sourceIs(SOURCE.vaccineCentres),
  byPlace: (batches, { keys }) =>
    batches.pipe(
      map(({ places }) => groupBy(places, (key) => keys[key].place)),
      map((regions) => table.edition([...regions].map(([region, rows]) => ({ region, centres: rows.length })))),
    ),
};
