// The measurements' covariance matrix R, factorised whole.
import type { Point } from '../../grid/geometry';
import { Cholesky, type RowWriter } from '../../numerics/cholesky';
import { QUAD } from '../../numerics/kernels';
import { covarianceBetween, noiseOf } from '../../project/survey';
import type { Covariance } from '../covariance/covariance';
import type { Measurement } from '../covariance/measurement';
import { PointKernel } from '../covariance/point-kernel';
import { isTest, SampledPoints } from '../covariance/pumping-tests';
import { singularityError, SMALLEST_PIVOT } from './kriging';

/** What kriging needs of R, however it is solved. */
export interface System {
  /** R^-1 times up to four vectors, as wide quads. */
  solve(sides: Float64Array, lanes: number): Float64Array;
  /** c^T R^-1 c at each place, with c its covariances with the measurements. */
  explained(places: readonly Point[]): Float64Array;
}

export class DenseSystem implements System {
  /** Only where there are pumping tests. */
  private readonly sampled: SampledPoints | undefined;
  private readonly kernel: PointKernel;
  private readonly factor: Cholesky;

  constructor(
    private readonly covariance: Covariance,
    private measurements: readonly Measurement[],
  ) {
    this.sampled = measurements.some(isTest) ? new SampledPoints(measurements, 0) : undefined;
    this.kernel = new PointKernel(covariance, this.sampled?.points ?? measurements);
    const smallestPivot = SMALLEST_PIVOT * covariance.variance;
    this.factor = new Cholesky(measurements.length, this.writeRow, { smallestPivot });
    this.checkRank();
  }

  /** Takes as many other measurements in place of these, in the same memory. None may be a test. */
  move(measurements: readonly Measurement[]): void {
    this.measurements = measurements;
    this.kernel.move(measurements);
    this.factor.refactorise(this.writeRow);
    this.checkRank();
  }

  solve(sides: Float64Array): Float64Array {
    const { factor } = this;
    factor.values.set(sides);
    factor.solveLower();
    factor.solveLowerTransposed();
    return factor.values.slice(0, sides.length);
  }

  explained(places: readonly Point[]): Float64Array {
    const { factor, kernel } = this;
    const { values } = factor;
    const end = QUAD * this.measurements.length;
    const sums = new Float64Array(places.length);
    for (let first = 0; first < places.length; first += QUAD) {
      const four = places.slice(first, first + QUAD);
      const covariances = kernel.fromFour(four);
      values.set(this.sampled?.average(covariances) ?? covariances);
      factor.solveLower();
      for (let lane = 0; lane < four.length; lane++) {
        let sum = 0;
        for (let k = lane; k < end; k += QUAD) sum += values[k] * values[k];
        sums[first + lane] = sum;
      }
    }
    return sums;
  }

  private readonly writeRow: RowWriter = (row, target) => {
    const measurement = this.measurements[row];
    if (this.sampled) {
      target.set(
        target.map((_, k) => covarianceBetween(this.covariance, measurement, this.measurements[k])),
      );
      return;
    }
    target.set(this.kernel.from(measurement, row + 1));
    target[row] += noiseOf(this.covariance, measurement);
  };

  private checkRank(): void {
    const { measurements, factor } = this;
    if (factor.rank < measurements.length) throw singularityError(measurements, factor.rank);
  }
}
