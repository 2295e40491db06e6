/** What a quantity usually is, and how far from that it usually lies. */
export interface Typical {
  readonly value: number;
  readonly spread: number;
}

export interface Sample {
  readonly value: number;
  readonly weight: number;
}

/** The weighted median, interpolated between neighbours, and the weighted mean distance from it. NaN for no samples. */
export function typicalOf(samples: Sample[]): Typical {
  samples.sort((left, right) => left.value - right.value);
  const total = samples.reduce((sum, { weight }) => sum + weight, 0);
  let median = samples[0]?.value ?? Number.NaN;
  let reached = (samples[0]?.weight ?? 0) / 2;
  for (let at = 1; at < samples.length && reached < total / 2; at++) {
    const [lower, upper] = [samples[at - 1], samples[at]];
    const stride = (lower.weight + upper.weight) / 2;
    median = lower.value + (upper.value - lower.value) * Math.min(1, (total / 2 - reached) / stride);
    reached += stride;
  }
  const distance = samples.reduce((sum, { value, weight }) => sum + weight * Math.abs(value - median), 0);
  return { value: median, spread: distance / total };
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
