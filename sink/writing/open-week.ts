import { type Day, weekAround } from '../../core/calendar.js';
import type { DailyAverages, DailyRanks } from '../../core/result.js';
import { withRoom } from '../../core/typed-arrays.js';
import { AVERAGES_AT, FIGURES_PER_WEEK, INCREASES_AT } from '../schema/week-row.js';
import type { PackedWeek } from './packed-result.js';

/** Gathers the days of one edition into a row for each place and week. */
export class OpenWeek {
  /** How many places have reported this week. */
  rows = 0;
  private monday: Day = Number.NaN;
  private places = new Int32Array(0);
  private figures = new Float64Array(0);
  private ranks: number[] = [];
  private rowOfPlace = new Int32Array(0);

  /** Whether a day belongs to a later week than the rows gathered. */
  endsBefore(day: Day): boolean {
    return this.rows > 0 && day >= this.monday + 7;
  }

  add({ day, places, values, averages, increases }: DailyAverages): void {
    if (this.rows === 0) this.monday = weekAround(day).firstDay;
    const weekday = day - this.monday;
    for (let index = 0; index < places.length; index++) {
      const at = this.rowOf(places[index]) * FIGURES_PER_WEEK + weekday;
      this.figures[at] = values[index];
      this.figures[at + AVERAGES_AT] = averages[index];
      this.figures[at + INCREASES_AT] = increases[index];
    }
  }

  /** Of the day that was added last. */
  addRanks({ day, places, ranks }: DailyRanks): void {
    for (let at = 0; at < places.length; at++) this.ranks.push(day - this.monday, places[at], ranks[at]);
  }

  /** The days so far. */
  preview(role: PackedWeek['role'] = 'provisional'): PackedWeek {
    const { monday, rows } = this;
    const [places, figures] = [this.places.slice(0, rows), this.figures.slice(0, rows * FIGURES_PER_WEEK)];
    return { kind: 'week', monday, places, figures, ranks: new Int32Array(this.ranks), role };
  }

  close(): PackedWeek {
    const week = this.preview('final');
    this.figures.fill(Number.NaN, 0, week.figures.length);
    for (let row = 0; row < this.rows; row++) this.rowOfPlace[this.places[row]] = -1;
    this.rows = 0;
    this.ranks = [];
    return week;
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
