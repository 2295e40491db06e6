import { shortened } from '../../core/wording.js';
import type { InputFile } from '../fetching/input-file.js';
import { LAYOUTS } from '../layouts/registry.js';
import { UnknownLayout } from '../refusal.js';
import type { ColumnNames, Header } from '../scanning/header.js';
import { looksNumeric } from '../scanning/numbers.js';
import type { Table } from './survey-file.js';

const OWN_SOURCE_HINT =
  'To load it as your own source, add --source NAME --date COLUMN --place COLUMN --value COLUMN; replay --dry-run suggests them';
const ENCODING_HINT = 'Its header is not UTF-8: name its encoding, such as shift_jis or windows-1251, with --encoding';

/** A file of no built-in layout, with the table that it most likely holds. */
export class UnknownTable extends UnknownLayout {
  constructor(
    readonly table: Table,
    cause: string,
  ) {
    super(table.input.location, cause);
  }
}

export function lackedBy(header: Header, columns: readonly ColumnNames[]): string[] {
  return columns.filter((spellings) => header.find(spellings) === undefined).map(([usual]) => usual);
}

/** The refusal of a file that lacks columns that the user named. `tried` has a table for each possible header. */
export function lackingColumns(
  input: InputFile,
  tried: readonly Table[],
  columns: readonly ColumnNames[],
): UnknownLayout {
  if (isEmpty(tried)) return new UnknownLayout(input.location, 'the file is empty');
  const { table, lacking } = nearest(tried, [{ columns }]);
  const what =
    lacking.length > 0
      ? `no column named ${lacking.map((name) => `"${name}"`).join(' or ')}`
      : 'no columns of values for --wide. Without --date, their headers must be dates';
  return new UnknownLayout(input.location, `it has ${what}. ${describeColumns(table)}`);
}

/** The refusal of a file that no built-in layout accepts. */
export function unknownLayout(input: InputFile, tried: readonly Table[]): UnknownLayout {
  if (isEmpty(tried)) return new UnknownLayout(input.location, 'the file is empty');
  const { table, lacking, layout } = nearest(
    tried,
    LAYOUTS.filter(({ refusal }) => !refusal),
  );
  const difference = lacking.length > 0 ? `it lacks ${lacking.join(', ')}` : 'its other columns do not fit';
  const cause = `unknown layout. The nearest is ${layout.source}, but ${difference}. ${describeColumns(table)}`;
  return new UnknownTable(table, `${cause}. ${OWN_SOURCE_HINT}`);
}

function isEmpty(tried: readonly Table[]): boolean {
  return tried.every(({ header }) => header.namedWidth === 0);
}

function nearest<Wanted extends { readonly columns: readonly ColumnNames[] }>(
  tried: readonly Table[],
  layouts: readonly Wanted[],
): { table: Table; layout: Wanted; lacking: string[] } {
  // A data row can have a column's name in it, such as "cases", but it has numbers too.
  const usual = firstOfUsualWidth(tried);
  const headers = tried.filter((table) => table === usual || !table.header.names.some(looksNumeric));
  const matches = headers.flatMap((table) =>
    layouts.map((layout) => {
      const lacking = lackedBy(table.header, layout.columns);
      const found = layout.columns.length - lacking.length;
      return { table, layout, lacking, found, share: found / (layout.columns.length || 1) };
    }),
  );
  const [best] = matches.sort((a, b) => b.share - a.share || b.found - a.found);
  return best.found > 0 ? best : { ...best, table: usual };
}

function describeColumns({ header, isHeaderUtf8, sheet }: Table): string {
  const columns = `${sheet === undefined ? 'Its columns' : `The columns of its sheet "${sheet}"`} are: ${shortened(header.names.filter(Boolean).join(', '), 600)}`;
  return isHeaderUtf8 ? columns : `${columns}. ${ENCODING_HINT}`;
}

/** Skips titles, which are narrower than the table. */
function firstOfUsualWidth(tried: readonly Table[]): Table {
  const widthOf = ({ header }: Table): number => header.names.filter(Boolean).length;
  const widths = tried.map(widthOf).filter((width) => width > 1);
  const usual = widths.sort((a, b) => a - b)[widths.length >> 1] ?? 1;
  return tried.find((table) => widthOf(table) >= usual) ?? tried[0];
}
