import { map } from 'rxjs';
import { dateOf } from '../../core/calendar.js';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { ResultTable } from '../result-table.js';
import { editionWindow } from '../windows/edition-window.js';

type Latest = { region: string; date: string; positives: number; intensive_care: number };

const table = new ResultTable<Latest>('region_latest');

export const regionLatest: Analysis = {
  appliesTo: sourceIs(SOURCE.italyRegions),
  byPlace: (days, { keys }) =>
    days.pipe(
      editionWindow({
        start: () => new Map<number, Latest>(),
        add(latest, day) {
          const date = dateOf(day.day);
          day.places.forEach((key, row) => {
            const positives = day.measure('positives')[row];
            const intensive_care = day.measure('intensive_care')[row];
            latest.set(key, { region: keys[key].place, date, positives, intensive_care });
          });
        },
      }),
      map((latest) => table.edition([...latest.values()])),
    ),
};
