import { mean } from 'd3-array';
import { InputError } from '../base/errors';
import type { Point } from '../grid/geometry';
import { dot } from '../numerics/dense';

/** Points whose moments differ by more than this factor lie on one line. */
const COLLINEAR = 1e-10;

export function planeTerms({ x, y }: Point): number[] {
  return [1, x, y];
}

/** Planes of least squares through values at some points. It refuses points that do not determine one. */
export class PlaneFitter {
  private readonly centre: Point;
  private readonly dx: Float64Array;
  private readonly dy: Float64Array;
  /** The entries of the normal matrix, each over its determinant. */
  private readonly moments: number[];

  constructor(private readonly points: readonly Point[]) {
    const [east = 0, north = 0] = [mean(points, ({ x }) => x), mean(points, ({ y }) => y)];
    this.centre = { x: east, y: north };
    this.dx = Float64Array.from(points, ({ x }) => x - east);
    this.dy = Float64Array.from(points, ({ y }) => y - north);
    const [xx, xy, yy] = [dot(this.dx, this.dx), dot(this.dx, this.dy), dot(this.dy, this.dy)];
    const determinant = xx * yy - xy * xy;
    if (!(determinant > COLLINEAR * (xx + yy) ** 2))
      throw new InputError('the points lie on one line.');
    this.moments = [xx, xy, yy].map((moment) => moment / determinant);
  }

  /** The coefficients of `planeTerms`. */
  fit(values: Float64Array): number[] {
    const [xx, xy, yy] = this.moments;
    const [alongX, alongY] = [dot(this.dx, values), dot(this.dy, values)];
    const [byX, byY] = [yy * alongX - xy * alongY, xx * alongY - xy * alongX];
    return [(mean(values) ?? NaN) - byX * this.centre.x - byY * this.centre.y, byX, byY];
  }

  /** What the plane leaves of the values. */
  remove(values: Float64Array): Float64Array {
    const [level, byX, byY] = this.fit(values);
    return values.map(
      (value, k) => value - level - byX * this.points[k].x - byY * this.points[k].y,
    );
  }
}
