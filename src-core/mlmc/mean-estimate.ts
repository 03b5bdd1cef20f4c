// The multilevel estimate of a quantity's mean (Giles 2008):
//   E[Q] = E[Q_base] + sum over finer levels of E[Q_l - Q_(l-1)] + Richardson extrapolation.
import type { Hierarchy, LevelValues, Quantity } from './problem';
import { boundError, CORRECTIONS_USED, extrapolate, type Extrapolation } from './richardson';
import { levelStatistics, standardError, type LevelStatistics, type Moments } from './statistics';

/** Corrections have heavy tails, so a few samples usually understate their variance. */
const PRIOR_SAMPLES = 16;
/** Until it is measured, a correction's variance is expected to be the one before over this. */
const PRIOR_VARIANCE_DECAY = 3;

export interface MeanEstimate {
  readonly values: readonly LevelValues[];
  readonly levels: readonly LevelStatistics[];
  /** The level that the sum starts from. Coarser ones serve only the extrapolation. */
  readonly base: number;
  readonly mean: number;
  /** The part of the mean that stands for grids finer than the finest. */
  readonly extrapolation: number;
  readonly standardError: number;
  /** The bias is unknown until there are enough levels, and always in plain Monte Carlo. */
  readonly bias: number | undefined;
  /** The part of the bias that the corrections do not show. */
  readonly hiddenBias: number;
  /** Whether the last correction is between two levels that are resolved. Until it is, the bias means little. */
  readonly isResolved: boolean;
  /** The bias in the variance of one realisation. */
  readonly varianceBias: number;
  /** The variance of one sample's share in the mean, for each level. */
  readonly variances: readonly number[];
}

/** Estimates each quantity from the samples of every level, starting from the one base that suits them all. */
export function estimateMeans<Samples>(
  quantities: readonly Quantity<Samples>[],
  samples: readonly Samples[],
  hierarchy: Hierarchy,
): MeanEstimate[] {
  if (samples.length === 0) return [];
  const sampled = quantities.map((quantity) => {
    const values = samples.map(quantity);
    return { values, levels: guardVariances(values.map(levelStatistics)) };
  });
  const candidates = Array.from({ length: Math.max(1, samples.length - 1) }, (_, base) =>
    sampled.map((one) => estimateMean(one, hierarchy, base)),
  );
  const effort = (estimates: MeanEstimate[]): number =>
    Math.max(...estimates.map((estimate) => effortOf(estimate, hierarchy)));
  return candidates.reduce((a, b) => (effort(b) < effort(a) ? b : a));
}

/** The estimate of one more quantity, whose sum starts from a given level. */
export function estimateFrom(
  values: readonly LevelValues[],
  hierarchy: Hierarchy,
  base: number,
): MeanEstimate {
  // An indicator's corrections are too rough to extrapolate.
  const bounded = hierarchy.map((level) => ({ ...level, hasKnownOrder: false, hiddenBias: 0 }));
  return estimateMean(
    { values, levels: guardVariances(values.map(levelStatistics)) },
    bounded,
    base,
  );
}

export function areResolved(levels: Hierarchy): boolean {
  return levels.every(({ isResolved = true }) => isResolved);
}

export function rootMeanSquareError({ standardError, bias = 0 }: MeanEstimate): number {
  return Math.hypot(standardError, bias);
}

/** For showing progress: until the bias can be estimated, the last correction stands in for it. */
export function provisionalError(estimate: MeanEstimate): number {
  const { levels, bias } = estimate;
  const last = levels[levels.length - 1];
  const standIn = last.correction
    ? 2 * Math.abs(last.correction.mean)
    : Math.sqrt(last.realisationVariance);
  return Math.hypot(estimate.standardError, bias ?? standIn);
}

/** The cost of reaching a sampling variance V is this squared, over V. */
function effortOf({ variances }: MeanEstimate, hierarchy: Hierarchy): number {
  return variances.reduce((sum, variance, l) => sum + Math.sqrt(variance * hierarchy[l].sample), 0);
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

function extrapolateLast(
  corrections: readonly (Moments | undefined)[],
  hierarchy: Hierarchy,
): Extrapolation | undefined {
  const last = corrections.filter((moments) => moments !== undefined).slice(-CORRECTIONS_USED);
  if (last.length < CORRECTIONS_USED) return undefined;
  const levels = hierarchy.slice(corrections.length - CORRECTIONS_USED - 1, corrections.length);
  const scales = levels.map(({ errorScale }) => errorScale);
  const { biasFloor, hasKnownOrder = true } = levels[CORRECTIONS_USED];
  if (!hasKnownOrder) return boundError(last.slice(-2));
  return extrapolate(last, scales, biasFloor, areResolved(levels));
}

function estimateMean(
  { values, levels }: Pick<MeanEstimate, 'values' | 'levels'>,
  hierarchy: Hierarchy,
  base: number,
): MeanEstimate {
  const [ofMean, ofVariance] = (['correction', 'varianceCorrection'] as const).map((key) =>
    extrapolateLast(
      levels.map((level) => level[key]),
      hierarchy,
    ),
  );
  const { hiddenBias = 0 } = hierarchy[levels.length - 1];
  let mean = 0;
  let extrapolation = 0;
  let squaredError = 0;
  const variances = levels.map(({ fine, coarse, correction }, level) => {
    const weight = ofMean?.weights[level - levels.length + CORRECTIONS_USED] ?? 0;
    // A sample's share is a Q_fine + b (Q_fine - Q_coarse).
    const a = level === base ? 1 : 0;
    const b = weight + (level > base ? 1 : 0);
    let variance = a * fine.variance;
    mean += a * fine.mean;
    if (coarse && correction) {
      const twiceCovariance = fine.variance + correction.variance - coarse.variance;
      variance += a * b * twiceCovariance + b * b * correction.variance;
      mean += b * correction.mean;
      extrapolation += weight * correction.mean;
    }
    squaredError += standardError({ ...fine, variance }) ** 2;
    return variance;
  });
  return {
    values,
    levels,
    base,
    mean,
    extrapolation,
    standardError: Math.sqrt(squaredError),
    bias: ofMean && Math.hypot(ofMean.bias, hiddenBias),
    hiddenBias,
    isResolved: areResolved(hierarchy.slice(0, levels.length).slice(-2)),
    varianceBias: ofVariance?.size ?? 0,
    variances,
  };
}
