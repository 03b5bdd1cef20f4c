// The Gaussian likelihood of a covariance model. With the trend's coefficients integrated out, it is
// the restricted likelihood (Patterson and Thompson 1971; Harville 1974):
//   -2 log L = log |R| + log |F^T R^-1 F| + e^T R^-1 e,   e the generalised least-squares residual.
import { Cholesky, type RowWriter } from '../../numerics/cholesky';
import { cholesky, dot, solveLower, solveLowerTransposed } from '../../numerics/dense';
import { QUAD } from '../../numerics/kernels';
import type { CovarianceSpec } from '../../project/schema';
import { noiseOf } from '../../project/survey';
import { Covariance } from '../covariance/covariance';
import type { Measurement } from '../covariance/measurement';
import { Trend } from '../kriging/trend';

export type TrendKind = 'constant' | 'linear';

/** As a share of the sill. A model that comes nearer to singular than this is not fit to use. */
const SMALLEST_PIVOT = 1e-9;

export interface Evidence {
  readonly logDeterminant: number;
  readonly logTrendDeterminant: number;
  readonly squares: number;
  /** The estimate of the mean at the measurements' centroid, and its variance. */
  readonly mean: number;
  readonly meanVariance: number;
}

export class Likelihood {
  /** The measurements, less the trend's terms. */
  readonly freedom: number;
  private readonly trend: Trend;
  private readonly factor: Cholesky;

  constructor(
    private readonly measurements: readonly Measurement[],
    kind: TrendKind,
  ) {
    this.trend = new Trend(kind, measurements);
    this.freedom = measurements.length - this.trend.terms;
    this.factor = new Cholesky(measurements.length, () => {}, { smallestPivot: SMALLEST_PIVOT });
  }

  /** Nothing, if the model is singular for these measurements. */
  evaluate(spec: CovarianceSpec): Evidence | undefined {
    const { measurements, trend, factor } = this;
    const count = measurements.length;
    factor.refactorise(this.rowsOverSill(spec));
    if (factor.rank < count) return undefined;

    const { values } = factor;
    measurements.forEach((measurement, k) => {
      values[QUAD * k] = measurement.value - measurements[0].value;
      for (let term = 0; term < QUAD - 1; term++)
        values[QUAD * k + 1 + term] = trend.term(term, measurement);
    });
    factor.solveLower();
    const product = (a: number, b: number): number => {
      let sum = 0;
      for (let k = 0; k < QUAD * count; k += QUAD) sum += values[k + a] * values[k + b];
      return sum / spec.variance;
    };
    const normal = cholesky(trend.terms, (i, j) => product(1 + i, 1 + j), 1e-12 * product(1, 1));
    if (normal.length < trend.terms) return undefined;

    const coefficients = new Float64Array(trend.terms).map((_, term) => product(0, 1 + term));
    const first = new Float64Array(trend.terms).fill(1, 0, 1);
    solveLower(normal, coefficients);
    solveLower(normal, first);
    const squares = Math.max(Number.MIN_VALUE, product(0, 0) - dot(coefficients, coefficients));
    solveLowerTransposed(normal, coefficients);
    return {
      logDeterminant: factor.logDeterminant() + count * Math.log(spec.variance),
      logTrendDeterminant: normal.reduce((sum, row, k) => sum + 2 * Math.log(row[k]), 0),
      squares,
      mean: measurements[0].value + coefficients[0],
      meanVariance: dot(first, first),
    };
  }

  /** The evidence for R times a factor, which needs no new factorisation. */
  scaled(evidence: Evidence, factor: number): Evidence {
    return {
      logDeterminant: evidence.logDeterminant + this.measurements.length * Math.log(factor),
      logTrendDeterminant: evidence.logTrendDeterminant - this.trend.terms * Math.log(factor),
      squares: evidence.squares / factor,
      mean: evidence.mean,
      meanVariance: evidence.meanVariance * factor,
    };
  }

  /** Akaike's criterion from the full likelihood, which compares trends too (Verbyla 2019). */
  akaike({ logDeterminant, squares }: Evidence, covarianceParameters: number): number {
    const constant = this.measurements.length * Math.log(2 * Math.PI);
    return constant + logDeterminant + squares + 2 * (covarianceParameters + this.trend.terms);
  }

  private rowsOverSill(spec: CovarianceSpec): RowWriter {
    const { measurements } = this;
    const covariance = new Covariance(spec);
    return (row, target) => {
      const { x, y } = measurements[row];
      for (let k = 0; k < row; k++) {
        target[k] = covariance.at(x - measurements[k].x, y - measurements[k].y) / spec.variance;
      }
      target[row] = 1 + noiseOf(covariance, measurements[row]) / spec.variance;
    };
  }
}

/** -2 log of the restricted likelihood, up to a constant. */
export function restrictedDeviance(evidence: Evidence | undefined): number {
  return evidence
    ? evidence.logDeterminant + evidence.logTrendDeterminant + evidence.squares
    : Infinity;
}
