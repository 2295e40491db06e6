import { concat, defer, filter, map, type Observable, of, type Subject } from 'rxjs';
import { dateOf } from '../../core/calendar.js';
import { Failure, messageOf } from '../../core/failure.js';
import { type TableWindow, wholeEditionWindow } from '../../core/result.js';
import { seriesOf } from '../../core/series.js';
import { shown, storedTableName, type UserTable } from '../../core/user-table.js';
import type { Analysis, DayRows, PartitionContext } from '../analysis.js';
import { collectDays, weeklyWindow } from '../windows/calendar-window.js';
import { rowReader, type StoredRow } from './row-reader.js';
import type { PlaceContext, UserAnalysis } from './types.js';

export interface LoadedAnalysis {
  readonly declared: UserTable;
  readonly code: UserAnalysis;
  readonly rx: PlaceContext['rx'];
}

export class AnalysisFailure extends Failure {}

/** Names the analysis's file and, if the error was thrown there, the line. */
export function analysisFailure(origin: string, where: string, error: unknown): AnalysisFailure {
  const frames = (error instanceof Error && error.stack) || '';
  const name = encodeURI(origin.replace(/.*[\\/]/, ''));
  const line = /^(?:\?\w+)?:(\d+)/.exec(frames.split(name)[1] ?? '')?.[1];
  const cause = error instanceof Error || typeof error === 'string' ? messageOf(error) : `it threw ${shown(error)}`;
  return new AnalysisFailure(`${origin}${line ? `, line ${line}` : ''}: ${where && `${where}: `}${cause}`);
}

const NOT_SYNCHRONOUS = 'it must emit synchronously, and end when its values do: no timers or promises';

interface Pipe {
  readonly values: Subject<{ date: string; value: number }>;
  isDone: boolean;
}

/** Runs a pipe for each place of one partition, and gathers what they emit. */
class PlacePipes {
  private readonly pipes: Pipe[] = [];
  private readonly readRow: ReturnType<typeof rowReader>;
  /** Gathers the rows during a step. It is undefined between steps, when only a timer or a promise could emit one. */
  private output: StoredRow[] | undefined;
  private failure: AnalysisFailure | undefined;

  constructor(
    private readonly analysis: LoadedAnalysis,
    private readonly context: PartitionContext,
  ) {
    this.readRow = rowReader(analysis.declared);
  }

  /** Place by place, which is much faster than day by day: a pipe's many objects stay in the CPU's cache. */
  advance(days: readonly DayRows[]): StoredRow[] {
    const dates = days.map(({ day }) => dateOf(day));
    const grid = new Float64Array(this.context.keys.length * days.length).fill(Number.NaN);
    days.forEach(({ places, values }, at) => {
      for (let row = 0; row < places.length; row++) grid[places[row] * days.length + at] = values[row];
    });
    return this.step((key) => {
      for (let at = 0; at < days.length; at++) {
        const value = grid[key * days.length + at];
        if (!Number.isNaN(value)) (this.pipes[key] ?? this.open(key)).values.next({ date: dates[at], value });
      }
    });
  }

  complete(): StoredRow[] {
    return this.step((key) => {
      this.pipes[key]?.values.complete();
      if (this.pipes[key]?.isDone === false) throw new Error(NOT_SYNCHRONOUS);
    });
  }

  /** Does the work for each place in turn, and returns the rows that were emitted meanwhile. */
  private step(work: (key: number) => void): StoredRow[] {
    const { config } = this.analysis.rx;
    const [output, setting]: [StoredRow[], boolean] = [[], config.useDeprecatedSynchronousErrorHandling];
    this.output = output;
    // Without this, RxJS rethrows the error of a user's own `subscribe` callback from a timer, which ends the process.
    config.useDeprecatedSynchronousErrorHandling = true;
    for (let key = 0; key < this.context.keys.length && !this.failure; key++) {
      try {
        work(key);
      } catch (error) {
        this.fail(key, error);
      }
    }
    config.useDeprecatedSynchronousErrorHandling = setting;
    this.output = undefined;
    if (this.failure) throw this.failure;
    return output;
  }

  private open(key: number): Pipe {
    const { code, rx } = this.analysis;
    const { place } = this.context.keys[key];
    const pipe: Pipe = { values: new rx.Subject(), isDone: false };
    this.pipes[key] = pipe;
    const dates: string[] = [];
    let latest = '';
    const keep = (emitted: unknown): void => {
      if (!this.output) throw new Error(NOT_SYNCHRONOUS);
      const row = this.readRow(emitted, place);
      if (row.date > latest) latest = row.date;
      else if (dates.includes(row.date)) throw new Error(`it emitted two rows for ${row.date}`);
      dates.push(row.date);
      this.output.push(row);
    };
    rx.defer(() => {
      const rows: unknown = code.perPlace(pipe.values.asObservable(), {
        rx,
        place,
        series: seriesOf(this.context.header),
      });
      // An async function may also reject, which would end the process if nobody caught it.
      if (rows instanceof Promise) rows.catch(() => {});
      if (!rx.isObservable(rows))
        throw new Error(
          `perPlace must return an Observable${rows instanceof Promise ? ', so it cannot be async' : ''}`,
        );
      return rows;
    })
      .pipe(rx.map(keep))
      .subscribe({
        error: (error: unknown) => this.fail(key, error),
        complete: () => {
          pipe.isDone = true;
        },
      });
    return pipe;
  }

  private fail(key: number, error: unknown): void {
    this.failure ??= analysisFailure(this.analysis.declared.origin, `for ${this.context.keys[key].place}`, error);
  }
}

/**
 * Makes a user's analysis one like the built-in ones. A pipe may emit a row of any date at any time, so a window holds
 * the rows that were emitted during one week, whatever their own dates.
 */
export function perPlaceAnalysis(analysis: LoadedAnalysis): Analysis {
  const { declared, code } = analysis;
  const table = storedTableName(declared.table);
  const window = (period: string, rows: readonly StoredRow[]): TableWindow => ({
    ...wholeEditionWindow(table, rows),
    period,
  });
  const isWanted = ({ header }: PartitionContext): boolean => {
    try {
      return code.appliesTo === undefined || code.appliesTo(seriesOf(header));
    } catch (error) {
      throw analysisFailure(declared.origin, 'in appliesTo', error);
    }
  };
  const windows = (days: Observable<DayRows>, pipes: PlacePipes): Observable<TableWindow> =>
    concat(
      days.pipe(
        weeklyWindow(collectDays()),
        map(({ firstDay, state }) => window(dateOf(firstDay), pipes.advance(state))),
      ),
      defer(() => of(window('end', pipes.complete()))),
    ).pipe(filter(({ rows }) => rows.length > 0));
  return {
    byPlace: (days, context) =>
      defer(() => (isWanted(context) ? windows(days, new PlacePipes(analysis, context)) : [])),
  };
}
