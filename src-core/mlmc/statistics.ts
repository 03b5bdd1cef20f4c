import { twinsOf, type Job } from '../run/job/job';
import type { Samples } from '../run/sampling/samples';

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

/** One release's log10 travel times on one level: a value for each sample and twin. */
export interface LevelValues {
  readonly twins: number;
  readonly fine: Float64Array;
  /** Empty on level 0. */
  readonly coarse: Float64Array;
}

export function valuesOf(job: Job, samples: Samples, release: number): LevelValues {
  const releases = job.project.releases.length;
  const select = (all: Float64Array): Float64Array => {
    if (releases === 1) return all;
    const selected = new Float64Array(all.length / releases);
    for (let k = 0; k < selected.length; k++) selected[k] = all[k * releases + release];
    return selected;
  };
  return { twins: twinsOf(job), fine: select(samples.fine), coarse: select(samples.coarse) };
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
  readonly spreadCorrection?: Moments;
  /** The variance of a single realisation. */
  readonly spread: number;
}

export function levelStatistics(values: LevelValues): LevelStatistics {
  const over = (valueAt: (k: number) => number): Moments =>
    momentsOf(averageTwins(values, valueAt));
  const fine = over((k) => values.fine[k]);
  const spread = momentsOf(values.fine).variance;
  if (values.coarse.length === 0) return { fine, spread };
  const coarse = over((k) => values.coarse[k]);
  return {
    fine,
    spread,
    coarse,
    correction: over((k) => values.fine[k] - values.coarse[k]),
    spreadCorrection: over(
      (k) => (values.fine[k] - fine.mean) ** 2 - (values.coarse[k] - coarse.mean) ** 2,
    ),
  };
}
