import Flatbush from 'flatbush';
import type { Point } from './geometry';

const UNSCALED = Float64Array.of(1, 0, 0, 1);

/** Finds the points nearest to a place. With a covariance's `axes`, distances are its scaled ones. */
export class Neighbours {
  private readonly index: Flatbush | undefined;

  constructor(
    points: readonly Point[],
    private readonly axes: Float64Array = UNSCALED,
  ) {
    if (points.length === 0) return;
    this.index = new Flatbush(points.length);
    for (const point of points) this.index.add(...this.scaled(point));
    this.index.finish();
  }

  /** The points' indices, nearest first. */
  nearest(point: Point, count: number, accepts?: (index: number) => boolean): number[] {
    return this.index?.neighbors(...this.scaled(point), count, Infinity, accepts) ?? [];
  }

  /** The points within a square of this half-width, in no order. */
  within(point: Point, reach: number): number[] {
    const [u, v] = this.scaled(point);
    return this.index?.search(u - reach, v - reach, u + reach, v + reach) ?? [];
  }

  private scaled({ x, y }: Point): [number, number] {
    const { axes } = this;
    return [axes[0] * x + axes[1] * y, axes[2] * x + axes[3] * y];
  }
}

/** For each point, the nearest of those before it. An index for each doubling keeps the search short. */
export function earlierNeighbours(
  points: readonly Point[],
  count: number,
  axes?: Float64Array,
): (rank: number) => number[] {
  const indexes: Neighbours[] = [];
  return (rank) => {
    const doublings = Math.ceil(Math.log2(rank + 1));
    indexes[doublings] ??= new Neighbours(points.slice(0, 2 ** doublings), axes);
    return indexes[doublings].nearest(points[rank], count, (other) => other < rank);
  };
}
