import { filter, type OperatorFunction } from 'rxjs';
import { dateOf, monthOf, type Span } from '../core/calendar.js';
import {
  type DailyAverages,
  type Finding,
  type ResultRow,
  type TableWindow,
  wholeEditionWindow,
} from '../core/result.js';
import type { Columns, RowOf, TableDeclaration } from '../core/table.js';

type Period = Pick<TableWindow, 'period' | 'closed'>;
type ClosableSpan = Span & Pick<Period, 'closed'>;

/** Makes a field that is no column an error. By itself, TypeScript lets surplus fields through. */
type Exactly<Row, Declared> = Row & Record<Exclude<keyof Row, keyof Declared>, never>;

/** The functions that make a table's windows, and pick them out of a stream of findings. */
function windowsOf<Row extends ResultRow>(table: string, role: TableWindow['role']) {
  const windowBy =
    <When>(periodOf: (when: When) => Period) =>
    <Given extends Row>(when: When, rows: readonly Exactly<Given, Row>[]): TableWindow => {
      const { period, closed } = periodOf(when);
      return { kind: 'window', table, period, closed, rows, role };
    };
  return {
    window: windowBy((period: Period) => period),
    week: windowBy(({ firstDay, closed }: ClosableSpan) => ({ period: dateOf(firstDay), closed })),
    month: windowBy(({ firstDay, closed }: ClosableSpan) => ({ period: monthOf(firstDay), closed })),
    edition: <Given extends Row>(rows: readonly Exactly<Given, Row>[]): TableWindow => wholeEditionWindow(table, rows),
    select: (): OperatorFunction<Finding, TableWindow<Row>> =>
      filter((finding): finding is TableWindow<Row> => finding.kind === 'window' && finding.table === table),
  };
}

/** Declares a table that is stored. */
export function resultTable<const Declared extends Columns>(
  declaration: TableDeclaration<Declared> & { readonly key: readonly NoInfer<keyof Declared & string>[] },
) {
  return { ...declaration, ...windowsOf<RowOf<Declared>>(declaration.name, 'final') };
}

/** Rows that each partition hands to the stage across places. They are not stored, so they need only a type. */
export const intermediateTable = <Row extends ResultRow>(name: string) => windowsOf<Row>(name, 'intermediate');

/** The type of a table's rows. */
export type RowIn<Table extends { readonly columns: Columns }> = RowOf<Table['columns']>;

/** Picks the days of `moving_average` out of a stream of findings. */
export function selectDaily(): OperatorFunction<Finding, DailyAverages> {
  return filter((finding): finding is DailyAverages => finding.kind === 'daily');
}
