import type { Database } from 'better-sqlite3';
import { type Day, dateOf, dayOf, weekAround } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import type { PlaceWeeks } from '../../core/derivation.js';
import type { EditionHeader } from '../../core/edition.js';
import { withRoom } from '../../core/typed-arrays.js';
import { prepared } from '../prepared.js';
import { AVERAGES_AT, FIGURES_PER_WEEK } from '../schema/week-row.js';
import type { PackedWeek } from './packed-result.js';

/** The latest week, and five years before it. */
const WEEKS = 261;
const NEVER = -(2 ** 30);

/**
 * Works out `incidence.week_value` for the weekday on which an edition ends, as its weeks go by. Reading those back from
 * the view would take half as long as the whole replay, so that is done only for the places that end on an earlier day.
 */
export class TrailingWeeks {
  /** By the weeks before the edition's last, and then by the edition's own number for a place. */
  private readonly sums: Float64Array[] = [];
  private lastDays = new Int32Array(0);
  /** Each place's seven latest values, by weekday. */
  private latest = new Float64Array(0);
  private readonly fromView = new Map<string, Float64Array>();

  constructor(
    private readonly db: Database,
    private readonly header: EditionHeader,
  ) {}

  /** `count` is how many places have been named. */
  add({ monday, places, figures }: PackedWeek, count: number): void {
    const { firstDay, lastDay, cadence, isLevel } = this.header;
    const end = weekAround(lastDay ?? monday).firstDay;
    const [back, weekday] = [(end - monday) / 7, (lastDay ?? monday) - end];
    const isKept = back < WEEKS && (cadence === 'weekly' || monday + weekday >= (firstDay ?? monday) + 6);
    const sums = new Float64Array(isKept ? count : 0).fill(Number.NaN);
    if (isKept) this.sums[back] = sums;
    this.lastDays = withRoom(this.lastDays, count, NEVER);
    this.latest = withRoom(this.latest, 7 * count);
    for (let row = 0; row < places.length; row++) {
      const [place, from] = [places[row], row * FIGURES_PER_WEEK];
      const hasWeekBefore = this.lastDays[place] >= monday - 7;
      // In the view's own order, so that decimals give the very same sum.
      let sum = 0;
      for (let at = 0; at < 7; at++) {
        const value = figures[from + at];
        sum += at <= weekday ? value || 0 : hasWeekBefore ? this.latest[7 * place + at] : 0;
        this.latest[7 * place + at] = value || 0;
        if (!Number.isNaN(value)) this.lastDays[place] = monday + at;
      }
      if (isKept && !Number.isNaN(figures[from + weekday]))
        sums[place] = isLevel ? figures[from + AVERAGES_AT + weekday] : sum;
    }
  }

  /** It reads the view, so the edition must be finished. `names` has the places' names, by their numbers. */
  *of(names: readonly string[]): Generator<PlaceWeeks> {
    const early = [...names.keys()].filter(
      (place) => this.lastDays[place] > NEVER && this.lastDays[place] !== this.header.lastDay,
    );
    // A second call finds them read already.
    if (this.fromView.size === 0) {
      for (const [day, places] of groupBy(early, (place) => this.lastDays[place])) this.read(day, places, names);
    }
    for (const [number, place] of names.entries()) {
      if (!(this.lastDays[number] > NEVER)) continue;
      let weeks = this.fromView.get(place);
      if (!weeks) {
        weeks = new Float64Array(Math.max(1, this.sums.length));
        for (let back = 0; back < weeks.length; back++) weeks[back] = this.sums[back]?.[number] ?? Number.NaN;
      }
      yield { place, lastDay: this.lastDays[number], weeks };
    }
  }

  private read(lastDay: Day, numbers: readonly number[], names: readonly string[]): void {
    const places = numbers.map((number) => names[number]);
    const length = Math.min(WEEKS, Math.floor((lastDay - (this.header.firstDay ?? lastDay)) / 7) + 1);
    const dates = Array.from({ length }, (_, back) => dateOf(lastDay - 7 * back));
    for (const place of places) this.fromView.set(place, new Float64Array(length).fill(Number.NaN));
    const among = 'IN (SELECT value FROM json_each(?))';
    const sql = `SELECT place, date, week_value FROM incidence WHERE source = ? AND date ${among} AND place ${among}`;
    const rows = prepared(this.db, sql).raw().all(this.header.source, JSON.stringify(dates), JSON.stringify(places));
    for (const [place, date, value] of rows as Array<[string, string, number]>)
      (this.fromView.get(place) as Float64Array)[(lastDay - dayOf(date)) / 7] = value;
  }
}
