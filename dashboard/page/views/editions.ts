import type { EditionSummary, Overview, PlaceList } from '../../api-types.js';
import { distinct, getJson, getTable, localDataset } from '../api.js';
import { curves, type DailyRow } from '../charts/curves.js';
import { differences } from '../charts/differences.js';
import { controls, dropdown } from '../controls.js';
import { seriesColour } from '../dom.js';
import { figure, notLoaded } from '../figure.js';
import { formatNumber, formatTime } from '../format.js';
import { selectedOf } from '../selection.js';
import { unitOf } from '../sources.js';
import { choose, chooseSource } from './choices.js';
import { compared } from './compared.js';
import { seriesSources, type View } from './view.js';

const LISTED_ROWS = '200';
const EDITION_COLUMNS = ['id', 'published_at', 'last_date', 'rows', 'revisions', 'status', 'origin'] as const;

export const editions: View = {
  name: 'editions',
  title: 'Editions',
  summary: 'Publishers rewrite their past. Every file loaded is kept, with what it revised.',
  isLive: true,
  async render(overview) {
    if (overview.sources.length === 0)
      return [notLoaded(overview, { title: 'No editions', needs: 'any source', command: 'epistream replay ecdc' })];
    const countOf = (source: string): number => overview.editions.filter((edition) => edition.source === source).length;
    const { value: source, control } = chooseSource(
      overview.sources.map((one) => one.source).sort((a, b) => countOf(b) - countOf(a)),
    );
    const own = overview.editions.filter((edition) => edition.source === source).reverse();
    const finished = own.filter(({ status }) => status === 'done');
    const listing = localDataset(own, EDITION_COLUMNS);
    const canCompare = finished.length > 1 && seriesSources(overview).includes(source);
    const [comparison, issues] = await Promise.all([
      canCompare ? compare(overview, source, finished) : [],
      dataIssues(overview, source),
    ]);
    const hint = finished.length > 1 ? '' : ' Replay a newer file into this database to compare the two.';

    return [
      controls('edition-controls', control),
      figure(overview, {
        id: 'edition-list',
        title: `Editions of ${source}`,
        note: `Newest first. A revision is a daily value that the edition changed or removed.${hint}`,
        sources: [source],
        data: listing,
      }),
      ...comparison,
      ...issues,
    ];
  },
};

async function compare(
  overview: Overview,
  source: string,
  finished: readonly EditionSummary[],
): Promise<HTMLElement[]> {
  const ids = finished.map(({ id }) => String(id));
  const describe = (id: string): string => `Edition ${id}, ${formatTime(finished[ids.indexOf(id)].published_at)}`;
  const { value: edition, control: editionControl } = choose('edition', 'Edition', ids, describe);
  const earlier = selectedOf('versus', ids, ids[ids.indexOf(edition) + 1] ?? ids[0]);
  const [revisions, { places }] = await Promise.all([
    getTable<{ place: string; old_value: number; new_value: number | null }>('revision', { edition, limit: '5000' }),
    getJson<PlaceList>('places', { source }),
  ]);
  const bySize = revisions.rows.toSorted(
    (left, right) =>
      Math.abs((right.new_value ?? 0) - right.old_value) - Math.abs((left.new_value ?? 0) - left.old_value),
  );
  const place = selectedOf('place', places, bySize[0]?.place);
  const [now, before] = await Promise.all(
    [edition, earlier].map((as_of) => getTable<DailyRow>('moving_average', { source, place, as_of })),
  );
  const days = compared(before.rows, now.rows);

  return [
    controls(
      'comparison-controls',
      editionControl,
      dropdown({ name: 'versus', label: 'Compared with', options: ids, value: earlier, describe }),
      dropdown({ name: 'place', label: 'Place', options: places, value: place }),
    ),
    figure(overview, {
      id: 'two-editions',
      title: `${place} in two editions`,
      note: `The 7-day average (strong) and the daily values (faint), as each edition gave them.`,
      sources: [source],
      data: localDataset(days, ['date', 'before', 'after', 'average_before', 'average_after']),
      legend: [edition, earlier].map((id, index) => [
        describe(id) + (index === 1 ? ' (dashed)' : ''),
        seriesColour(index),
      ]),
      draw: (_, width) =>
        curves(
          [
            { name: describe(edition), rows: now.rows },
            { name: describe(earlier), rows: before.rows, isDashed: true },
          ],
          { width, unit: unitOf(source) },
        ),
    }),
    figure(overview, {
      id: 'differences',
      title: `Where the two differ for ${place}`,
      note: `Each day’s value in edition ${edition}, less its value in edition ${earlier}, on the days that both have.`,
      sources: [source],
      data: localDataset(
        days.filter(({ difference }) => difference),
        ['date', 'before', 'after', 'difference'],
      ),
      empty: 'On no day that both have.',
      draw: (_, width) => differences(days, width, unitOf(source)),
    }),
    figure(overview, {
      id: 'revisions',
      title: `What edition ${edition} revised`,
      note: 'Each daily value that differs from the edition before. An empty new value means that the row was removed.',
      sources: [source],
      data: revisions,
      empty: 'It changed no earlier value.',
    }),
  ];
}

async function dataIssues(overview: Overview, source: string): Promise<HTMLElement[]> {
  const counts = overview.issues.filter((issue) => issue.source === source);
  const describe = (kind: string): string =>
    kind === '' ? 'All kinds' : `${kind} (${formatNumber(counts.find((issue) => issue.kind === kind)?.count ?? 0)})`;
  const { value: kind, control } = choose(
    'kind',
    'Kind of issue',
    ['', ...distinct(counts, (issue) => issue.kind)],
    describe,
  );
  const issues = figure(overview, {
    id: 'data-issues',
    title: 'Data issues',
    note: `What was wrong or odd in edition ${overview.sources.find((one) => one.source === source)?.edition}${counts.length > 0 ? `: ${counts.map((issue) => describe(issue.kind)).join(', ')}` : ''}.`,
    sources: [source],
    data: await getTable('data_issue', { source, kind: kind || undefined, limit: LISTED_ROWS }),
    empty: 'Nothing was.',
  });
  return counts.length > 1 ? [controls('issue-controls', control), issues] : [issues];
}
