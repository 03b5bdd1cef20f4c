// The measurements' covariance matrix R, factorised whole.
import { InputError } from '../../base/errors';
import { checkLimit } from '../../base/limits';
import { once } from '../../base/memoise';
import { distance, type Point } from '../../grid/geometry';
import { Cholesky, type RowWriter } from '../../numerics/cholesky';
import { QUAD } from '../../numerics/kernels';
import type { Covariance } from '../covariance/covariance';
import {
  checkTestCount,
  covarianceBetween,
  noiseOf,
  SampledPoints,
  type Measurement,
} from '../covariance/measurement';
import { PointKernel } from '../covariance/point-kernel';

/** What kriging needs of R, however it is solved. */
export interface System {
  /** R^-1 times up to four vectors, as wide quads. */
  solve(sides: Float64Array, lanes: number): Float64Array;
  /** c^T R^-1 c at each place, with c its covariances with the measurements. */
  explained(places: readonly Point[]): Float64Array;
}

/** A measurement that the others fix to this share of the sill would only amplify rounding. */
const SMALLEST_PIVOT = 1e-11;

export class DenseSystem implements System {
  readonly factor: Cholesky;
  private readonly sampled = once(() => new SampledPoints(this.measurements, 0));
  private readonly kernel = once(() => new PointKernel(this.covariance, this.sampled().points));

  /** A neighbourhood is short-lived and has no pumping tests, so its rows come from the quick kernel table. */
  constructor(
    readonly covariance: Covariance,
    public measurements: readonly Measurement[],
    private readonly isNeighbourhood: boolean = false,
  ) {
    checkLimit('krigedBoreholes', measurements.length);
    checkTestCount(measurements);
    const smallestPivot = SMALLEST_PIVOT * covariance.variance;
    const options = { smallestPivot, isKept: !isNeighbourhood };
    this.factor = new Cholesky(measurements.length, this.writeRow, options);
    this.checkRank();
  }

  /** Takes as many other measurements in place of a neighbourhood's, in the same memory. */
  move(measurements: readonly Measurement[]): void {
    this.measurements = measurements;
    this.kernel().move(measurements);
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
    const { factor } = this;
    const { values } = factor;
    const end = QUAD * this.measurements.length;
    const sums = new Float64Array(places.length);
    for (let first = 0; first < places.length; first += QUAD) {
      const four = places.slice(first, first + QUAD);
      values.set(this.sampled().average(this.kernel().fromFour(four)));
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
    const { covariance, measurements } = this;
    if (this.isNeighbourhood) {
      target.set(this.kernel().from(measurements[row], row + 1));
      target[row] += noiseOf(covariance, measurements[row]);
    } else {
      for (let k = 0; k <= row; k++)
        target[k] = covarianceBetween(covariance, measurements[row], measurements[k]);
    }
  };

  private checkRank(): void {
    const { measurements, factor } = this;
    if (factor.rank < measurements.length) throw singularityError(measurements, factor.rank);
  }
}

function singularityError(measurements: readonly Measurement[], index: number): InputError {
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
