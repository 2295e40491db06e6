import { dateOf } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import { counted, grouped, listed, shortened, typedFlag } from '../../core/wording.js';
import type { RecognisedFile } from '../interpreting/recognise.js';
import { rowShapeOf } from '../interpreting/row-shape.js';
import { recordsOf } from '../interpreting/survey-file.js';
import {
  distinctIn,
  type GroupedRecord,
  looksLikeTotal,
  tellingColumns,
  textsIn,
} from '../interpreting/telling-columns.js';
import type { Plan } from '../layouts/layout.js';
import { Refusal } from '../refusal.js';
import type { Conflicts } from './conflicts.js';
import type { Reading } from './read-rows.js';

const FEWEST_REFUSED = 5;
const MAX_CONFLICT_PERCENT = 1;

/** The columns in which rows of one place and date differ. */
interface Differences {
  readonly columns: ReadonlyArray<{ readonly name: string; readonly texts: readonly string[] }>;
  /** No two rows that agree in them conflict. */
  readonly areEnough: boolean;
}

/** Many rows for one place and date mean that the file has a dimension that the options do not mention. */
export function refuseIfConflicting({ files, rows, draft: { options } }: Reading, { count, samples }: Conflicts): void {
  const areMany = count >= FEWEST_REFUSED && count * 100 > rows.added * MAX_CONFLICT_PERCENT;
  if (!files[0].layout.isOwn || options.keepLast || !(areMany || (options.strict && count > 0))) return;

  const [{ day, key, rows: example }] = samples;
  const [one, other] = [example[0], example.find(({ value }) => value !== example[0].value) ?? example[1]].map(
    ({ line }) => rows.locate(line),
  );
  const { fileIndex } = other;
  const lines =
    one.fileIndex === fileIndex
      ? `lines ${one.line} and ${other.line}`
      : `line ${other.line}, and line ${one.line} of ${one.file},`;
  const cause =
    `${grouped(count)} of ${counted(rows.added, 'row')} ${count === 1 ? 'has' : 'have'} another value than a row of ` +
    `the same place and date${areMany ? '' : ', and --strict allows none'}: ` +
    `${lines} are both ${rows.keys[key].place} on ${dateOf(day)}`;

  const sampled = samples
    .flatMap((sample, group) => sample.rows.map(({ line }) => ({ group, ...rows.locate(line) })))
    .filter((row) => row.fileIndex === fileIndex);
  const differences = differencesIn(files[fileIndex], files[fileIndex].plan, sampled);
  throw new Refusal(files[fileIndex].input.location, `${cause}. ${waysOut(differences, options.level === true)}`);
}

/** Only the numbers of the rows were kept, so their other cells are read again. */
function differencesIn(
  file: RecognisedFile,
  plan: Plan,
  sampled: ReadonlyArray<{ readonly group: number; readonly line: number }>,
): Differences {
  const { usedColumns, startsRow } = rowShapeOf(file, plan, []);
  const byLine = groupBy(sampled, ({ line }) => line);
  const records: GroupedRecord[] = [];
  for (const cells of recordsOf(file, startsRow)) {
    const rows = byLine.get(cells.line);
    if (!rows) continue;
    const texts = cells.texts();
    for (const { group } of rows) records.push({ group, cells: texts });
  }
  const { names } = file.header;
  const telling = tellingColumns(
    records,
    [...names.keys()].filter((column) => names[column] !== '' && !usedColumns.includes(column)),
  );
  return {
    columns: telling.map((column) => ({ name: names[column], texts: textsIn(records, column) })),
    areEnough: distinctIn(records, telling) === distinctIn(records, [...telling, ...usedColumns]),
  };
}

function waysOut({ columns, areEnough }: Differences, isLevel: boolean): string {
  const total = columns.flatMap(({ texts }) => texts).find(looksLikeTotal);
  const caveat = total === undefined ? '' : ` (which counts twice if "${total}" holds the others)`;
  const merge = `${isLevel ? '' : `--sum to add them up${caveat}, or `}--keep-last to take the last`;
  if (columns.length === 0) return `No column tells them apart, for --place or --where. Add ${merge}`;

  const quoted = (text: string): string => `"${shortened(text, 40)}"`;
  const described = listed(columns.map(({ name, texts }) => `${name} (${listed(texts.map(quoted), 3)})`));
  if (!areEnough)
    return `Some differ in ${described}, but others in nothing that --place or --where could use. Add ${merge}`;

  const apart = columns.map(({ name }) => typedFlag('--place', name));
  const oneKind = columns.map(({ name, texts }) =>
    typedFlag('--where', `${name}=${texts.find(looksLikeTotal) ?? texts[0]}`),
  );
  return `They differ in ${described}. Add ${apart.join(' ')} to keep them apart, ${oneKind.join(' ')} to keep one kind, ${merge}`;
}
