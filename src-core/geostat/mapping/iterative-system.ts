// The measurements' covariance matrix R, never formed, and solved by conjugate gradients.
import type { Point } from '../../grid/geometry';
import { conjugateGradients, type Operator } from '../../numerics/conjugate-gradients';
import { LANES, QUAD } from '../../numerics/kernels';
import type { Covariance } from '../covariance/covariance';
import { noiseOf, type Measurement } from '../covariance/measurement';
import { PointKernel } from '../covariance/point-kernel';
import type { System } from '../kriging/dense-system';
import { griddedOperators } from './gridded-data';
import { neighbourPreconditioner } from './neighbour-preconditioner';
import { scatteredProduct } from './scattered-product';

const TOLERANCE = 1e-10;
/** The error in c^T R^-1 c is about the square of the solution's. */
const VARIANCE_TOLERANCE = 1e-6;

export class IterativeSystem implements System {
  readonly preconditioner: 'circulant' | 'neighbours';
  /** The most that any solve has taken. */
  iterations = 0;
  private readonly multiply: Operator;
  private readonly precondition: Operator;

  constructor(
    private readonly covariance: Covariance,
    readonly measurements: readonly Measurement[],
  ) {
    const gridded = griddedOperators(covariance, measurements);
    const product = gridded?.multiply ?? scatteredProduct(covariance, measurements);
    const noise = Float64Array.from(measurements, (measurement) =>
      noiseOf(covariance, measurement),
    );
    this.multiply = (target, source) => {
      product(target, source);
      for (let k = 0; k < source.length; k++) target[k] += noise[k >> 1] * source[k];
    };
    this.preconditioner = gridded?.precondition ? 'circulant' : 'neighbours';
    this.precondition = gridded?.precondition ?? neighbourPreconditioner(covariance, measurements);
  }

  solve(sides: Float64Array, lanes: number, tolerance: number = TOLERANCE): Float64Array {
    const solved = new Float64Array(sides.length);
    for (let first = 0; first < lanes; first += LANES) {
      const placeOf = (k: number): number => QUAD * (k >> 1) + first + (k % LANES);
      const pair = new Float64Array(LANES * this.measurements.length).map(
        (_, k) => sides[placeOf(k)],
      );
      const { solution, iterations } = conjugateGradients(
        this.multiply,
        this.precondition,
        pair,
        tolerance,
      );
      solution.forEach((value, k) => (solved[placeOf(k)] = value));
      this.iterations = Math.max(this.iterations, iterations);
    }
    return solved;
  }

  explained(places: readonly Point[]): Float64Array {
    const kernel = new PointKernel(this.covariance, this.measurements);
    const sums = new Float64Array(places.length);
    for (let first = 0; first < places.length; first += QUAD) {
      const four = places.slice(first, first + QUAD);
      const sides = kernel.fromFour(four);
      this.solve(sides, four.length, VARIANCE_TOLERANCE).forEach((weight, k) => {
        if (k % QUAD < four.length) sums[first + (k % QUAD)] += weight * sides[k];
      });
    }
    return sums;
  }
}
