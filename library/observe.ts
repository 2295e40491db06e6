import { Observable } from 'rxjs';
import { dateOf } from '../core/calendar.js';
import { byCodePoint } from '../core/collections.js';
import { Failure } from '../core/failure.js';
import type { MergedResult, Place, ResultRow } from '../core/result.js';
import { Receipts } from '../pipeline/receipts.js';
import { replayInputs } from '../pipeline/replay-inputs.js';
import { type PipelineParts, runPipeline } from '../pipeline/run-pipeline.js';
import { inProcessTransport } from '../pipeline/transport.js';
import { AcrossPlacesStage } from '../processor/stages/across-places-stage.js';
import { type InputOptions, inputSettings } from '../producer/options/input-options.js';

/** The tables that need nothing but their own source's rows so far, and the columns that vary within a window. */
interface ObservedRows {
  moving_average: { place: string; value: number; average: number; increase_pct: number | null };
  top_increase: { rank: number; place: string; increase_pct: number };
  monthly_trend: { place: string; slope: number; days: number };
  trend_cluster: { method: string; place: string; slope: number; cluster: number };
  italy_weekly: { mean_recovered: number; mean_tests: number; days: number };
  women_forecast: { age: string; rank: number; region: string; forecast: number };
}

/** One table's rows for one window. `period` is its date, its week's Monday, or its month. */
export type ResultWindow = {
  [Table in keyof ObservedRows]: {
    readonly table: Table;
    readonly source: string;
    readonly period: string;
    readonly closed: boolean;
    readonly rows: readonly Readonly<ObservedRows[Table]>[];
  };
}[keyof ObservedRows];

const OBSERVED_WINDOWS = ['monthly_trend', 'trend_cluster', 'italy_weekly', 'women_forecast'];

const byPlace = (left: ResultRow, right: ResultRow): number => byCodePoint(String(left.place), String(right.place));

/** The outcome of an edition whose windows were all passed on. */
type Observed = { readonly kind: 'observed' };

/** Stands in for the sink: it passes windows on, and keeps nothing. */
function forwardTo(emit: (window: ResultWindow) => void, receipts: Receipts<Observed>): PipelineParts['takeResults'] {
  let places: Place[] = [];
  const forward = (result: MergedResult): void => {
    const { source } = result;
    if (result.kind === 'begin') places = [];
    else if (result.kind === 'places') places = places.concat(result.places);
    else if (result.kind === 'daily') {
      const rows = Array.from(result.places, (place, row) => ({
        place: places[place].name,
        value: result.values[row],
        average: result.averages[row],
        increase_pct: Number.isNaN(result.increases[row]) ? null : result.increases[row],
      }));
      emit({ table: 'moving_average', source, period: dateOf(result.day), closed: true, rows });
    } else if (result.kind === 'ranks') {
      const rows = result.places.map((place, at) => ({
        place: places[place].name,
        rank: result.ranks[at],
        increase_pct: result.increases[at],
      }));
      emit({ table: 'top_increase', source, period: dateOf(result.day), closed: true, rows });
    } else if (result.kind === 'window' && OBSERVED_WINDOWS.includes(result.table)) {
      const { table, period, closed } = result;
      const rows = table === 'monthly_trend' ? result.rows.toSorted(byPlace) : result.rows;
      emit({ table, source, period, closed, rows } as ResultWindow);
    } else if (result.kind === 'end' || result.kind === 'abort') {
      // The producer waits for each edition's outcome before it sends the next.
      receipts.deliver({ token: result.edition, outcome: { kind: 'observed' } });
    }
  };
  const stage = new AcrossPlacesStage();
  return (results, signal) => results.read(async (result) => stage.handle(result).forEach(forward), signal);
}

/**
 * Replays inputs for each subscriber, with no database, and emits every window as it closes.
 * A refused input is an error. Unsubscribing stops the replay.
 */
export function observe(inputs: string | readonly string[], options: InputOptions = {}): Observable<ResultWindow> {
  return new Observable((subscriber) => {
    const unsubscribed = new AbortController();
    const run = async (): Promise<void> => {
      const reporter = { notice: () => {}, progress: () => {} };
      const settings = inputSettings(options);
      const job = {
        ...settings,
        options: { ...settings.options, versions: 'newest' as const },
        inputs: [inputs].flat(),
        reporter,
        signal: unsubscribed.signal,
      };
      const receipts = new Receipts<Observed>();
      const parts = {
        transport: inProcessTransport(),
        receipts,
        takeResults: forwardTo((window) => subscriber.next(window), receipts),
        receiptIfCurrent: async () => undefined,
      };
      await runPipeline(parts, job, (producer, signal) =>
        replayInputs(producer, { ...job, signal }, (outcome) => {
          if (outcome.kind === 'refused') throw new Failure(outcome.reason);
        }),
      );
    };
    run().then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
    return () => unsubscribed.abort();
  });
}
