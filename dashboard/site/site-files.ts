import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dateOf, dayOf } from '../../core/calendar.js';
import { Failure } from '../../core/failure.js';
import { listed } from '../../core/wording.js';
import type { RowStream, Snapshot } from '../../sink/reading/snapshot.js';
import type { Overview, SourceSummary } from '../api-types.js';
import type { Atlases } from '../outlines/atlases.js';
import { cappedRows } from '../server/capped-rows.js';
import { filteredTable } from '../server/filtered-table.js';
import { glancesOf } from '../server/glance.js';
import { mapFactsOf } from '../server/map-facts.js';
import { nowOf } from '../server/now.js';
import { placeListOf, sourcesOf } from '../server/overview.js';
import { risesOf } from '../server/rises.js';
import { recentVintages } from '../server/vintages.js';
import { placeFile, risesFile, sourceFile } from '../site-layout.js';

const ASSETS = ['main.js', 'styles.css', 'icon.svg', 'licences.txt'];
const PLACE_TABLES = ['moving_average', 'nowcast', 'nowcast_score', 'place'];
const UNCAPPED = { format: 'json', maxRows: Number.POSITIVE_INFINITY, maxBytes: Number.POSITIVE_INFINITY } as const;

export type SiteFile = readonly [name: string, text: string];

const rowsJson = (rows: RowStream): string => cappedRows(rows, UNCAPPED).body;

/** The series with a finished edition: those named, or else all. */
export function sourcesToPublish(snapshot: Snapshot, names: readonly string[]): SourceSummary[] {
  const ready = sourcesOf(snapshot).filter(({ is_series, editions }) => is_series && editions > 0);
  if (ready.length === 0) throw new Failure('there is nothing to publish: no series has a finished edition');
  const known = ready.map(({ source }) => source);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Failure(`there is no series named "${unknown}"; there is ${listed(known)}`);
  // The next edition may be loading, but nothing of it is shown.
  return ready.flatMap((one) => (names.length === 0 || names.includes(one.source) ? { ...one, status: 'done' } : []));
}

/** All that the page loads. It has results only: origins and data issues would give away paths, addresses and rows. */
export function* siteFiles(
  snapshot: Snapshot,
  sources: readonly SourceSummary[],
  atlases: Atlases,
  assets: string,
): Generator<SiteFile> {
  for (const name of ASSETS) yield [name, readFileSync(join(assets, name), 'utf8')];
  const overview: Overview = { database: '', sources, editions: [], issues: [], tables: [], feeds: [] };
  yield ['overview.json', JSON.stringify(overview)];
  yield ['glance.json', JSON.stringify(glancesOf(snapshot, sources))];
  const facts = sources.map(({ source }) => mapFactsOf(snapshot, source));
  const maps = facts.map((one) => atlases.mapOf({ ...one, allPlaces: one.places }));
  for (const name of new Set(maps.flatMap(({ atlas }) => atlas?.name ?? [])))
    yield [`outlines/${name}.json`, atlases.outlinesOf(name) as string];
  for (const [at, summary] of sources.entries()) {
    yield [sourceFile(at, 'map'), JSON.stringify(maps[at])];
    yield* sourceFiles(snapshot, summary, at);
  }
}

function* sourceFiles(snapshot: Snapshot, summary: SourceSummary, at: number): Generator<SiteFile> {
  const { source, first_date, last_date, editions } = summary;
  const now = nowOf(snapshot, source);
  yield [sourceFile(at, 'now'), JSON.stringify(now)];
  // A name that a later edition dropped, perhaps for being a person's, is not published.
  const places = now.places.map(({ place }) => place);
  yield [sourceFile(at, 'places'), JSON.stringify({ ...placeListOf(snapshot, source), places })];

  for (const [position, place] of places.entries()) {
    const filters = { source: [source], place: [place] };
    const answers = PLACE_TABLES.map(
      (table) => `"tables/${table}":${rowsJson(filteredTable(snapshot, table, filters) as RowStream)}`,
    );
    if (editions > 1) answers.push(`"vintages":${rowsJson(recentVintages(snapshot, source, place))}`);
    yield [placeFile(at, position), `{${answers.join(',')}}`];
  }

  for (let first = `${first_date?.slice(0, 7)}-01`; first <= (last_date ?? ''); ) {
    const next = `${dateOf(dayOf(first) + 31).slice(0, 7)}-01`;
    yield [risesFile(at, first), rowsJson(risesOf(snapshot, source, first, dateOf(dayOf(next) - 1)))];
    first = next;
  }
}
