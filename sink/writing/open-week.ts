import { type Day, weekAround } from '../../core/calendar.js';
import type { DailyAverages, DailyRanks } from '../../core/result.js';
import { withRoom } from '../../core/typed-arrays.js';
import { AVERAGES_AT, FIGURES_PER_WEEK, INCREASES_AT } from '../schema/week-row.js';
import type { PackedResult, PackedWeek } from './packed-result.js';

/**
 * A week is stored once it is whole. In a slow replay its days so far are stored ahead of that, as a preview. That costs a
 * second write of each row, so it is done only after a delay that grows with the number of places.
 */
const PREVIEW_WAIT_MS = 50;
const PREVIEW_WAIT_MS_PER_PLACE = 0.05;

/** Gathers the days of one edition into a row for each place and week. */
export class OpenWeek {
  /** When the oldest day that has not gone to the sink was added. */
  unsentSince: number | undefined;
  /** How many places have reported this week. */
  private rows = 0;
  private monday: Day = Number.NaN;
  private places = new Int32Array(0);
  private figures = new Float64Array(0);
  private ranks: number[] = [];
  private rowOfPlace = new Int32Array(0);

  constructor(private readonly address: Pick<PackedResult, 'edition' | 'source'>) {}

  /** Returns the week before, if this day starts a new one. */
  add({ day, places, values, averages, increases }: DailyAverages): PackedResult[] {
    const closed = day >= this.monday + 7 ? this.close() : [];
    this.unsentSince ??= performance.now();
    if (this.rows === 0) this.monday = weekAround(day).firstDay;
    const weekday = day - this.monday;
    for (let index = 0; index < places.length; index++) {
      const at = this.rowOf(places[index]) * FIGURES_PER_WEEK + weekday;
      this.figures[at] = values[index];
      this.figures[at + AVERAGES_AT] = averages[index];
      this.figures[at + INCREASES_AT] = increases[index];
    }
    return closed;
  }

  /** Of the day that was added last. */
  addRanks({ day, places, ranks }: DailyRanks): void {
    for (let at = 0; at < places.length; at++) this.ranks.push(day - this.monday, places[at], ranks[at]);
  }

  /** The days so far, if they have waited long enough. */
  preview(): PackedResult[] {
    const waitedMs = performance.now() - (this.unsentSince ?? Number.POSITIVE_INFINITY);
    return waitedMs < PREVIEW_WAIT_MS + this.rows * PREVIEW_WAIT_MS_PER_PLACE ? [] : [this.pack('provisional')];
  }

  close(): PackedResult[] {
    if (this.rows === 0) return [];
    const week = this.pack('final');
    this.figures.fill(Number.NaN, 0, this.rows * FIGURES_PER_WEEK);
    for (let row = 0; row < this.rows; row++) this.rowOfPlace[this.places[row]] = -1;
    this.rows = 0;
    this.ranks = [];
    return [week];
  }

  private pack(role: PackedWeek['role']): PackedResult {
    const { monday, rows } = this;
    const [places, figures] = [this.places.slice(0, rows), this.figures.slice(0, rows * FIGURES_PER_WEEK)];
    this.unsentSince = undefined;
    return { kind: 'week', monday, places, figures, ranks: new Int32Array(this.ranks), role, ...this.address };
  }

  private rowOf(place: number): number {
    if (place >= this.rowOfPlace.length) this.rowOfPlace = withRoom(this.rowOfPlace, place + 1, -1);
    if (this.rowOfPlace[place] >= 0) return this.rowOfPlace[place];
    if (this.rows === this.places.length) {
      this.places = withRoom(this.places, this.rows + 1);
      this.figures = withRoom(this.figures, this.places.length * FIGURES_PER_WEEK, Number.NaN);
    }
    this.places[this.rows] = place;
    this.rowOfPlace[place] = this.rows;
    return this.rows++;
  }
}
