import { SERIES_MEASURE } from '../../log/edition.js';
import type { OwnSource } from '../options.js';
import type { Layout } from './layout.js';

export function ownLayout({ name, date, value, place, continent, cumulative }: OwnSource): Layout {
  return {
    source: name,
    columns: [date, place, value, continent].flatMap((column) => (column === undefined ? [] : [[column]])),
    isOwn: true,
    rules: { cumulative },
    plan: (header) => ({
      kind: 'long',
      date: header.column([date]),
      place: place === undefined ? name : { column: header.column([place]), nameOf: (text) => text },
      continent: continent === undefined ? undefined : header.column([continent]),
      measures: [{ name: SERIES_MEASURE, column: header.column([value]) }],
    }),
  };
}
