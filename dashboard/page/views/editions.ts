import type { Overview, SourceSummary } from '../../api-types.js';
import { distinct, getTable, localDataset } from '../api.js';
import { controls } from '../controls.js';
import { figure } from '../figure.js';
import { fileNames } from '../file-names.js';
import { formatNumber, formatTime } from '../format.js';
import { choose, chooseSource } from './choices.js';
import { revisionBlocks } from './revisions.js';
import { noSeries, type View } from './view.js';

const LISTED_ROWS = '200';
const EDITION_COLUMNS = ['id', 'published_at', 'last_date', 'rows', 'revisions', 'status', 'origin'] as const;

const mostEditionsFirst = ({ sources }: Overview): SourceSummary[] =>
  sources.toSorted((one, other) => other.editions - one.editions);

export const editions: View = {
  name: 'editions',
  title: 'Editions',
  summary: 'Publishers rewrite their past. Every file loaded is kept, with what it revised.',
  isLive: true,
  sources: mostEditionsFirst,
  showsOneSource: true,
  async render(overview) {
    if (overview.sources.length === 0) return noSeries(overview);
    const { summary, value: source, control } = chooseSource(mostEditionsFirst(overview));
    const own = overview.editions.filter((edition) => edition.source === source).reverse();
    const finished = own.filter(({ status }) => status === 'done');
    const [revisions, issues] = await Promise.all([
      finished.length > 1 && summary.is_series ? revisionBlocks(overview, summary, finished) : undefined,
      dataIssues(overview, summary),
    ]);
    const hint = finished.length > 1 ? '' : ' Replay a newer file into this database to compare the two.';
    const listed = own.map((one) => ({
      ...one,
      origin: fileNames(one.origin),
      published_at: formatTime(one.published_at),
    }));

    return [
      controls('edition-controls', control, revisions?.placeControl ?? false),
      ...(revisions?.blocks ?? []),
      figure(overview, {
        id: 'edition-list',
        title: `Editions of ${source}`,
        note: `Newest first, with times in UTC. A revision is a value that the edition changed or removed.${hint}`,
        sources: [source],
        data: localDataset(listed, EDITION_COLUMNS),
      }),
      ...issues,
    ];
  },
};

async function dataIssues(overview: Overview, { source, edition }: SourceSummary): Promise<HTMLElement[]> {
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
    note: `What was wrong or odd in edition ${edition}${counts.length > 0 ? `: ${counts.map((issue) => describe(issue.kind)).join(', ')}` : ''}.`,
    sources: [source],
    data: await getTable('data_issue', { source, kind: kind || undefined, limit: LISTED_ROWS }),
    empty: 'Nothing was.',
  });
  return counts.length > 1 ? [controls('issue-controls', control), issues] : [issues];
}
