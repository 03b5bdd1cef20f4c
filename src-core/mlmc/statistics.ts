import type { LevelValues } from './problem';

export interface Moments {
  readonly count: number;
  readonly mean: number;
  /** The unbiased sample variance. */
  readonly variance: number;
  /** The fourth central moment over the squared variance: 3 for a normal law, 0 for a constant. */
  readonly kurtosis: number;
}

export function momentsOf(values: Float64Array): Moments {
  const count = values.length;
  let shifted = 0;
  for (let k = 0; k < count; k++) shifted += values[k] - values[0];
  const mean = values[0] + shifted / count;
  let second = 0;
  let fourth = 0;
  for (let k = 0; k < count; k++) {
    const square = (values[k] - mean) * (values[k] - mean);
    second += square;
    fourth += square * square;
  }
  const variance = second / Math.max(1, count - 1);
  return { count, mean, variance, kurtosis: second > 0 ? (count * fourth) / second ** 2 : 0 };
}

export function standardError({ variance, count }: Moments): number {
  return Math.sqrt(variance / count);
}

/** Twins are not independent, so every statistic is of their average, one value a sample. */
export function averageTwins(
  { twins, fine }: LevelValues,
  valueAt: (realisation: number) => number,
): Float64Array {
  const averages = new Float64Array(fine.length / twins);
  for (let k = 0; k < fine.length; k++) averages[Math.floor(k / twins)] += valueAt(k) / twins;
  return averages;
}

export interface LevelStatistics {
  readonly fine: Moments;
  /** The remaining three are absent on level 0. */
  readonly coarse?: Moments;
  /** Fine less coarse. */
  readonly correction?: Moments;
  /** The change, from coarse to fine, in a realisation's squared distance from the mean. */
  readonly varianceCorrection?: Moments;
  /** The variance of a single realisation. */
  readonly realisationVariance: number;
}

export function levelStatistics(values: LevelValues): LevelStatistics {
  const over = (valueAt: (k: number) => number): Moments =>
    momentsOf(averageTwins(values, valueAt));
  const fine = over((k) => values.fine[k]);
  const realisationVariance = momentsOf(values.fine).variance;
  if (values.coarse.length === 0) return { fine, realisationVariance };
  const coarse = over((k) => values.coarse[k]);
  return {
    fine,
    realisationVariance,
    coarse,
    correction: over((k) => values.smoothed?.[k] ?? values.fine[k] - values.coarse[k]),
    varianceCorrection: over(
      (k) => (values.fine[k] - fine.mean) ** 2 - (values.coarse[k] - coarse.mean) ** 2,
    ),
  };
}
