import type { Day } from '../../core/calendar.js';
import type { EditionHeader } from '../../core/edition.js';
import type { RowBatch, RowKey } from '../../core/event.js';
import type { Finding } from '../../core/result.js';
import { type Analysis, applicable, type DayRows } from '../analysis.js';
import { Stepper } from './stepper.js';

/** The by-place analyses of one partition of one edition. */
export class PartitionRun {
  private readonly keys: RowKey[] = [];
  private readonly analyses: Stepper<DayRows, Finding>;
  private waiting: RowBatch | undefined;

  constructor(
    private readonly header: EditionHeader,
    analyses: readonly Analysis[],
  ) {
    const context = { header, keys: this.keys };
    this.analyses = new Stepper((days) =>
      applicable(analyses, header).flatMap((analysis) => analysis.byPlace?.(days, context) ?? []),
    );
  }

  /** Rows wait for their watermark, which alone moves the windows. */
  hold(batch: RowBatch): void {
    for (let key = this.keys.length; key < batch.dictionary.length; key++) this.keys.push(batch.dictionary[key]);
    this.waiting = batch;
  }

  closeDay(day: Day): Finding[] {
    const places = this.waiting?.keys ?? new Int32Array(0);
    const measures = this.waiting?.measures ?? [];
    this.waiting = undefined;
    const column = (index: number): Float64Array => measures[index] ?? new Float64Array(places.length).fill(Number.NaN);
    const measure = (name: string): Float64Array => column(this.header.measures.indexOf(name));
    return this.analyses.next({ day, places, values: column(0), measure });
  }

  end(): Finding[] {
    const undated = this.waiting ? this.closeDay(Number.NaN) : [];
    return [...undated, ...this.analyses.complete()];
  }
}
