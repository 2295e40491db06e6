import type { Day } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import type { Rhythm } from '../ordering/grid.js';

/** Which places have a row on which days, in any version of an input. */
export class RhythmTally implements Rhythm {
  hasWeeks = false;
  rows = 0;
  private readonly places = new Map<Day, Set<number>>();

  get days(): Day[] {
    return [...this.places.keys()].sort((one, other) => one - other);
  }

  readonly placesOn = (day: Day): Iterable<number> => this.places.get(day) ?? [];

  add(day: Day, place: number): void {
    const places = entryOf(this.places, day, () => new Set());
    if (!places.has(place)) this.rows++;
    places.add(place);
  }
}
