import { SERIES_MEASURE } from '../../core/edition.js';
import type { FileSettings } from '../options/reading-options.js';
import type { Layout } from './layout.js';

/** The layout that the options describe, if they describe one. */
export function ownLayout({ source, date, value, place, continent, cumulative }: FileSettings): Layout | undefined {
  if (source === undefined || date === undefined || value === undefined) return undefined;
  return {
    source,
    columns: [date, place, value, continent].flatMap((column) => (column === undefined ? [] : [[column]])),
    isOwn: true,
    rules: { cumulative },
    plan: (header) => ({
      kind: 'long',
      date: header.column([date]),
      place: place === undefined ? source : { column: header.column([place]), nameOf: (text) => text },
      continent: continent === undefined ? undefined : header.column([continent]),
      measures: [{ name: SERIES_MEASURE, column: header.column([value]) }],
    }),
  };
}
