// Simple, ordinary and universal kriging, by dense factorisation of the bordered system
//   [ R    F ] [a]   [data]
//   [ F^T  0 ] [b] = [ 0  ],    estimate(x) = sum of a_k c(x - x_k) + f(x) . b
// where R is the covariance of the measurements and F their trend terms f.
import { InputError } from '../../base/errors';
import { checkLimit } from '../../base/limits';
import { distance, type Point } from '../../grid/geometry';
import { Cholesky, rowsOf } from '../../numerics/cholesky';
import { dot, solveLower, solveLowerTransposed, type Matrix } from '../../numerics/dense';
import { QUAD } from '../../numerics/kernels';
import type { FieldSpec } from '../../project/schema';
import { covarianceBetween } from '../../project/survey';
import type { Covariance } from '../covariance/covariance';
import type { Measurement } from '../covariance/measurement';
import { averageCovariance, checkTestCount } from '../covariance/pumping-tests';
import { Trend } from './trend';

/** A measurement that the others fix to this share of the sill would only amplify rounding. */
export const SMALLEST_PIVOT = 1e-11;

export class Kriging {
  /** Measurements and trend terms: the length of the vectors that `solve` takes. */
  readonly size: number;
  /** The known mean, or 0 where the trend stands in for it. */
  readonly offset: number;
  /** [a; b] for the measured values. */
  readonly coefficients: Float64Array;
  private readonly factor: Cholesky;
  /** The columns of L^-1 F. */
  private readonly whitenedTrend: Matrix;
  private readonly trendFactor: Matrix;
  private readonly trendValues: Float64Array;
  private readonly trend: Trend;

  constructor(
    readonly covariance: Covariance,
    readonly measurements: readonly Measurement[],
    mean: FieldSpec['mean'],
  ) {
    const count = measurements.length;
    checkLimit('krigedBoreholes', count);
    checkTestCount(measurements);
    this.trend = new Trend(mean, measurements);
    const { terms, offset } = this.trend;
    this.size = count + terms;
    this.offset = offset;
    this.trendValues = new Float64Array(terms);

    const smallestPivot = SMALLEST_PIVOT * covariance.variance;
    const rows = rowsOf((i, j) => this.measurementCovariance(i, j));
    this.factor = new Cholesky(count, rows, { smallestPivot, isKept: true });
    if (this.factor.rank < count) throw singularityError(measurements, this.factor.rank);

    const { values } = this.factor;
    measurements.forEach((point, k) => {
      for (let term = 0; term < terms; term++)
        values[QUAD * k + term] = this.trendTerm(term, point);
    });
    this.factor.solveLower();
    this.whitenedTrend = Array.from(this.trendValues, (_, term) =>
      Float64Array.from(measurements, (_, k) => values[QUAD * k + term]),
    );
    const normal = (i: number, j: number): number =>
      dot(this.whitenedTrend[i], this.whitenedTrend[j]);
    this.trendFactor = this.trend.factorise(normal);

    this.coefficients = new Float64Array(this.size);
    measurements.forEach(({ value }, k) => (this.coefficients[k] = value - this.offset));
    this.solve(this.coefficients);
  }

  /** An entry of R. */
  measurementCovariance(i: number, j: number): number {
    return covarianceBetween(this.covariance, this.measurements[i], this.measurements[j]);
  }

  trendTerm(term: number, point: Point): number {
    return this.trend.term(term, point);
  }

  /** Solves the bordered system in place, for up to four interleaved right-hand sides. */
  solve(sides: Float64Array, lanes: number = 1): void {
    const { factor } = this;
    const { values } = factor;
    const count = this.measurements.length;
    for (let k = 0; k < count; k++) {
      for (let lane = 0; lane < QUAD; lane++) {
        values[QUAD * k + lane] = lane < lanes ? sides[lanes * k + lane] : 0;
      }
    }
    factor.solveLower();
    for (let lane = 0; lane < lanes && this.size > count; lane++) {
      this.solveTrend(sides, lanes, lane);
    }
    factor.solveLowerTransposed();
    for (let k = 0; k < count; k++) {
      for (let lane = 0; lane < lanes; lane++) sides[lanes * k + lane] = values[QUAD * k + lane];
    }
  }

