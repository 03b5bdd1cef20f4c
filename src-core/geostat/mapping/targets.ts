import type { Point } from '../../grid/geometry';
import { latticePoint, type Lattice } from '../../grid/lattice';

/** The places to krige at: a list of points, or the centres of a lattice's cells. */
export interface Targets {
  readonly count: number;
  readonly lattice?: Lattice;
  at(index: number): Point;
}

export function pointTargets(points: readonly Point[]): Targets {
  return { count: points.length, at: (index) => points[index] };
}

export function latticeTargets(lattice: Lattice): Targets {
  return { count: lattice.nx * lattice.ny, lattice, at: (index) => latticePoint(lattice, index) };
}

/** Up to `most` of the indices below `count`, spread by the golden ratio so as to follow no grid. */
export function spreadIndices(count: number, most: number): number[] {
  if (count <= most) return Array.from({ length: count }, (_, k) => k);
  return Array.from({ length: most }, (_, k) =>
    Math.floor((((k + 1) * 0.6180339887498949) % 1) * count),
  );
}
