import { map, reduce } from 'rxjs';
import { dateOf } from '../../core/calendar.js';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { type RowIn, resultTable } from '../result-table.js';

const table = resultTable({
  name: 'region_latest',
  key: ['region'],
  columns: { region: 'text', date: 'text', positives: 'integer', intensive_care: 'integer' },
});

const view = {
  name: 'region_latest',
  meaning: "Each Italian region's latest state, per 100,000 inhabitants",
  key: ['region'],
  sql: `SELECT r.region, r.date, r.positives, r.intensive_care, p.population,
      100000.0 * r.positives / nullif(p.population, 0) AS positives_per_100k, c.first_dose_pct, c.second_dose_pct
    FROM _shown_region_latest r
    LEFT JOIN _region_population p ON p.region = r.region LEFT JOIN coverage_by_region c ON c.region = r.region`,
};

export const regionLatest: Analysis = {
  tables: [table],
  views: [view],
  appliesTo: sourceIs(SOURCE.italyRegions),
  byPlace: (days, { keys }) =>
    days.pipe(
      reduce((latest, { day, places, measure }) => {
        const [date, positives, beds] = [dateOf(day), measure('positives'), measure('intensive_care')];
        places.forEach((key, row) => {
          latest.set(key, { region: keys[key].place, date, positives: positives[row], intensive_care: beds[row] });
        });
        return latest;
      }, new Map<number, RowIn<typeof table>>()),
      map((latest) => table.edition([...latest.values()])),
    ),
};
