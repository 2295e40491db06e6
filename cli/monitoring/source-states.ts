import { entryOf } from '../../core/collections.js';
import type { Outcome } from '../../core/outcome.js';

/** Times are in milliseconds since 1970. */
export interface SourceState {
  checkedAt?: number;
  editionAt?: number;
  lastDate?: string | null;
  refusals: number;
  /** Its latest edition could not be had, or was refused or abandoned. */
  isFailing: boolean;
}

/** Stands for the inputs whose source could not be told. */
export const UNKNOWN_SOURCE = '';

/** What a running command knows of each source's health. */
export class SourceStates {
  readonly bySource = new Map<string, SourceState>();
  /** Undefined where no watch runs. */
  isWatchFailing: boolean | undefined;

  readonly noteWatch = (isFailing: boolean): void => {
    this.isWatchFailing = isFailing;
  };

  readonly noteCheck = (source: string): void => {
    this.stateOf(source).checkedAt = Date.now();
  };

  noteEdition(source: string, lastDate: string | null, editionAt = Date.now()): void {
    Object.assign(this.stateOf(source), { editionAt, lastDate });
  }

  noteSuccess(source: string): void {
    this.stateOf(source).isFailing = false;
    // Nothing says which source a refused input was meant for, so any success clears that failure too.
    const unknown = this.bySource.get(UNKNOWN_SOURCE);
    if (unknown) unknown.isFailing = false;
  }

  noteOutcome(outcome: Outcome): void {
    if (outcome.kind === 'loaded') this.noteEdition(outcome.source, outcome.lastDate);
    if (outcome.kind === 'loaded' || outcome.kind === 'unchanged') {
      this.noteSuccess(outcome.source);
      return;
    }
    const state = this.stateOf(outcome.source ?? UNKNOWN_SOURCE);
    state.refusals++;
    state.isFailing = true;
  }

  /** Starts from what the database holds, so that a restart does not hide a stale source. */
  recall(editions: ReadonlyArray<{ source: string; lastDate: string | null; loadedAt: string }>): void {
    for (const { source, lastDate, loadedAt } of editions) this.noteEdition(source, lastDate, Date.parse(loadedAt));
  }

  private stateOf(source: string): SourceState {
    return entryOf(this.bySource, source, () => ({ refusals: 0, isFailing: false }));
  }
}
