import type { Day } from '../../core/calendar.js';
import type { Cells } from '../scanning/cells.js';
import { readPopulation } from '../scanning/numbers.js';

/** The populations that one place's rows give, on the last date that has any. */
export class PopulationTally {
  private day: Day | undefined;
  private last = 0;
  private sum = 0;
  private areAllSame = true;

  /** A row of an earlier date is not even read. */
  read(cells: Cells, column: number, day: Day): void {
    if ((this.day !== undefined && day < this.day) || column >= cells.count) return;
    const plain = cells.plainInteger(column);
    const people = Number.isNaN(plain) ? readPopulation(cells.text(column)) : plain;
    if (!(people > 0)) return;
    const isNewDay = day !== this.day;
    this.areAllSame = isNewDay || (this.areAllSame && people === this.last);
    this.sum = isNewDay ? people : this.sum + people;
    this.last = people;
    this.day = day;
  }

  /** Rows that are added up may each have their own share of the people, or all repeat the whole. */
  people(rowsAreAdded: boolean): number | undefined {
    return (rowsAreAdded && !this.areAllSame ? this.sum : this.last) || undefined;
  }
}
