import { filter, type OperatorFunction } from 'rxjs';
import { dateOf, monthOf, type Span } from '../core/calendar.js';
import { type DailyAverages, type Finding, type TableWindow, WHOLE_EDITION } from '../core/result.js';
import type { Columns, RowOf, TableDeclaration } from '../core/table.js';

type Period = Pick<TableWindow, 'period' | 'closed'>;
type ClosableSpan = Span & Pick<Period, 'closed'>;

/** Makes a field that is no column an error. By itself, TypeScript lets surplus fields through. */
type Exactly<Row, Declared> = Row & Record<Exclude<keyof Row, keyof Declared>, never>;

/** A declared table, with the functions that make its windows. `role` is `intermediate` for one that is not stored. */
export function resultTable<const Declared extends Columns>(
  declaration: TableDeclaration<Declared> & { readonly key: readonly NoInfer<keyof Declared & string>[] },
  role: TableWindow['role'] = 'final',
) {
  type Row = RowOf<Declared>;
  const table = declaration.name;
  const windowBy =
    <When>(periodOf: (when: When) => Period) =>
    <Given extends Row>(when: When, rows: readonly Exactly<Given, Declared>[]): TableWindow => {
      const { period, closed } = periodOf(when);
      return { kind: 'window', table, period, closed, rows, role };
    };
  const window = windowBy((period: Period) => period);
  return {
    ...declaration,
    window,
    week: windowBy(({ firstDay, closed }: ClosableSpan) => ({ period: dateOf(firstDay), closed })),
    month: windowBy(({ firstDay, closed }: ClosableSpan) => ({ period: monthOf(firstDay), closed })),
    edition: <Given extends Row>(rows: readonly Exactly<Given, Declared>[]): TableWindow =>
      window({ period: WHOLE_EDITION, closed: true }, rows),
    /** Picks this table's windows out of a stream of findings. */
    select: (): OperatorFunction<Finding, TableWindow<Row>> =>
      filter((finding): finding is TableWindow<Row> => finding.kind === 'window' && finding.table === table),
  };
}

/** The type of a table's rows. */
export type RowIn<Table extends { readonly columns: Columns }> = RowOf<Table['columns']>;

/** Picks the days of `moving_average` out of a stream of findings. */
export function selectDaily(): OperatorFunction<Finding, DailyAverages> {
  return filter((finding): finding is DailyAverages => finding.kind === 'daily');
}
