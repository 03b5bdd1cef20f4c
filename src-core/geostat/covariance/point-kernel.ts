import type { Point } from '../../grid/geometry';
import { createScratch, float64, pairs, QUAD, wideQuads } from '../../numerics/kernels';
import type { Covariance } from './covariance';
import { kernelTable } from './kernel-table';

/** Covariances between any place and a list of points, computed one by one. */
export class PointKernel {
  /** A wide quad for each point, which `sumAt` weighs its covariance by. */
  readonly weights: Float64Array;
  private readonly count: number;
  private readonly workspace;

  constructor(covariance: Covariance, points: readonly Point[]) {
    const table = kernelTable(covariance, covariance);
    this.count = points.length;
    this.workspace = createScratch({
      kernel: float64(table.length),
      points: pairs(points.length),
      weights: wideQuads(points.length),
      results: wideQuads(points.length + 1),
    });
    this.workspace.kernel.set(table);
    this.weights = this.workspace.weights;
    this.move(points);
  }

  /** Takes as many other points in place of these. */
  move(points: readonly Point[]): void {
    const stored = this.workspace.points;
    points.forEach(({ x, y }, k) => {
      stored[2 * k] = x;
      stored[2 * k + 1] = y;
    });
  }

  /** A place's covariances with the first `count` points. The next call overwrites the result. */
  from({ x, y }: Point, count: number): Float64Array {
    const { kernels, kernel, points, results } = this.workspace;
    kernels.evaluatePoints(
      results.byteOffset,
      1,
      kernel.byteOffset,
      points.byteOffset,
      count,
      x,
      y,
    );
    return results.subarray(0, count);
  }

  /** The covariances from each of up to four places to every point, as wide quads. */
  fromFour(places: readonly Point[]): Float64Array {
    const { kernels, kernel, points, results } = this.workspace;
    places.forEach(({ x, y }, lane) => {
      const target = results.byteOffset + lane * results.BYTES_PER_ELEMENT;
      kernels.evaluatePoints(target, QUAD, kernel.byteOffset, points.byteOffset, this.count, x, y);
    });
    return results.subarray(0, QUAD * this.count);
  }

  /** Four weighted sums of the covariances, which are the first four values returned. */
  sumAt({ x, y }: Point): Float64Array {
    const { kernels, kernel, points, weights, results } = this.workspace;
    kernels.sumOverPoints(
      results.byteOffset,
      weights.byteOffset,
      kernel.byteOffset,
      points.byteOffset,
      this.count,
      x,
      y,
    );
    return results;
  }
}
