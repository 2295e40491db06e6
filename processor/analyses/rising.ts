import { dayOf } from '../../core/calendar.js';
import type { StoredResults } from '../../core/derivation.js';
import type { TableWindow } from '../../core/result.js';
import type { Analysis } from '../analysis.js';
import { resultTable } from '../result-table.js';
import { outlookTable } from './outlook.js';

/** How many days after its last rise a place leaves the list: sooner if it is falling than if it only pauses. */
const [DAYS_IF_FALLING, DAYS_IF_PAUSED] = [14, 28];

const table = resultTable({
  name: 'rising',
  key: ['place'],
  columns: { place: 'place', first_rise: 'text', last_rise: 'text' },
});

// It leaves `last_rise` out, so that a row changes only as its place joins or leaves the list.
const view = {
  name: 'rising',
  meaning: 'The places that are rising, and since when. A place stays listed through a short lull',
  key: ['source', 'place'],
  sql: 'SELECT source_name AS source, p.name AS place, first_rise AS since FROM _shown_rising t JOIN _place p ON p.id = t.place',
};

function compute(stored: StoredResults): TableWindow[] {
  const [{ id, lastDay }, previous] = stored.editions().slice(-2).reverse();
  const before = new Map((previous ? stored.rows(table, previous.id) : []).map((row) => [row.place, row]));
  const rows = stored.rows(outlookTable, id).flatMap(({ place, date, trend }) => {
    const listed = before.get(place);
    // After a return to an older file, a rise may lie in the future.
    const lull =
      listed && listed.last_rise <= date ? (lastDay ?? 0) - dayOf(listed.last_rise) : Number.POSITIVE_INFINITY;
    if (trend === 'rising')
      return { place, first_rise: listed && listed.first_rise < date ? listed.first_rise : date, last_rise: date };
    return listed && lull < (trend === 'falling' || trend === 'zero' ? DAYS_IF_FALLING : DAYS_IF_PAUSED) ? listed : [];
  });
  return [table.edition(rows)];
}

export const rising: Analysis = {
  views: [view],
  derivation: { reads: [outlookTable, table], writes: [table], compute },
};
