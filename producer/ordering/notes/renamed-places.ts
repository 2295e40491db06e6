import { type Day, dateOf } from '../../../core/calendar.js';
import { groupBy } from '../../../core/collections.js';
import { grouped } from '../../../core/wording.js';
import type { KeyDraft } from '../../interpreting/row-collector.js';
import type { ShapedDay } from '../day-shaper.js';
import type { ValueCheck } from './value-check.js';

/** Smaller totals meet by chance. */
const SMALLEST_TOTAL = 20;
/** A leap is a rise that makes up this much of its total. */
const LEAP_SHARE = 0.9;
/** The total may have grown on the day on which it changed its name. */
const MAX_GROWTH = 1.5;

interface Leap {
  readonly key: number;
  readonly day: Day;
  /** Of the edition's dates, which one it is. */
  readonly turn: number;
  readonly total: number;
}

/** Finds a running total that goes on under another name, and so is counted twice. */
export class RenamedPlaces implements ValueCheck {
  readonly kind = 'renamed place';
  /** Each key's last total above 0, and the turn of it. */
  private readonly lastTotals: Float64Array;
  private readonly lastTurns: Int32Array;
  private readonly leaps: Leap[] = [];
  private turn = 0;

  constructor(private readonly keys: readonly KeyDraft[]) {
    this.lastTotals = new Float64Array(keys.length);
    this.lastTurns = new Int32Array(keys.length);
  }

  watch({ day, reported: { keys, measures } }: ShapedDay): void {
    const { lastTotals, lastTurns } = this;
    const [totals] = measures;
    const turn = ++this.turn;
    for (let row = 0; row < keys.length; row++) {
      const key = keys[row];
      const total = totals[row];
      if (total <= 0) continue;
      if (total >= SMALLEST_TOTAL && total - lastTotals[key] >= LEAP_SHARE * total && turn > 1)
        this.leaps.push({ key, day, turn, total });
      lastTotals[key] = total;
      lastTurns[key] = turn;
    }
  }

  finding(): string | undefined {
    const leapsByTurn = groupBy(this.leaps, ({ turn }) => turn);
    const largestFirst = this.keys.toSorted((one, other) => this.lastTotals[other.index] - this.lastTotals[one.index]);
    for (const { index, place } of largestFirst) {
      const last = this.lastTotals[index];
      const leap = leapsByTurn
        .get(this.lastTurns[index] + 1)
        ?.find(({ total }) => total >= last && total <= MAX_GROWTH * last);
      if (!leap) continue;
      return (
        `"${place}" ends at ${grouped(last)} as "${this.keys[leap.key].place}" leaps to ${grouped(leap.total)}, on ` +
        `${dateOf(leap.day)}. If that is one place renamed, give it one name in the file`
      );
    }
    return undefined;
  }
}
