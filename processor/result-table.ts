import { filter, type OperatorFunction } from 'rxjs';
import { dateOf, monthOf, type Span } from '../core/calendar.js';
import { type DailyAverages, type Finding, type ResultRow, type TableWindow, WHOLE_EDITION } from '../core/result.js';

interface ClosableSpan extends Span {
  readonly closed: boolean;
}

/** Ties a table's name to the type of its rows. The sink stores table `x` in `_x`, by column name. */
export class ResultTable<Row extends ResultRow> {
  constructor(
    private readonly name: string,
    private readonly role: TableWindow['role'] = 'final',
  ) {}

  window({ period, closed }: Pick<TableWindow, 'period' | 'closed'>, rows: readonly Row[]): TableWindow<Row> {
    return { kind: 'window', table: this.name, period, closed, rows, role: this.role };
  }

  week({ firstDay, closed }: ClosableSpan, rows: readonly Row[]): TableWindow<Row> {
    return this.window({ period: dateOf(firstDay), closed }, rows);
  }

  month({ firstDay, closed }: ClosableSpan, rows: readonly Row[]): TableWindow<Row> {
    return this.window({ period: monthOf(firstDay), closed }, rows);
  }

  edition(rows: readonly Row[]): TableWindow<Row> {
    return this.window({ period: WHOLE_EDITION, closed: true }, rows);
  }

  /** Picks this table's windows out of a stream of findings. */
  select(): OperatorFunction<Finding, TableWindow<Row>> {
    return filter((finding): finding is TableWindow<Row> => finding.kind === 'window' && finding.table === this.name);
  }
}

/** Picks the days of `moving_average` out of a stream of findings. */
export function selectDaily(): OperatorFunction<Finding, DailyAverages> {
  return filter((finding): finding is DailyAverages => finding.kind === 'daily');
}
