// Each measurement predicted from all the others, in closed form (Dubrule 1983). With K the bordered
// kriging matrix and a its coefficients, the residual is a_i / (K^-1)_ii, of variance 1 / (K^-1)_ii.
import { mean } from 'd3-array';
import { QUAD } from '../../numerics/kernels';
import { Covariance } from '../covariance/covariance';
import type { Measurement } from '../covariance/measurement';
import type { FieldSpec } from '../covariance/spec';
import { DenseSystem } from '../kriging/dense-system';
import { Kriging } from '../kriging/kriging';

/** A prediction with a precision below this, over the measurement's own, is undetermined. */
const LEAST_PRECISION = 1e-9;

export interface Prediction extends Measurement {
  /** The prediction from the other measurements. The variance includes the nugget and this one's own error. */
  readonly mean: number;
  readonly variance: number;
  /** The residual, in standard deviations. */
  readonly z: number;
}

export interface CrossValidationScore {
  /** The root mean square residual, in log10 T. */
  readonly rmse: number;
  readonly meanZ: number;
  /** 1 if the model's variances are right. */
  readonly meanSquaredZ: number;
  /** The mean log density of a measurement. It rewards accuracy and honest variances together. */
  readonly logScore: number;
}

/** A measurement without which the trend could not be estimated cannot be predicted, and is left out. */
export function leaveOneOut(field: FieldSpec, measurements: readonly Measurement[]): Prediction[] {
  const system = new DenseSystem(new Covariance(field.covariance), measurements);
  const kriging = new Kriging(system, field.mean);
  const { variance: sill, nugget = 0 } = field.covariance;
  const sides = new Float64Array(QUAD * kriging.size);
  return measurements.flatMap((measurement, k) => {
    const lane = k % QUAD;
    if (lane === 0) {
      sides.fill(0);
      for (let next = k; next < Math.min(k + QUAD, measurements.length); next++)
        sides[QUAD * next + next - k] = 1;
      kriging.solve(sides, QUAD);
    }
    const precision = sides[QUAD * k + lane];
    if (precision * (sill + nugget + measurement.errorVariance) < LEAST_PRECISION) return [];
    const residual = kriging.coefficients[k] / precision;
    return [
      {
        ...measurement,
        mean: measurement.value - residual,
        variance: 1 / precision,
        z: residual * Math.sqrt(precision),
      },
    ];
  });
}

export function scoreOf(predictions: readonly Prediction[]): CrossValidationScore {
  const average = (value: (prediction: Prediction) => number): number =>
    mean(predictions, value) ?? NaN;
  return {
    rmse: Math.sqrt(average(({ value, mean }) => (value - mean) ** 2)),
    meanZ: average(({ z }) => z),
    meanSquaredZ: average(({ z }) => z * z),
    logScore: average(({ z, variance }) => -(z * z + Math.log(2 * Math.PI * variance)) / 2),
  };
}
