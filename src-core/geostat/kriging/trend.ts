import { max, mean } from 'd3-array';
import { InputError } from '../../base/errors';
import { distance, type Point } from '../../grid/geometry';
import type { Entry } from '../../numerics/cholesky';
import { cholesky, type Matrix } from '../../numerics/dense';
import type { FieldSpec } from '../../project/schema';

/** The functions that the mean is a sum of: none if it is known, or else 1, and perhaps x and y. */
export class Trend {
  readonly terms: number;
  /** The known mean, or 0 where the terms stand in for it. */
  readonly offset: number;
  /** The points' centroid and radius, so that map coordinates do not spoil the conditioning. */
  private readonly centre: Point;
  private readonly scale: number;

  constructor(kind: FieldSpec['mean'], points: readonly Point[]) {
    this.terms = typeof kind === 'number' ? 0 : kind === 'constant' ? 1 : 3;
    this.offset = typeof kind === 'number' ? kind : 0;
    this.centre = { x: mean(points, ({ x }) => x) ?? 0, y: mean(points, ({ y }) => y) ?? 0 };
    this.scale = max(points, (point) => distance(point, this.centre)) || 1;
  }

  term(index: number, { x, y }: Point): number {
    if (index === 0) return 1;
    return (index === 1 ? x - this.centre.x : y - this.centre.y) / this.scale;
  }

  /** The Cholesky factor of the least-squares matrix F^T R^-1 F, which must fix every term. */
  factorise(normal: Entry): Matrix {
    const { terms } = this;
    const factor = cholesky(terms, normal, terms > 0 ? 1e-12 * normal(0, 0) : 0);
    if (factor.length === terms) return factor;
    const need =
      terms === 1
        ? '"constant" is estimated from the boreholes, and none has a log10T.'
        : '"linear" needs at least three boreholes with a log10T, not all on one line.';
    throw new InputError(`field.mean: ${need} Add boreholes, or give the mean as a number.`);
  }
}
