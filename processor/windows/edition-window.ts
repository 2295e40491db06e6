import { defer, type OperatorFunction, reduce } from 'rxjs';
import type { Fold } from './calendar-window.js';

/** Folds everything, and emits the state once, on completion. */
export function editionWindow<Batch, State>(fold: Fold<Batch, State>): OperatorFunction<Batch, State> {
  return (batches) =>
    defer(() =>
      batches.pipe(
        reduce((state, batch) => {
          fold.add(state, batch);
          return state;
        }, fold.start()),
      ),
    );
}