  /** Solves it for each row of `rows`, whose starts are `stride` apart. */
  solveRows(rows: Float64Array, stride: number): void {
    const { size } = this;
    const sides = new Float64Array(QUAD * size);
    for (let first = 0; first < rows.length; first += QUAD * stride) {
      const lanes = Math.min(QUAD, (rows.length - first) / stride);
      for (let lane = 0; lane < lanes; lane++) {
        for (let k = 0; k < size; k++) sides[lanes * k + lane] = rows[first + lane * stride + k];
      }
      this.solve(sides, lanes);
      for (let lane = 0; lane < lanes; lane++) {
        for (let k = 0; k < size; k++) rows[first + lane * stride + k] = sides[lanes * k + lane];
      }
    }
  }

  /** Finds b by least squares, and takes its part out of the whitened data. */
  private solveTrend(sides: Float64Array, lanes: number, lane: number): void {
    const { whitenedTrend, trendValues } = this;
    const { values } = this.factor;
    const count = this.measurements.length;
    for (let term = 0; term < trendValues.length; term++) {
      let sum = -sides[lanes * (count + term) + lane];
      for (let k = 0; k < count; k++) sum += whitenedTrend[term][k] * values[QUAD * k + lane];
      trendValues[term] = sum;
    }
    solveLower(this.trendFactor, trendValues);
    solveLowerTransposed(this.trendFactor, trendValues);
    for (let term = 0; term < trendValues.length; term++) {
      for (let k = 0; k < count; k++) {
        values[QUAD * k + lane] -= whitenedTrend[term][k] * trendValues[term];
      }
      sides[lanes * (count + term) + lane] = trendValues[term];
    }
  }

  /** The fitted trend, or the known mean, at a point. */
  trendAt(point: Point): number {
    const first = this.measurements.length;
    let sum = this.offset;
    for (let k = first; k < this.size; k++)
      sum += this.coefficients[k] * this.trendTerm(k - first, point);
    return sum;
  }

  /** The estimate at a point. */
  meanAt(point: Point): number {
    const { measurements, covariance, coefficients } = this;
    let sum = this.trendAt(point);
    for (let k = 0; k < measurements.length; k++) {
      sum += coefficients[k] * averageCovariance(covariance, point, measurements[k]);
    }
    return sum;
  }

  /** The estimate of a new point value, and its variance, which includes the nugget. */
  predict(point: Point): { mean: number; variance: number } {
    const count = this.measurements.length;
    const basis = Float64Array.from(this.coefficients, (_, k) =>
      k < count
        ? averageCovariance(this.covariance, point, this.measurements[k])
        : this.trendTerm(k - count, point),
    );
    const weights = basis.slice();
    this.solve(weights);
    const sill = this.covariance.variance + this.covariance.nugget;
    return {
      mean: this.meanAt(point),
      variance: Math.max(0, sill - dot(basis, weights)),
    };
  }
}

export function singularityError(measurements: readonly Measurement[], index: number): InputError {
  const culprit = measurements[index];
  const nearest = measurements
    .slice(0, index)
    .toSorted((a, b) => distance(a, culprit) - distance(b, culprit))
    .at(0);
  if (!nearest) {
    return new InputError(
      `field.covariance: with no variance, the field cannot honour "${culprit.name}". ` +
        'Give it a variance or a nugget, or give the mean as a number.',
    );
  }
  const metres = Number(distance(nearest, culprit).toPrecision(3));
  return new InputError(
    `field.covariance: the model is too smooth to honour both "${nearest.name}" and ` +
      `"${culprit.name}", ${metres} m apart, exactly. ` +
      'Add a nugget, give the boreholes a log10TError, or choose a rougher model.',
  );
}
