/** What a quantity usually is, and how far from that it usually lies. */
export interface Typical {
  readonly value: number;
  readonly spread: number;
}

export interface Sample {
  readonly value: number;
  readonly weight: number;
}

/** The mean of the middle half by weight, and the mean distance of all from that. NaN for no samples. */
export function typicalOf(samples: Sample[]): Typical {
  samples.sort((left, right) => left.value - right.value);
  const total = samples.reduce((sum, { weight }) => sum + weight, 0);
  let [reached, middle] = [0, 0];
  for (const { value, weight } of samples) {
    middle += value * Math.max(0, Math.min(reached + weight, 0.75 * total) - Math.max(reached, 0.25 * total));
    reached += weight;
  }
  const mean = middle / (0.5 * total);
  const distance = samples.reduce((sum, { value, weight }) => sum + weight * Math.abs(value - mean), 0);
  return { value: mean, spread: distance / total };
}

/** Draws each value towards the mean of all: the further, the less steady it is, and never by more than its spread. */
export function pooled(typicals: readonly Typical[]): Typical[] {
  const known = typicals.filter(({ value }) => !Number.isNaN(value));
  const mean = known.reduce((sum, { value }) => sum + value, 0) / known.length;
  return typicals.map(({ value, spread }) => ({
    value: spread > 0 ? value + ((mean - value) * spread) / (spread + Math.abs(mean - value)) : value,
    spread,
  }));
}

/** The mean of two guesses at one quantity, each weighted by its precision. One that is NaN is left out. */
export function blend(one: Typical, other: Typical): number {
  if (Number.isNaN(one.value) || Number.isNaN(other.value)) return Number.isNaN(one.value) ? other.value : one.value;
  const variances = one.spread ** 2 + other.spread ** 2;
  return one.value + (other.value - one.value) * (variances > 0 ? one.spread ** 2 / variances : 0.5);
}
