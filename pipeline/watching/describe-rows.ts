import { grouped, shortened } from '../../core/wording.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';
import type { Changes } from './keyed-result.js';
import type { WatchedRow } from './message.js';
import type { Step } from './plan.js';
import { figure, label, labelsOf, ROWS_SHOWN } from './text.js';

const LINE_LENGTH = 140;

type Value = WatchedRow[string];

const cell = (value: Value): string => (typeof value === 'number' ? figure(value) : label(value ?? 'none'));

/** Two numbers that would be rounded alike get as many decimals as it takes to tell them apart. */
function change(before: Value, after: Value): string {
  let texts = [before, after].map(cell);
  const numbers = [before, after].filter((value) => typeof value === 'number');
  for (let digits = 1; numbers.length === 2 && texts[0] === texts[1] && digits <= 20; digits++) {
    texts = numbers.map((value) => value.toLocaleString('en-US', { maximumFractionDigits: digits }));
  }
  return texts.join(' → ');
}

/** The text of any query's message: what changed, and the first few rows of it in the query's own order. */
export function describeRows(
  snapshot: Snapshot,
  { edition, isForgotten }: Step,
  changes: Changes,
  key: readonly string[],
): string[] {
  const { heading, unit } = labelsOf(snapshot, edition.source);
  const line = (verb: string, row: WatchedRow, before?: WatchedRow): string => {
    const names = Object.keys(row).filter((name) => !(name === 'source' && row.source === edition.source));
    const isName = (name: string): boolean => key.includes(name) && typeof row[name] === 'string';
    const figures = names
      .filter((name) => !isName(name) && (key.includes(name) || row[name] !== (before ? before[name] : null)))
      .map(
        (name) => `${label(name)} ${before && !key.includes(name) ? change(before[name], row[name]) : cell(row[name])}`,
      );
    return shortened(
      `• ${verb}: ${[...names.filter(isName).map((name) => cell(row[name])), ...figures].join(', ')}`,
      LINE_LENGTH,
    );
  };
  const { added, changed, removed } = changes;
  const kinds = [
    added.slice(0, ROWS_SHOWN).map((row) => line('New', row)),
    changed.slice(0, ROWS_SHOWN).map(({ before, after }) => line('Changed', after, before)),
    removed.slice(0, ROWS_SHOWN).map((row) => line('Gone', row)),
  ].filter((lines) => lines.length > 0);
  const shown = kinds.flatMap((lines) => lines.slice(0, Math.ceil(ROWS_SHOWN / kinds.length)));
  const counts = Object.entries({ new: added, changed, gone: removed }).flatMap(([verb, { length }]) =>
    length > 0 ? `${grouped(length)} ${verb}` : [],
  );
  const unshown = added.length + changed.length + removed.length - shown.length;
  return [
    `${heading}${unit && !heading.includes(unit) ? `, in ${unit}` : ''}`,
    `${isForgotten ? 'The source was forgotten' : `Edition of ${edition.published_at.slice(0, 10)}`}: ${counts.join(', ')}`,
    ...shown,
    ...(unshown > 0 ? [`and ${grouped(unshown)} more`] : []),
  ];
}
