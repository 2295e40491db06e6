import type { Day } from '../../core/calendar.js';
import type { DaySorter } from './day-sorter.js';

/** Adds up each key's rows for as long as they stay on one day, so that millions of them reach the sorter as one. */
export class Subtotals {
  private readonly open: Array<{ day: Day; line: number; sum: number } | undefined> = [];
  private readonly value = new Float64Array(1);

  constructor(private readonly sorter: DaySorter) {}

  add(day: Day, key: number, line: number, measures: Float64Array): void {
    const subtotal = this.open[key];
    if (subtotal?.day === day) {
      subtotal.sum += measures[0];
    } else {
      this.pass(key);
      this.open[key] = { day, line, sum: measures[0] };
    }
  }

  close(): void {
    for (let key = 0; key < this.open.length; key++) this.pass(key);
    this.open.length = 0;
  }

  private pass(key: number): void {
    const subtotal = this.open[key];
    if (!subtotal) return;
    this.value[0] = subtotal.sum;
    this.sorter.add(subtotal.day, key, subtotal.line, this.value);
  }
}
