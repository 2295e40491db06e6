import { stepsOf } from '../../core/series.js';
import type { SourceSummary } from '../api-types.js';
import { formatDay, formatNumber } from './format.js';

/** Under this many in both of two weeks, chance alone moves a count by a large percentage. */
export const SMALL_COUNT = 50;

/** What a source's values are, and how the page words them. */
export class Measure {
  readonly isWeekly: boolean;
  readonly isLevel: boolean;
  readonly step: 'day' | 'week';
  readonly stepDays: number;
  /** Empty where a source does not say. */
  readonly unit: string;

  constructor({ cadence, is_level, unit }: SourceSummary, isPerHead = false) {
    this.isWeekly = cadence === 'weekly';
    this.isLevel = is_level === 1;
    this.step = this.isWeekly ? 'week' : 'day';
    this.stepDays = stepsOf({ cadence }).days;
    this.unit = `${unit ?? ''}${isPerHead ? ' per 100,000 people' : ''}`.trim();
  }

  /** "Weekly admissions". */
  get title(): string {
    const noun = this.unit === '' || this.unit.startsWith('per ') ? `values ${this.unit}`.trim() : this.unit;
    return `${this.isWeekly ? 'Weekly' : 'Daily'} ${noun}`;
  }

  /** "admissions a week". A level, such as a rate, is no amount per week, and keeps its own unit. */
  get rate(): string {
    return this.isLevel ? this.unit || 'level' : `${this.unit || 'reported'} a ${this.step}`;
  }

  amount(value: number | null): string {
    return `${formatNumber(value)} ${this.unit}`.trim();
  }

  /** Formats an estimate of a reported figure, as a whole number if that is one: there is no tenth of a case. */
  expected(estimate: number | null, reported: number | null): string {
    if (estimate === null) return '–';
    return formatNumber(!this.isLevel && Number.isInteger(reported) ? Math.round(estimate) : estimate);
  }

  /** The figure that a curve follows: a week's own value, or the average that evens out the days of the week. */
  curveValue(row: { readonly value: number; readonly average: number }): number {
    return this.isWeekly ? row.value : row.average;
  }

  /** "3 May 2025", or "week ending 3 May 2025". */
  period(date: string): string {
    return this.isWeekly ? this.week(date) : formatDay(date);
  }

  /** ISO and MMWR weeks are dated by their last day. Any other weekday may as well be a week's first. */
  week(date: string): string {
    if (!this.isWeekly) return `7 days to ${formatDay(date)}`;
    return `week ${[0, 6].includes(new Date(date).getUTCDay()) ? 'ending' : 'of'} ${formatDay(date)}`;
  }

  isSmall(...weekValues: readonly number[]): boolean {
    return !this.isLevel && weekValues.every((value) => Math.abs(value) < SMALL_COUNT);
  }
}
