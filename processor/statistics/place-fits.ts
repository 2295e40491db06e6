import type { Fold } from '../windows/calendar-window.js';
import type { DayValues } from '../windows/seven-day-window.js';
import { LineFit } from './line-fit.js';

/** A fit for each numbered place. */
export class PlaceFits {
  private readonly fits: LineFit[] = [];

  add({ day, places, values }: DayValues): void {
    for (let row = 0; row < places.length; row++) {
      while (this.fits.length <= places[row]) this.fits.push(new LineFit());
      this.fits[places[row]].add(day, values[row]);
    }
  }

  /** Describes each place that has at least `minimumDays` values; by default, those that have a line. */
  map<Row>(describe: (fit: LineFit, place: number) => Row, minimumDays = 2): Row[] {
    const rows: Row[] = [];
    this.fits.forEach((fit, place) => {
      if (fit.days >= minimumDays) rows.push(describe(fit, place));
    });
    return rows;
  }
}

export const placeFits: Fold<DayValues, PlaceFits> = {
  start: () => new PlaceFits(),
  add: (fits, day) => fits.add(day),
};
