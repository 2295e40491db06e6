import type { InputFile } from '../fetching/input-file.js';
import type { Layout } from '../layouts/layout.js';
import { ownLayout } from '../layouts/own.js';
import { LAYOUTS } from '../layouts/registry.js';
import type { ProducerOptions } from '../options/input-options.js';
import { Refusal } from '../refusal.js';
import { couldBeDateOrWeek } from '../scanning/dates.js';
import { type ColumnNames, spellingsOf } from '../scanning/header.js';
import { readWeek } from '../scanning/weeks.js';
import type { Scratch } from '../scratch.js';
import { lackedBy, lackingColumns, unknownLayout } from './mismatch.js';
import { searchTables } from './search-tables.js';
import type { Table } from './survey-file.js';

export interface RecognisedFile extends Table {
  readonly source: string;
  /** Its layout has several sources, and neither its name nor the options say which it is. */
  readonly isSourceAssumed: boolean;
  readonly layout: Layout;
}

/** Finds a file's delimiter, header and layout: the first row, under any delimiter, that some layout accepts. */
export async function recognise(input: InputFile, options: ProducerOptions, scratch: Scratch): Promise<RecognisedFile> {
  const own = ownLayout(options);
  const layoutOf = ({ header }: Table): Layout | undefined =>
    (own ? [own] : LAYOUTS).find(
      (one) => lackedBy(header, one.columns).length === 0 && (one.accepts?.(header) ?? true),
    );
  const search = { ...options, columns: own?.columns ?? [] };
  const { table, tried } = await searchTables(input, search, (one) => layoutOf(one) !== undefined, scratch);
  const layout = table && layoutOf(table);
  if (!table || !layout) throw own ? lackingColumns(input, tried, own.columns) : unknownLayout(input, tried);
  refuseIfHeaderIsData(table, options);
  const source = layout.sourceOf ? (options.source ?? layout.sourceOf(input.name)) : layout.source;
  return { ...table, layout, source: source ?? layout.source, isSourceAssumed: source === undefined };
}

/** Finds the table that has these columns, in a file that is no source. */
export async function findTable(
  input: InputFile,
  columns: readonly ColumnNames[],
  encoding: string | undefined,
  scratch: Scratch,
): Promise<Table> {
  const hasColumns = ({ header }: Table): boolean => lackedBy(header, columns).length === 0;
  const { table, tried } = await searchTables(input, { columns, encoding }, hasColumns, scratch);
  if (!table) throw lackingColumns(input, tried, columns);
  return table;
}

/** Positions fit any row that is wide enough, so a first row of data would be lost as the header. */
function refuseIfHeaderIsData({ header, input }: Table, { date, week }: ProducerOptions): void {
  const column = date ?? week;
  const name = column === undefined ? undefined : header.names[header.column(spellingsOf(column))];
  if (name === undefined || name === column || !(couldBeDateOrWeek(name) || (week && readWeek(name)))) return;
  const cause = `its column of dates starts with "${name}", which is no header. If the file has none, add --headerless`;
  throw new Refusal(`${input.location}, line ${header.line}`, cause);
}
