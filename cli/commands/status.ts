import { withSnapshot } from '../../pipeline/with-snapshot.js';
import { issueCounts, sourceStatuses } from '../../sink/reading/overview.js';
import { commandLine } from '../terminal/outcomes.js';
import { print } from '../terminal/print.js';
import { printable } from '../terminal/printable.js';
import { tableOf } from '../terminal/table.js';
import { trendLines } from '../terminal/trend-lines.js';

export async function run(options: { readonly db: string }): Promise<number> {
  const [sources, issues, trends] = await withSnapshot(
    options,
    (snapshot) => [sourceStatuses(snapshot), issueCounts(snapshot), trendLines(snapshot)] as const,
  );
  if (sources.length === 0) {
    await print(['No source is loaded.\n']);
    return 0;
  }
  const sourceTable = tableOf(
    ['source', 'edition', 'editions', 'status', 'published', 'first date', 'last date', 'rows'],
    sources.map((one) => [
      one.synthetic ? `${one.source} (synthetic)` : one.source,
      one.edition,
      one.editions,
      one.status,
      one.published_at,
      one.first_date,
      one.last_date,
      one.rows,
    ]),
  );
  const descriptions = sources.flatMap(({ source, title, unit, cadence, credit, synthetic }) => {
    const measure = [unit, cadence].filter(Boolean).join(', ');
    const what = title && measure ? `${title} (${measure})` : title || measure;
    // Made-up figures are never credited to a real publisher.
    const parts = [what, credit && !synthetic && `Data: ${credit}`].filter(Boolean);
    return parts.length > 0 ? [`${printable(`${source}: ${parts.join('. ')}`)}\n`] : [];
  });
  const issueTable = tableOf(
    ['source', 'data issue', 'count'],
    issues.map(({ source, kind, count }) => [source, kind, count]),
  );
  const details = `\nFor each one: ${printable(commandLine('query data_issue', options.db))}\n`;
  await print([
    ...sourceTable,
    '\n',
    ...descriptions,
    '\n',
    ...(issues.length === 0 ? ['No data issues.\n'] : [...issueTable, details]),
    ...(trends.length > 0 ? ['\n', ...trends.map((line) => `${printable(line)}\n`)] : []),
  ]);
  return 0;
}
