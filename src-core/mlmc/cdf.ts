// The distribution function of a quantity, by the same telescoping sum as the mean:
//   F(t) = P(Q_base <= t) + sum over finer levels of [P(Q_l <= t) - P(Q_(l-1) <= t)].
//
// The sum holds whatever constant is added to each grid's Q, so every grid is first shifted onto
// the estimated mean, which leaves the corrections only the shape to correct. Their steps are smoothed
// (Giles, Nagapetyan and Ritter 2015), because a few dozen sharp ones would be mostly noise.
import { bisectLeft } from 'd3-array';
import type { LevelValues } from './problem';

/** A level's values, with the shifts that bring its two grids onto the estimated mean. */
export interface CdfTerm extends LevelValues {
  readonly fineShift: number;
  readonly coarseShift: number;
}

export interface RawCdf {
  /** Unbiased but for the smoothing, and so neither monotone nor confined to [0, 1]. */
  readonly values: Float64Array;
  readonly variances: Float64Array;
}

/** A step at 0, smoothed over (-1, 1) by a kernel whose first three moments vanish. */
export function smoothStep(s: number): number {
  if (Math.abs(s) >= 1) return s > 0 ? 1 : 0;
  return 0.5 + (s * (9 - 5 * s * s)) / 8;
}

/** Estimates F at rising `points`. `scale` is the breadth of the distribution. */
export function estimateRawCdf(
  terms: readonly CdfTerm[],
  points: Float64Array,
  scale: number,
): RawCdf {
  const values = new Float64Array(points.length);
  const variances = new Float64Array(points.length);
  terms.forEach((term, index) => {
    const count = term.fine.length / term.twins;
    const { sums, squares } = sumsOf(term, index, points, scale);
    for (let k = 0; k < points.length; k++) {
      const mean = sums[k] / count;
      values[k] += mean;
      variances[k] += Math.max(0, squares[k] / count - mean * mean) / Math.max(1, count - 1);
    }
  });
  return { values, variances };
}

function sumsOf(term: CdfTerm, index: number, points: Float64Array, scale: number): Sums {
  // The kernel's error is of fourth order, so its width need shrink only slowly.
  const width = 2 * scale * (term.fine.length / term.twins) ** (-1 / 7);
  return index === 0 ? sumSteps(term, points) : sumCorrections(term, points, width);
}

/** The variance of one sample's share in F(t), for each term. */
export function termVariances(terms: readonly CdfTerm[], t: number, scale: number): number[] {
  return terms.map((term, index) => {
    const count = term.fine.length / term.twins;
    const { sums, squares } = sumsOf(term, index, Float64Array.of(t), scale);
    return Math.max(0, squares[0] / count - (sums[0] / count) ** 2);
  });
}

interface Sums {
  readonly sums: Float64Array;
  readonly squares: Float64Array;
}

/** A sample's share of twins at or below t rises in steps, so its sums are cumulative. */
function sumSteps({ fine, twins, fineShift }: CdfTerm, points: Float64Array): Sums {
  const sums = new Float64Array(points.length + 1);
  const squares = new Float64Array(points.length + 1);
  for (let k = 0; k < fine.length; k += twins) {
    const earlier = bisectLeft(points, Math.min(fine[k], fine[k + twins - 1]) + fineShift);
    const later = bisectLeft(points, Math.max(fine[k], fine[k + twins - 1]) + fineShift);
    sums[earlier] += 1 / 2;
    sums[later] += 1 / 2;
    squares[earlier] += 1 / 4;
    squares[later] += 3 / 4;
  }
  for (let k = 1; k < points.length; k++) {
    sums[k] += sums[k - 1];
    squares[k] += squares[k - 1];
  }
  return { sums, squares };
}

function sumCorrections(term: CdfTerm, points: Float64Array, width: number): Sums {
  const { fine, coarse, twins, fineShift, coarseShift } = term;
  const totals = {
    sums: new Float64Array(points.length),
    squares: new Float64Array(points.length),
  };
  for (let first = 0; first < fine.length; first += twins) {
    const last = first + twins - 1;
    addCorrection(
      totals,
      points,
      width,
      fine[first] + fineShift,
      fine[last] + fineShift,
      coarse[first] + coarseShift,
      coarse[last] + coarseShift,
    );
  }
  return totals;
}

/** Adds one sample, whose twins are at a and b on the fine grid, and at c and d on the coarse one. */
function addCorrection(
  { sums, squares }: Sums,
  points: Float64Array,
  width: number,
  a: number,
  b: number,
  c: number,
  d: number,
): void {
  const end = Math.max(a, b, c, d) + width;
  for (
    let k = bisectLeft(points, Math.min(a, b, c, d) - width);
    k < points.length && points[k] < end;
    k++
  ) {
    const t = points[k];
    const correction =
      (stepAt(t - a, width) + stepAt(t - b, width) - stepAt(t - c, width) - stepAt(t - d, width)) /
      2;
    sums[k] += correction;
    squares[k] += correction * correction;
  }
}

function stepAt(distance: number, width: number): number {
  return width > 0 ? smoothStep(distance / width) : Number(distance >= 0);
}
