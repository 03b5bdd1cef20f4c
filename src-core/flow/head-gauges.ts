import type { Point } from '../grid/geometry';
import { framedIndex, type Grid } from '../grid/grid';
import { stencilAt } from '../grid/resample';
import { LANES } from '../numerics/kernels';
import type { FlowSolver } from './flow-solver';

interface Term {
  readonly i: number;
  readonly j: number;
  /** Where the cell's pair starts on the framed grid. */
  readonly pair: number;
  readonly weight: number;
}

/** Heads at points, bilinear between the centres of the cells around each. */
export class HeadGauges {
  readonly terms: readonly (readonly Term[])[];

  constructor(grid: Grid, points: readonly Point[]) {
    this.terms = points.map(({ x, y }) => {
      const [west, east, u] = stencilAt(grid.xEdges, x - grid.origin.x);
      const [south, north, v] = stencilAt(grid.yEdges, y - grid.origin.y);
      return [
        { i: west, j: south, weight: (1 - u) * (1 - v) },
        { i: east, j: south, weight: u * (1 - v) },
        { i: west, j: north, weight: (1 - u) * v },
        { i: east, j: north, weight: u * v },
      ].map((term) => ({ ...term, pair: LANES * framedIndex(grid, term.i, term.j) }));
    });
  }

  read(solver: FlowSolver, lane: number): Float64Array {
    return this.sums(({ i, j }) => solver.head(i, j, lane));
  }

  /** The gauges' values in any pairs on the framed grid. */
  interpolate(values: Float64Array, lane: number): Float64Array {
    return this.sums(({ pair }) => values[pair + lane]);
  }

  private sums(valueAt: (term: Term) => number): Float64Array {
    const sums = new Float64Array(this.terms.length);
    this.terms.forEach((terms, gauge) => {
      for (const term of terms) sums[gauge] += term.weight * valueAt(term);
    });
    return sums;
  }
}
