// Richardson extrapolation: the sum of all the corrections beyond the finest level, and its uncertainty.
//
// To leading order a level's error is proportional to its error scale, so each of the last three
// corrections predicts that sum. No rate is fitted, so a correction that happens to pass through zero,
// or to change sign, can only widen their disagreement.
import { sum } from 'd3-array';
import { standardError, type Moments } from './statistics';

/** The corrections that are extrapolated from. A run needs one level more than this. */
export const CORRECTIONS_USED = 3;
/** How much each prediction counts, coarsest first. */
const PREDICTION_WEIGHTS = [1 / 6, 1 / 3, 1 / 2];
/** Disagreement within this many standard errors is put down to sampling. */
const NOISE_ALLOWANCE = 1.5;
/** The extrapolation is added if the predictions agree to this share, and that share of it counts as bias. */
export const AGREEMENT = 0.25;
/** The extrapolation is added only if the two coarser corrections are this many standard errors from zero. */
export const SIGNIFICANCE = 3;
/** The levels from the centre of the predictions' weights to the centre of further corrections that halve. */
const DRIFT_LEVELS = 8 / 3;
/** However precise, a prediction is taken to be off by this share, so that none alone sets a drift. */
const MODEL_ERROR = 0.05;
/** The errors of two levels are taken to be at least first order, and to differ by at least a sixteenth. */
const ERROR_RATIOS = { least: 1 / 2, most: 15 / 16 };

export interface Extrapolation {
  /** For each correction, coarsest first, the multiple of it that is added to the estimate. */
  readonly weights: readonly number[];
  /** An estimate of the size of the error that remains. */
  readonly bias: number;
  /** The size of the finest level's whole error, whether or not it is extrapolated away. */
  readonly size: number;
}

interface Prediction {
  readonly value: number;
  readonly noise: number;
}

/** The ratio of one level's error to the next coarser level's, from their error scales. */
export function errorDecay(coarser: number, finer: number): number {
  const { least, most } = ERROR_RATIOS;
  return coarser > 0 ? Math.min(most, Math.max(least, finer / coarser)) : least;
}

/**
 * `errorScales` are those of the four levels between which the three `corrections` lie. Two errors of
 * opposite sign can keep the corrections near zero for several levels while the bias stays, so without
 * extrapolation the bias is never put below `biasFloor`.
 */
export function extrapolate(
  corrections: readonly Moments[],
  errorScales: readonly number[],
  biasFloor: number = 0,
  areResolved: boolean = true,
): Extrapolation {
  const errors = [1];
  for (let k = 1; k < errorScales.length; k++)
    errors.push(errors[k - 1] * errorDecay(errorScales[k - 1], errorScales[k]));
  const predictions = corrections.map((correction, k) => {
    const factor = errors[CORRECTIONS_USED] / (errors[k] - errors[k + 1]);
    return { factor, value: factor * correction.mean, noise: factor * standardError(correction) };
  });
  const noiseOf = (weight: (k: number) => number): number =>
    Math.hypot(...predictions.map(({ noise }, k) => weight(k) * noise));
  const pooled = sum(predictions, ({ value }, k) => PREDICTION_WEIGHTS[k] * value);
  const gaps = predictions.map(({ value }, k) => {
    const noise = noiseOf((j) => Number(j === k) - PREDICTION_WEIGHTS[j]);
    return Math.abs(value - pooled) - NOISE_ALLOWANCE * noise;
  });
  const disagreement = Math.max(0, ...gaps);
  const uncertainty = Math.max(disagreement, driftOf(predictions, pooled));
  // A run stops when its bias looks small, which noise alone can bring about: allow one standard error.
  const size = Math.abs(pooled) + noiseOf((k) => PREDICTION_WEIGHTS[k]) + uncertainty;

  // Agreement means nothing if it is only noise; the finest level may still be too noisy to tell.
  const isSignificant = predictions
    .slice(0, -1)
    .every(({ value, noise }) => Math.abs(value) > SIGNIFICANCE * noise);
  if (!areResolved || !isSignificant || disagreement > AGREEMENT * Math.abs(pooled))
    return { weights: predictions.map(() => 0), bias: Math.max(size, biasFloor), size };
  const weights = predictions.map(({ factor }, k) => PREDICTION_WEIGHTS[k] * factor);
  return { weights, bias: AGREEMENT * Math.abs(pooled) + uncertainty, size };
}

/**
 * An error such as h log h makes the predictions drift from level to level, and go on drifting past
 * the last. This is the effect of that drift, by weighted least squares, less one standard error.
 */
function driftOf(predictions: readonly Prediction[], pooled: number): number {
  const weights = predictions.map(({ noise }) => 1 / (noise ** 2 + (MODEL_ERROR * pooled) ** 2));
  const middle = sum(weights, (weight, k) => weight * k) / sum(weights);
  const precision = sum(weights, (weight, k) => weight * (k - middle) ** 2);
  const slope =
    sum(weights, (weight, k) => weight * (k - middle) * predictions[k].value) / precision;
  // With neither noise nor anything to extrapolate, there is no drift either.
  return DRIFT_LEVELS * Math.max(0, Math.abs(slope) - precision ** -0.5) || 0;
}

/** The correction before the last guards against that one's passing through zero, over this. */
const GUARD_DECAY = 3;

/**
 * The size of the finest level's error where its order is not known, from the last two corrections.
 * If they at least halve, all that are left sum to no more than the last.
 */
export function boundError([before, last]: readonly Moments[]): Extrapolation {
  const pooled = Math.abs(2 * last.mean + before.mean / 2) / 3;
  const noise = Math.hypot(2 * standardError(last), standardError(before) / 2) / 3;
  const clear = (moments: Moments): number => Math.abs(moments.mean) - standardError(moments);
  const size = Math.hypot(Math.max(pooled, clear(last), clear(before) / GUARD_DECAY), noise);
  return { weights: [], bias: size, size };
}
