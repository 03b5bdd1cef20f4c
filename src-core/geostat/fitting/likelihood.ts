// The Gaussian likelihood of a covariance model. With the trend's coefficients integrated out, it is
// the restricted likelihood (Patterson and Thompson 1971; Harville 1974):
//   -2 log L = log |R| + log |F^T R^-1 F| + e^T R^-1 e,   e the generalised least-squares residual.
import { Cholesky, type RowWriter } from '../../numerics/cholesky';
import { dot, solveLower } from '../../numerics/dense';
import { Covariance } from '../covariance/covariance';
import { noiseOf, type Measurement } from '../covariance/measurement';
import type { CovarianceSpec } from '../covariance/spec';
import { Trend } from '../kriging/trend';

export type TrendKind = 'constant' | 'linear';

/** A model with a pivot below this share of the sill is too near singular to use. */
const SMALLEST_PIVOT = 1e-9;

export interface LikelihoodTerms {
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
  private readonly columns: Float64Array;
  private readonly factor: Cholesky;

  constructor(
    private readonly measurements: readonly Measurement[],
    kind: TrendKind,
  ) {
    this.trend = new Trend(kind, measurements, measurements[0].value);
    this.columns = this.trend.columns();
    this.freedom = measurements.length - this.trend.terms;
    this.factor = new Cholesky(measurements.length, () => {}, { smallestPivot: SMALLEST_PIVOT });
  }

  /** The likelihood's terms, unless the model is singular for these measurements. */
  evaluate(spec: CovarianceSpec): LikelihoodTerms | undefined {
    const { measurements, trend, factor } = this;
    const count = measurements.length;
    factor.refactorise(this.rowsOverSill(spec));
    if (factor.rank < count) return undefined;

    const { values } = factor;
    values.set(this.columns);
    factor.solveLower();
    const fit = trend.tryFit(values, values, { sill: spec.variance });
    if (!fit) return undefined;

    const first = new Float64Array(trend.terms).fill(1, 0, 1);
    solveLower(fit.factor, first);
    return {
      logDeterminant: factor.logDeterminant() + count * Math.log(spec.variance),
      logTrendDeterminant: fit.factor.reduce((sum, row, k) => sum + 2 * Math.log(row[k]), 0),
      squares: Math.max(Number.MIN_VALUE, fit.squares),
      mean: trend.offset + fit.coefficients[0],
      meanVariance: dot(first, first),
    };
  }

  /** The terms for R times a factor, which needs no new factorisation. */
  scaled(evidence: LikelihoodTerms, factor: number): LikelihoodTerms {
    return {
      logDeterminant: evidence.logDeterminant + this.measurements.length * Math.log(factor),
      logTrendDeterminant: evidence.logTrendDeterminant - this.trend.terms * Math.log(factor),
      squares: evidence.squares / factor,
      mean: evidence.mean,
      meanVariance: evidence.meanVariance * factor,
    };
  }

  /** Akaike's criterion from the full likelihood, which compares trends too (Verbyla 2019). */
  akaike({ logDeterminant, squares }: LikelihoodTerms, covarianceParameters: number): number {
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
export function restrictedDeviance(evidence: LikelihoodTerms | undefined): number {
  return evidence
    ? evidence.logDeterminant + evidence.logTrendDeterminant + evidence.squares
    : Infinity;
}
