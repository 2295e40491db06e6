import type { Overview, PlaceList, Rows } from '../api-types.js';
import { placeFile, risesFile, SITE_META, sourceFile } from '../site-layout.js';

// A published page has no server to ask. This answers its questions from the files that `publish` wrote.

/** Where the page's own files are. */
export const FOLDER = document.querySelector<HTMLMetaElement>(`meta[name=${SITE_META}]`)?.content ?? '';

export const isPublished = FOLDER !== '';

const NO_ROWS: Rows = { columns: [], rows: [], truncated: false };

type Query = Readonly<Record<string, string | readonly string[] | undefined>>;
type Load = <Body>(url: string) => Promise<Body>;

export async function fromFiles(route: string, query: Query, load: Load): Promise<unknown> {
  const file: Load = (name) => load(FOLDER + name);
  const { source, place, ...filters } = query;
  if (source === undefined) return file(`${route}.json`);
  const { sources } = await file<Overview>('overview.json');
  const at = sources.findIndex((one) => one.source === source);
  if (route === 'rises') {
    const [date, { first_date, last_date }] = [String(filters.date), sources[at]];
    const isCovered = date >= (first_date ?? '') && date <= (last_date ?? '');
    return isCovered ? matching([await file(risesFile(at, date))], filters) : NO_ROWS;
  }
  if (place === undefined) return file(sourceFile(at, route));
  const { places } = await file<PlaceList>(sourceFile(at, 'places'));
  const positions = places.flatMap((name, position) => ([place].flat().includes(name) ? position : []));
  const files = await Promise.all(positions.map((position) => file<Record<string, Rows>>(placeFile(at, position))));
  return matching(
    files.map((answers) => answers[route]),
    filters,
  );
}

/** The rows that pass the filters, in the server's order: by date, then as the parts come. */
function matching(parts: readonly Rows[], filters: Query): Rows {
  const { columns } = parts[0] ?? NO_ROWS;
  const conditions = Object.entries(filters).map(([column, value]) => [columns.indexOf(column), value] as const);
  const rows = parts
    .flatMap((part) => part.rows)
    .filter((row) => conditions.every(([at, value]) => String(row[at]) === value));
  const date = columns.indexOf('date');
  if (parts.length > 1 && date >= 0)
    rows.sort((one, other) => Date.parse(String(one[date])) - Date.parse(String(other[date])));
  return { columns, rows, truncated: false };
}
