import { groupBy } from '../../core/collections.js';
import { rowShapeOf } from '../interpreting/row-shape.js';
import { recordsOf } from '../interpreting/survey-file.js';
import { datePlanOf, plannedColumnsOf } from '../layouts/layout.js';
import type { ConflictGroup } from '../ordering/conflicts.js';
import type { Reading } from '../ordering/read-rows.js';
import { type Column, columnOf, roughDay } from './columns.js';

/** How the rows of one place and date differ. */
export interface Differences {
  /** A few columns that between them tell the rows apart, as far as any do. */
  readonly columns: readonly Column[];
  /** One of those, if it says when each row was published or reported. */
  readonly version: Column | undefined;
  /** The later rows are much smaller than the earlier: they add to them, and do not replace them. */
  readonly areIncrements: boolean;
  /** No two rows that agree in the columns conflict. */
  readonly areEnough: boolean;
}

/** Only the numbers of the sampled rows were kept, so their other cells are read again, from one of the files. */
export function differencesAmong(
  { files, rows }: Reading,
  samples: readonly ConflictGroup[],
  fileIndex: number,
): Differences {
  const file = files[fileIndex];
  const sampled = samples.flatMap(({ rows: own }, group) =>
    own.map(({ line, value }) => ({ group, value, ...rows.locate(line) })),
  );
  const byLine = groupBy(
    sampled.filter((row) => row.fileIndex === fileIndex),
    ({ line }) => line,
  );
  const records: Array<{ group: number; value: number; cells: string[] }> = [];
  for (const cells of recordsOf(file, rowShapeOf(file, file.plan, []).startsRow)) {
    for (const row of byLine.get(cells.line) ?? []) records.push({ ...row, cells: cells.texts() });
    if (byLine.delete(cells.line) && byLine.size === 0) break;
  }
  /** How many of the records differ from the others of their place and date, in these columns. */
  const distinctIn = (columns: readonly number[]): number =>
    new Set(records.map(({ group, cells }) => [group, ...columns.map((column) => cells[column])].join('\0'))).size;
  const cellsAt = (index: number): string[] => records.map(({ cells }) => cells[index] ?? '');

  const { keys, values } = plannedColumnsOf(file.plan);
  const { date, week } = datePlanOf(file.plan);
  // Nothing is published much before its own date, or without one.
  const days = cellsAt(date ?? week ?? -1).map(roughDay);
  const isVersion = ({ kind, index }: Column): boolean =>
    kind === 'dates' &&
    cellsAt(index).filter((text, row) => roughDay(text) >= days[row] - 7).length > 0.9 * days.length;
  // Words are preferred to numbers, which may be further measures, and few texts to many, which may be serial numbers.
  const rankOf = (column: Column): number => (isVersion(column) ? 0 : column.kind === 'whole numbers' ? 2 : 1);
  const candidates = file.header.names
    .map((name, index) => columnOf(name, index, cellsAt(index)))
    .filter(({ name, index, kind }) => name !== '' && kind !== 'decimals' && ![...keys, ...values].includes(index))
    .map((column) => ({ column, rank: rankOf(column) }))
    .sort((one, other) => one.rank - other.rank || one.column.texts.length - other.column.texts.length)
    .map(({ column }) => column);

  // Starting from the least likely, a candidate is dropped if the others tell the rows apart just as well.
  let chosen = candidates.map(({ index }) => index);
  const distinct = distinctIn(chosen);
  for (const index of chosen.toReversed()) {
    const others = chosen.filter((other) => other !== index);
    if (distinctIn(others) === distinct) chosen = others;
  }
  const columns = candidates
    .filter(({ index }) => chosen.includes(index))
    .sort((one, other) => one.index - other.index);
  const version = columns.find(isVersion);
  const series = groupBy(records, ({ group, cells }) =>
    [group, ...columns.map((one) => one !== version && cells[one.index])].join('\0'),
  );
  const falling = [...series.values()].filter((own) => {
    const inOrder = own
      .map(({ cells, value }) => [roughDay(cells[version?.index ?? -1] ?? ''), value])
      .sort(([one], [other]) => one - other);
    return inOrder[inOrder.length - 1][1] < inOrder[0][1] / 2;
  });
  return {
    columns,
    version,
    areIncrements: falling.length * 3 > series.size,
    areEnough: distinct === distinctIn([...chosen, ...values]),
  };
}
