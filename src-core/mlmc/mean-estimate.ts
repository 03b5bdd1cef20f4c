// The multilevel estimate of mean log10 travel time (Giles 2008):
//   E[Q] = E[Q_base] + sum over finer levels of E[Q_l - Q_(l-1)] + the tail beyond the finest.
import type { Job } from '../run/job/job';
import type { Ladder } from '../run/planning/hierarchy';
import type { Samples } from '../run/sampling/samples';
import { estimateTail, TAIL_CORRECTIONS, type Tail } from './richardson';
import {
  levelStatistics,
  standardError,
  valuesOf,
  type LevelStatistics,
  type Moments,
} from './statistics';

/** Corrections have heavy tails, so a few samples usually understate their variance. */
const PRIOR_SAMPLES = 16;
const PRIOR_VARIANCE_DECAY = 3;

export interface MeanEstimate {
  readonly levels: readonly LevelStatistics[];
  readonly mean: number;
  /** The part of the mean that stands for grids finer than the finest. */
  readonly extrapolation: number;
  readonly standardError: number;
  /** Unknown until there are enough levels, and always in plain Monte Carlo. */
  readonly bias: number | undefined;
  /** The bias, likewise, of a realisation's variance. */
  readonly spreadBias: number;
  /** The variance of one sample's share in the mean, for each level. */
  readonly variances: readonly number[];
}

export interface Estimate {
  /** The level that the sum starts from. Coarser ones serve only to judge the tail. */
  readonly base: number;
  readonly releases: readonly MeanEstimate[];
}

/** Every one of `levels` must have samples. */
export function estimateMeans(job: Job, ladder: Ladder, levels: readonly Samples[]): Estimate {
  const statistics = job.project.releases.map((_, release) =>
    guardVariances(levels.map((samples) => levelStatistics(valuesOf(job, samples, release)))),
  );
  const candidates = Array.from({ length: Math.max(1, levels.length - 1) }, (_, base) => {
    const releases = statistics.map((ofRelease) => estimateMean(ofRelease, ladder, base));
    return { base, releases, effort: Math.max(...releases.map((mean) => effortOf(mean, ladder))) };
  });
  const { base, releases } = candidates.reduce((a, b) => (b.effort < a.effort ? b : a));
  return { base, releases };
}

export function rootMeanSquareError({ standardError, bias = 0 }: MeanEstimate): number {
  return Math.hypot(standardError, bias);
}

/** For showing progress: until the bias can be estimated, the last correction stands in for it. */
export function provisionalError(estimate: MeanEstimate): number {
  const { levels, bias } = estimate;
  const last = levels[levels.length - 1];
  const standIn = last.correction ? 2 * Math.abs(last.correction.mean) : Math.sqrt(last.spread);
  return Math.hypot(estimate.standardError, bias ?? standIn);
}

/** The cost of reaching a sampling variance V is this squared, over V. */
function effortOf({ variances }: MeanEstimate, ladder: Ladder): number {
  return variances.reduce((sum, variance, l) => sum + Math.sqrt(variance * ladder[l].sample), 0);
}

/** Raises a correction's variance towards what the level before suggests, while samples are few. */
function guardVariances(levels: readonly LevelStatistics[]): LevelStatistics[] {
  let expected = 0;
  return levels.map((level) => {
    if (!level.correction) return level;
    const { count, variance: measured } = level.correction;
    const blended = (count * measured + PRIOR_SAMPLES * expected) / (count + PRIOR_SAMPLES);
    const variance = Math.max(measured, blended);
    expected = variance / PRIOR_VARIANCE_DECAY;
    return { ...level, correction: { ...level.correction, variance } };
  });
}

function tailOf(corrections: readonly (Moments | undefined)[], ladder: Ladder): Tail | undefined {
  const last = corrections.filter((moments) => moments !== undefined).slice(-TAIL_CORRECTIONS);
  if (last.length < TAIL_CORRECTIONS) return undefined;
  const rungs = ladder.slice(corrections.length - TAIL_CORRECTIONS - 1, corrections.length);
  return estimateTail(
    last,
    rungs.map((rung) => rung.unresolvedVariance),
    rungs[TAIL_CORRECTIONS].leastBias,
  );
}

function estimateMean(
  levels: readonly LevelStatistics[],
  ladder: Ladder,
  base: number,
): MeanEstimate {
  const tail = tailOf(
    levels.map((level) => level.correction),
    ladder,
  );
  const spreadTail = tailOf(
    levels.map((level) => level.spreadCorrection),
    ladder,
  );
  let mean = 0;
  let extrapolation = 0;
  let squaredError = 0;
  const variances = levels.map(({ fine, coarse, correction }, level) => {
    const inTail = tail?.weights[level - levels.length + TAIL_CORRECTIONS] ?? 0;
    // A sample's share is a Q_fine + b (Q_fine - Q_coarse).
    const a = level === base ? 1 : 0;
    const b = inTail + (level > base ? 1 : 0);
    let variance = a * fine.variance;
    mean += a * fine.mean;
    if (coarse && correction) {
      const twiceCovariance = fine.variance + correction.variance - coarse.variance;
      variance += a * b * twiceCovariance + b * b * correction.variance;
      mean += b * correction.mean;
      extrapolation += inTail * correction.mean;
    }
    squaredError += standardError({ ...fine, variance }) ** 2;
    return variance;
  });
  return {
    levels,
    mean,
    extrapolation,
    standardError: Math.sqrt(squaredError),
    bias: tail?.bias,
    spreadBias: spreadTail?.size ?? 0,
    variances,
  };
}
