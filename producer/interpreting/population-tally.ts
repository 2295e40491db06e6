import type { Day } from '../../core/calendar.js';
import type { Cells } from '../scanning/cells.js';
import { readPopulation } from '../scanning/numbers.js';

/** The populations in one place's rows of one date. */
interface DateTally {
  readonly day: Day;
  rows: number;
  last: number;
  sum: number;
  areAllSame: boolean;
}

/** The population in a cell, or NaN if it has no positive one. */
export function peopleIn(cells: Cells, column: number): number {
  if (column >= cells.count) return Number.NaN;
  const plain = cells.plainInteger(column);
  const people = Number.isNaN(plain) ? readPopulation(cells.text(column)) : plain;
  return people > 0 ? people : Number.NaN;
}

/** The populations that one place's rows give, on the last date that has any. */
export class PopulationTally {
  private latest: DateTally | undefined;
  /** One date to compare the latest with. In a file in date order, it is the one with the most rows. */
  private earlier: DateTally | undefined;

  /** Whether two of the rows differ, on any dates. */
  varies = false;

  constructor(readonly id = 0) {}

  /** Whether a row of that day can change the result: only the latest date and the one it is compared with do. */
  wants(day: Day): boolean {
    const { latest, earlier } = this;
    return !(latest && earlier && day < latest.day && day !== earlier.day);
  }

  add(day: Day, people: number): void {
    this.varies ||= this.latest !== undefined && people !== this.latest.last;
    if (!this.wants(day)) return;
    const tally = this.tallyOf(day);
    tally.areAllSame &&= tally.rows === 0 || people === tally.last;
    tally.rows++;
    tally.sum += people;
    tally.last = people;
  }

  /** Rows that are added up may each have their own share of the people, or all repeat the whole. */
  people(rowsAreAdded: boolean): number | undefined {
    const { latest } = this;
    return rowsAreAdded && !latest?.areAllSame ? latest?.sum : latest?.last;
  }

  /** Whether the rows of the last date give several numbers. */
  get differs(): boolean {
    return this.latest?.areAllSame === false;
  }

  /** Whether an earlier date's rows were more, and added up to more people. */
  get lacksShares(): boolean {
    const { latest, earlier } = this;
    if (!latest || !earlier || earlier.areAllSame) return false;
    return latest.rows < earlier.rows && (this.people(true) ?? 0) < earlier.sum;
  }

  private tallyOf(day: Day): DateTally {
    const { latest, earlier } = this;
    if (day === latest?.day) return latest;
    if (day === earlier?.day) return earlier;
    const tally = { day, rows: 0, last: 0, sum: 0, areAllSame: true };
    if (latest && day < latest.day) {
      this.earlier = tally;
    } else {
      if (latest && latest.rows >= (earlier?.rows ?? 0)) this.earlier = latest;
      this.latest = tally;
    }
    return tally;
  }
}
