import { withRoom } from '../../core/typed-arrays.js';
import type { Fold } from '../windows/calendar-window.js';
import type { DayValues } from '../windows/trailing-values.js';
import { addPoint, LineFit, SUMS_PER_FIT, slopeAt } from './line-fit.js';

/** A fit for each numbered place. */
export class PlaceFits {
  private sums = new Float64Array(0);

  add({ day, places, values }: DayValues): void {
    for (let row = 0; row < places.length; row++) {
      const at = places[row] * SUMS_PER_FIT;
      if (at >= this.sums.length) this.sums = withRoom(this.sums, at + SUMS_PER_FIT);
      addPoint(this.sums, at, day, values[row]);
    }
  }

  /** Describes each place that has at least `minimumDays` values; by default, those that have a line. */
  map<Row>(describe: (fit: LineFit, place: number) => Row, minimumDays = 2): Row[] {
    const rows: Row[] = [];
    for (let place = 0; place * SUMS_PER_FIT < this.sums.length; place++) {
      const fit = new LineFit(this.sums, place * SUMS_PER_FIT);
      if (fit.days >= minimumDays) rows.push(describe(fit, place));
    }
    return rows;
  }

  /** Every place's slope, NaN where it has no line. */
  slopes(): Float64Array {
    const slopes = new Float64Array(this.sums.length / SUMS_PER_FIT);
    for (let place = 0; place < slopes.length; place++) slopes[place] = slopeAt(this.sums, place * SUMS_PER_FIT);
    return slopes;
  }
}

export const placeFits: Fold<DayValues, PlaceFits> = {
  start: () => new PlaceFits(),
  add: (fits, day) => fits.add(day),
};
