import { entryOf } from '../../../core/collections.js';
import { listed, typedFlag } from '../../../core/wording.js';
import type { KeyDraft } from '../../interpreting/row-collector.js';
import type { ShapedDay } from '../day-shaper.js';
import type { ValueCheck } from './value-check.js';

/** Any choice among this many of the largest places is tried as the parts of a sum. */
const PLACES_SEARCHED = 14;
/** With fewer changes of value than this, some few of many places can add up to another by chance. */
const CHANGES_THAT_CONVINCE = 5;
const TOLERANCE = 1e-11;

/** A place's whole series in two numbers, both of which add up as the series do. */
interface Digest {
  readonly key: KeyDraft;
  readonly sum: number;
  readonly weighted: number;
}

/** Finds a place that is the sum of others, and so would be ranked and added with its own parts. */
export class UnmarkedSums implements ValueCheck {
  readonly kind = 'unmarked sum';
  private readonly sums: Float64Array;
  private readonly weighted: Float64Array;
  private readonly last: Float64Array;
  private readonly changes: Int32Array;

  constructor(
    keyCount: number,
    private readonly unmarked: readonly KeyDraft[],
  ) {
    this.sums = new Float64Array(keyCount);
    this.weighted = new Float64Array(keyCount);
    this.last = new Float64Array(keyCount).fill(Number.NaN);
    this.changes = new Int32Array(keyCount).fill(-1);
  }

  watch({ day, reported: { keys, measures } }: ShapedDay): void {
    const { sums, weighted, last, changes } = this;
    const [values] = measures;
    // Any weights will do, as long as no few of them add up to others.
    const weight = 1 + Math.abs((Math.sin(day) * 43_758.5453) % 1);
    for (let row = 0; row < keys.length; row++) {
      const key = keys[row];
      sums[key] += values[row];
      weighted[key] += values[row] * weight;
      if (values[row] !== last[key]) changes[key]++;
      last[key] = values[row];
    }
  }

  finding(): string | undefined {
    const largestFirst = this.unmarked
      .map((key) => ({ key, sum: this.sums[key.index], weighted: this.weighted[key.index] }))
      .filter(({ sum }) => sum > 0)
      .sort((one, other) => other.sum - one.sum);
    const found = this.sumOfAll(largestFirst, 1) ?? this.sumOfKin(largestFirst) ?? this.sumOfSome(largestFirst);
    if (!found) return undefined;
    const [total, ...parts] = found.map(({ key }) => key);
    const name =
      total.nameParts.find((part) => !parts.some(({ nameParts }) => nameParts.includes(part))) ?? total.place;
    const others = listed(
      parts.map(({ place }) => `"${place}"`),
      3,
    );
    return `"${total.place}" equals the sum of ${others}. If it is their total, add ${typedFlag('--total-place', name)}`;
  }

  /** The places, if the first is the sum of all the others. */
  private sumOfAll(places: readonly Digest[], fewestChanges: number): readonly Digest[] | undefined {
    const [total, ...parts] = places;
    if (parts.length < 2 || this.changes[total.key.index] < fewestChanges) return undefined;
    const equals = (field: 'sum' | 'weighted'): boolean =>
      Math.abs(parts.reduce((rest, part) => rest - part[field], total[field])) <= TOLERANCE * Math.abs(total[field]);
    return equals('sum') && equals('weighted') ? places : undefined;
  }

  /** Tries the places that share a continent, or a part of their name. */
  private sumOfKin(places: readonly Digest[]): readonly Digest[] | undefined {
    const families = new Map<string, Digest[]>();
    for (const place of places) {
      const { continent, nameParts } = place.key;
      for (const name of new Set([continent, ...nameParts])) entryOf(families, name, () => []).push(place);
    }
    for (const family of families.values()) if (this.sumOfAll(family, 2)) return family;
    return undefined;
  }

  /** Tries each of the largest places against every choice of those that follow it. */
  private sumOfSome(places: readonly Digest[]): readonly Digest[] | undefined {
    const pool = places.slice(0, PLACES_SEARCHED);
    const extend = (chosen: readonly Digest[], from: number, rest: number): readonly Digest[] | undefined => {
      const slack = TOLERANCE * chosen[0].sum;
      if (rest <= slack) return rest < -slack ? undefined : this.sumOfAll(chosen, CHANGES_THAT_CONVINCE);
      for (let next = from; next < pool.length; next++) {
        const found = extend([...chosen, pool[next]], next + 1, rest - pool[next].sum);
        if (found) return found;
      }
      return undefined;
    };
    for (const [index, total] of pool.entries()) {
      const found = extend([total], index + 1, total.sum);
      if (found) return found;
    }
    return undefined;
  }
}
