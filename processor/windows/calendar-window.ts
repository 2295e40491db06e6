import { concat, defer, type OperatorFunction } from 'rxjs';
import { type Day, monthAround, type Span, weekAround } from '../../core/calendar.js';
import { ascendingDays } from './ascending-days.js';
import { emitEach } from './emit-each.js';

/** All there is for one day. Its arrival is also the watermark: no earlier day follows. */
export interface Dated {
  readonly day: Day;
}

/** How a window keeps its state. `add` changes the state in place. */
export interface Fold<Batch, State> {
  start(): State;
  add(state: State, batch: Batch): void;
}

export interface CalendarWindow<State> extends Span {
  /** Whether the stream has reached the window's last day. */
  readonly closed: boolean;
  readonly state: State;
}

/**
 * Folds days into back-to-back windows, and emits each as soon as its last day, or a later one, arrives.
 * On completion it emits the window still open, with `closed: false`. A window with no day is not emitted.
 *
 *     days     Fr Sa Su | Mo Tu .. .. | .. We (complete)
 *     emits          W1                    W2  W3, open
 */
function calendarWindow<Batch extends Dated, State>(
  spanAround: (day: Day) => Span,
  fold: Fold<Batch, State>,
): OperatorFunction<Batch, CalendarWindow<State>> {
  return (days) =>
    defer(() => {
      let open: (Span & { readonly state: State }) | undefined;

      const take = (closed: boolean): CalendarWindow<State>[] => {
        const taken = open ? [{ ...open, closed }] : [];
        open = undefined;
        return taken;
      };

      const advance = (batch: Batch): CalendarWindow<State>[] => {
        const passed = open && batch.day > open.lastDay ? take(true) : [];
        open ??= { ...spanAround(batch.day), state: fold.start() };
        fold.add(open.state, batch);
        return batch.day === open.lastDay ? [...passed, ...take(true)] : passed;
      };

      return concat(
        days.pipe(ascendingDays(), emitEach(advance)),
        defer(() => take(false)),
      );
    });
}

/** Folds days into weeks, Monday to Sunday. A week is emitted when it closes; an open last one on completion. */
export function weeklyWindow<Batch extends Dated, State>(
  fold: Fold<Batch, State>,
): OperatorFunction<Batch, CalendarWindow<State>> {
  return calendarWindow(weekAround, fold);
}

/** Folds days into calendar months. A month is emitted when it closes; an open last one on completion. */
export function monthlyWindow<Batch extends Dated, State>(
  fold: Fold<Batch, State>,
): OperatorFunction<Batch, CalendarWindow<State>> {
  return calendarWindow(monthAround, fold);
}

/** The fold that keeps a window's days as they came. */
export function collectDays<Batch>(): Fold<Batch, Batch[]> {
  return { start: () => [], add: (days, day) => days.push(day) };
}
