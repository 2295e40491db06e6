import { dateOf } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import { counted, grouped, listed, shortened, typedFlag } from '../../core/wording.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { rowShapeOf } from '../interpreting/row-shape.js';
import { recordsOf } from '../interpreting/survey-file.js';
import { type GroupedRecord, looksLikeTotal, tellingColumns, textsIn } from '../interpreting/telling-columns.js';
import type { Plan } from '../layouts/layout.js';
import { Refusal } from '../refusal.js';
import type { Conflicts } from './conflicts.js';
import type { EditionRows } from './edition-rows.js';

const FEWEST_REFUSED = 5;
const MAX_CONFLICT_PERCENT = 1;

/** Many rows for one place and date mean that the file has a dimension that the options do not mention. */
export function refuseIfConflicting(
  draft: EditionDraft,
  plans: readonly Plan[],
  rows: EditionRows,
  conflicts: Conflicts,
): void {
  const { files, options } = draft;
  const { count, samples } = conflicts;
  const areMany = count >= FEWEST_REFUSED && count * 100 > rows.added * MAX_CONFLICT_PERCENT;
  if (!files[0].layout.isOwn || options.keepLast || !(areMany || (options.strict && count > 0))) return;

  const [{ day, key, rows: example }] = samples;
  const later = example.findLastIndex(({ value }) => value !== example[example.length - 1].value) + 1;
  const [one, other] = [example[later - 1], example[later]].map(({ line }) => rows.locate(line));
  const lines =
    one.fileIndex === other.fileIndex
      ? `lines ${one.line} and ${other.line}`
      : `line ${other.line}, and line ${one.line} of ${one.file},`;
  const cause =
    `${grouped(count)} of ${counted(rows.added, 'row')} ${count === 1 ? 'has' : 'have'} another value than a row of the same place and date` +
    `${areMany ? '' : ', and --strict allows none'}: ${lines} are both ${rows.keys[key].place} on ${dateOf(day)}`;

  const file = files[other.fileIndex];
  const { usedColumns, startsRow } = rowShapeOf(file, plans[other.fileIndex], []);
  const wanted = samples.flatMap((sample, group) => sample.rows.map(({ line }) => ({ group, ...rows.locate(line) })));
  const byLine = groupBy(
    wanted.filter(({ fileIndex }) => fileIndex === other.fileIndex),
    ({ line }) => line,
  );
  const records: GroupedRecord[] = [];
  for (const cells of recordsOf(file, startsRow)) {
    for (const { group } of byLine.get(cells.line) ?? []) records.push({ group, cells: cells.texts() });
  }
  const { names } = file.header;
  const candidates = [...names.keys()].filter((column) => names[column] !== '' && !usedColumns.includes(column));
  const telling = tellingColumns(records, candidates).map((column) => ({
    name: names[column],
    texts: textsIn(records, column),
  }));
  throw new Refusal(file.input.location, `${cause}. ${waysOut(telling, options.level === true)}`);
}

function waysOut(
  columns: ReadonlyArray<{ readonly name: string; readonly texts: string[] }>,
  isLevel: boolean,
): string {
  const total = columns.flatMap(({ texts }) => texts).find(looksLikeTotal);
  const caveat = total === undefined ? '' : ` (which counts twice if "${total}" holds the others)`;
  const last = `${isLevel ? '' : `--sum to add them up${caveat}, or `}--keep-last to take the last`;
  if (columns.length === 0) return `No column tells them apart, for --place or --where. Add ${last}`;

  const described = columns.map(
    ({ name, texts }) =>
      `${name} (${listed(
        texts.map((text) => `"${shortened(text, 40)}"`),
        4,
      )})`,
  );
  const apart = columns.map(({ name }) => typedFlag('--place', name)).join(' ');
  const oneKind = columns
    .map(({ name, texts }) => typedFlag('--where', `${name}=${texts.find(looksLikeTotal) ?? texts[0]}`))
    .join(' ');
  return `They differ in ${listed(described)}. Add ${apart} to keep them apart, ${oneKind} to keep one kind, ${last}`;
}
