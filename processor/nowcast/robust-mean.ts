/** The interquartile mean of a sample, and the sample's mean absolute deviation from it. */
export interface RobustMean {
  readonly mean: number;
  readonly deviation: number;
}

export interface Sample {
  readonly value: number;
  readonly weight: number;
}

/** Only the middle half by weight counts, so one backlog does not move it. NaN for no samples. */
export function robustMean(samples: Sample[]): RobustMean {
  samples.sort((left, right) => left.value - right.value);
  const total = samples.reduce((sum, { weight }) => sum + weight, 0);
  let [reached, middle] = [0, 0];
  for (const { value, weight } of samples) {
    middle += value * Math.max(0, Math.min(reached + weight, 0.75 * total) - Math.max(reached, 0.25 * total));
    reached += weight;
  }
  const mean = middle / (0.5 * total);
  const distance = samples.reduce((sum, { value, weight }) => sum + weight * Math.abs(value - mean), 0);
  return { mean, deviation: distance / total };
}

/** Shrinks each mean towards the mean of them all: the further, the more its sample varies, and never by more than that. */
export function shrunk(means: readonly RobustMean[]): RobustMean[] {
  const known = means.filter(({ mean }) => !Number.isNaN(mean));
  const common = known.reduce((sum, { mean }) => sum + mean, 0) / known.length;
  return means.map(({ mean, deviation }) => ({
    mean: deviation > 0 ? mean + ((common - mean) * deviation) / (deviation + Math.abs(common - mean)) : mean,
    deviation,
  }));
}

/** The mean of two estimates of one quantity, each weighted by its precision. One that is NaN is left out. */
export function inverseVarianceMean(one: RobustMean, other: RobustMean): number {
  if (Number.isNaN(one.mean) || Number.isNaN(other.mean)) return Number.isNaN(one.mean) ? other.mean : one.mean;
  const variances = one.deviation ** 2 + other.deviation ** 2;
  return one.mean + (other.mean - one.mean) * (variances > 0 ? one.deviation ** 2 / variances : 0.5);
}
