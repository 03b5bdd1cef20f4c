// What lies beyond the finest grid: the sum of all the corrections that were never computed.
//
// To leading order a grid's error is proportional to the variance u of log10 T that its cells
// average away, so a level's correction is proportional to the variance it newly resolves. Each of
// the last three corrections therefore predicts the tail. No rate is fitted, so a correction that
// happens to pass through zero, or to change sign, can only widen their disagreement.
import { sum } from 'd3-array';
import { standardError, type Moments } from './statistics';

/** Corrections that the tail is judged from. A run needs one level more than this. */
export const TAIL_CORRECTIONS = 3;
/** How much each prediction counts, coarsest first. */
const PREDICTION_WEIGHTS = [1 / 6, 1 / 3, 1 / 2];
/** Disagreement within this many standard errors is put down to sampling. */
const NOISE_ALLOWANCE = 1.5;
/** The tail is added if the predictions agree to this share, and that share stays in doubt. */
export const AGREEMENT = 0.25;
/** It is added only if the two coarser corrections are this many standard errors from zero. */
export const CLEAR = 3;
/** From the centre of the predictions' weights to the centre of a tail that halves, in levels. */
const LEVELS_TO_TAIL = 8 / 3;
/** However precise, a prediction is taken to be off by this share, so that none alone sets a drift. */
const MODEL_ERROR = 0.05;
/** Bounds the tail, in last corrections, where cells are far larger than the correlation length. */
const LONGEST_TAIL = 16;

export interface Tail {
  /** For each correction, coarsest first, the multiple of it that is added as the tail. */
  readonly weights: readonly number[];
  /** An estimate of the size of the error that remains. */
  readonly bias: number;
  /** The size of the whole tail, whether or not it is added. */
  readonly size: number;
}

/**
 * The ratio of one level's error to the next coarser level's. Tracking and wells are first order
 * in the cell size however smooth the field, so it is never taken below a half.
 */
export function errorDecay(coarser: number, finer: number): number {
  return coarser > 0 ? Math.min(1 - 1 / LONGEST_TAIL, Math.max(0.5, finer / coarser)) : 0.5;
}

/**
 * `unresolved` holds u for the four grids between which the three `corrections` lie. Two errors of
 * opposite sign can keep the corrections near zero for several levels while the bias stays, so a
 * tail that is not established is never put below `leastBias`.
 */
export function estimateTail(
  corrections: readonly Moments[],
  unresolved: readonly number[],
  leastBias: number = 0,
): Tail {
  const errors = [1];
  for (let k = 1; k < unresolved.length; k++) {
    errors.push(errors[k - 1] * errorDecay(unresolved[k - 1], unresolved[k]));
  }
  const predictions = corrections.map((correction, k) => {
    const factor = errors[TAIL_CORRECTIONS] / (errors[k] - errors[k + 1]);
    return { factor, tail: factor * correction.mean, noise: factor * standardError(correction) };
  });
  const pooled = predictions.reduce((sum, { tail }, k) => sum + PREDICTION_WEIGHTS[k] * tail, 0);
  const gapNoise = (k: number): number =>
    Math.hypot(
      ...predictions.map(({ noise }, j) => (Number(j === k) - PREDICTION_WEIGHTS[j]) * noise),
    );
  const disagreement = Math.max(
    0,
    ...predictions.map(({ tail }, k) => Math.abs(tail - pooled) - NOISE_ALLOWANCE * gapNoise(k)),
  );
  // A run stops when its bias looks small, which noise alone can bring about: allow one error.
  const pooledNoise = Math.hypot(
    ...predictions.map(({ noise }, k) => PREDICTION_WEIGHTS[k] * noise),
  );
  const doubt = Math.max(disagreement, driftOf(predictions, pooled));
  const size = Math.abs(pooled) + pooledNoise + doubt;

  // Agreement means nothing if it is only noise; the finest level may still be too noisy to tell.
  const isClear = predictions
    .slice(0, -1)
    .every(({ tail, noise }) => Math.abs(tail) > CLEAR * noise);
  if (!isClear || disagreement > AGREEMENT * Math.abs(pooled)) {
    return { weights: predictions.map(() => 0), bias: Math.max(size, leastBias), size };
  }
  return {
    weights: predictions.map(({ factor }, k) => PREDICTION_WEIGHTS[k] * factor),
    bias: AGREEMENT * Math.abs(pooled) + doubt,
    size,
  };
}

/**
 * An error such as h log h makes the predictions drift from level to level, and go on drifting past
 * the last. This is the effect of that drift, by weighted least squares, less one standard error.
 */
function driftOf(predictions: readonly { tail: number; noise: number }[], pooled: number): number {
  const weights = predictions.map(({ noise }) => 1 / (noise ** 2 + (MODEL_ERROR * pooled) ** 2));
  const middle = sum(weights, (weight, k) => weight * k) / sum(weights);
  const precision = sum(weights, (weight, k) => weight * (k - middle) ** 2);
  const slope =
    sum(weights, (weight, k) => weight * (k - middle) * predictions[k].tail) / precision;
  // With neither noise nor a tail, there is no drift either.
  return LEVELS_TO_TAIL * Math.max(0, Math.abs(slope) - precision ** -0.5) || 0;
}
