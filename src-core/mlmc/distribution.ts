// The travel time's distribution as it is reported: monotone, with 95% intervals that allow for
// both sampling error and the grids' bias.
import { isotonicFit } from '../numerics/isotonic';
import { Z_95 } from '../numerics/normal';
import { estimateRawCdf, firstAtLeast, type CdfTerm } from './cdf';
import type { MeanEstimate } from './mean-estimate';
import type { LevelValues } from './statistics';

const EVEN_POINTS = 128;
const QUANTILE_POINTS = 128;
/** A normal law's interquartile range, in standard deviations. */
const QUARTILE_SPAN = 1.349;
/** Times that differ by less than this, in log10 years, differ by rounding. */
const ROUNDING = 1e-9;

export interface Interval {
  readonly estimate: number;
  readonly low: number;
  readonly high: number;
}

/** P(log10 years <= t) and its pointwise band. All four rise; between points they are linear. */
export interface Distribution {
  readonly log10Years: Float64Array;
  readonly probability: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** `levels` holds every level's values; those before `base` are not used. */
export function estimateDistribution(
  levels: readonly LevelValues[],
  base: number,
  estimate: MeanEstimate,
): Distribution {
  const terms = shiftOntoMean(levels, base, estimate);
  const sorted = terms[0].fine.map((value) => value + terms[0].fineShift).sort();
  const deviation = Math.sqrt(estimate.levels[base].spread);
  const quartiles =
    sorted[Math.floor(0.75 * sorted.length)] - sorted[Math.floor(0.25 * sorted.length)];
  // Outliers, such as stalled particles, must not widen the smoothing.
  const scale = Math.min(deviation, quartiles / QUARTILE_SPAN);

  // Bias shifts the distribution, and stretches it by half the relative bias of its variance.
  const stretch =
    deviation > ROUNDING ? Math.min(0.5, estimate.spreadBias / (2 * deviation ** 2)) : 0;
  const biasAt = (t: number): number =>
    (estimate.bias ?? 0) + stretch * Math.abs(t - estimate.mean);

  const points = choosePoints(sorted, scale, biasAt);
  const raw = estimateRawCdf(terms, points, scale);
  const probability = isotonicFit(raw.values).map((value) => Math.min(1, Math.max(0, value)));
  const baseSamples = sorted.length / terms[0].twins;
  const band = (side: -1 | 1): Float64Array => {
    const limits = probability.map((p, k) => wilsonLimit(p, raw.variances[k], baseSamples, side));
    makeMonotone(limits, side);
    return points.map((t) => interpolate(points, limits, t + side * biasAt(t)));
  };
  return { log10Years: points, probability, low: band(-1), high: band(1) };
}

/** The log10 years by which this share of particles has arrived. */
export function quantileOf(
  { log10Years, probability, low, high }: Distribution,
  share: number,
): Interval {
  const reach = (curve: Float64Array): number => interpolate(curve, log10Years, share);
  return { estimate: reach(probability), low: reach(high), high: reach(low) };
}

/** The probability of arriving within `years`. */
export function probabilityWithin(distribution: Distribution, years: number): Interval {
  const at = (curve: Float64Array): number =>
    interpolate(distribution.log10Years, curve, Math.log10(years));
  return {
    estimate: at(distribution.probability),
    low: at(distribution.low),
    high: at(distribution.high),
  };
}

export function shiftOntoMean(
  levels: readonly LevelValues[],
  base: number,
  estimate: MeanEstimate,
): CdfTerm[] {
  let fineShift = estimate.mean - estimate.levels[base].fine.mean;
  return levels.slice(base).map((values, index) => {
    const coarseShift = fineShift;
    if (index > 0) fineShift -= estimate.levels[base + index].correction?.mean ?? 0;
    return { ...values, fineShift, coarseShift };
  });
}

/** Evenly spaced points for the tails, and quantiles for wherever the probability is dense. */
function choosePoints(
  sorted: Float64Array,
  scale: number,
  biasAt: (t: number) => number,
): Float64Array {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const start = least - scale - 2 * (biasAt(least) + ROUNDING);
  const end = most + scale + 2 * (biasAt(most) + ROUNDING);
  const even = Array.from(
    { length: EVEN_POINTS + 1 },
    (_, k) => start + ((end - start) * k) / EVEN_POINTS,
  );
  const quantiles = Array.from(
    { length: QUANTILE_POINTS + 1 },
    (_, k) => sorted[Math.round(((sorted.length - 1) * k) / QUANTILE_POINTS)],
  );
  // Where many values coincide the function jumps, and it takes a point on each side to show that.
  const beside = quantiles.flatMap((value, k) =>
    value - quantiles[k - 1] < ROUNDING ? [value - ROUNDING, value + ROUNDING] : [value],
  );
  return Float64Array.from(new Set([...even, ...beside])).sort();
}

/**
 * Wilson's (1927) limit, with the multilevel variance in place of p (1 - p) / n. Unlike
 * p +- 1.96 sigma, it stays open where no sample has yet been seen.
 */
function wilsonLimit(p: number, variance: number, samples: number, side: -1 | 1): number {
  const c = Z_95 ** 2 / samples;
  const limit = (p + c / 2 + side * Math.sqrt(Z_95 ** 2 * variance + (c * c) / 4)) / (1 + c);
  return side < 0 ? Math.max(0, Math.min(p, limit)) : Math.min(1, Math.max(p, limit));
}

/** Only ever widens the band. */
function makeMonotone(limits: Float64Array, side: -1 | 1): void {
  if (side > 0) {
    for (let k = 1; k < limits.length; k++) limits[k] = Math.max(limits[k], limits[k - 1]);
  } else {
    for (let k = limits.length - 2; k >= 0; k--) limits[k] = Math.min(limits[k], limits[k + 1]);
  }
}

/** Linear in rising `xs`, and constant beyond their ends. */
function interpolate(xs: Float64Array, ys: Float64Array, x: number): number {
  const next = firstAtLeast(xs, x);
  if (next === 0) return ys[0];
  if (next === xs.length) return ys[next - 1];
  const share = (x - xs[next - 1]) / (xs[next] - xs[next - 1]);
  return Math.min(ys[next], ys[next - 1] + share * (ys[next] - ys[next - 1]));
}
