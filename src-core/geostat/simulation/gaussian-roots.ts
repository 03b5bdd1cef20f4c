// Square roots of the correlation exp(-(d / width)^2 / 2) along one axis. A root has a row for each cell, and then one
// for each point. Two rows' dot product is the correlation of what they stand for, unless both are points: the root
// holds only the part of a point that its columns explain.
//
// A wide term's columns are bumps at even steps. A narrow one would need more of those than there are cells, and takes
// the Cholesky factor of the cells' correlations. Either root is banded.
import { once } from '../../base/memoise';
import { interpolatingPowers } from '../../numerics/chebyshev';
import { float64, uint32, type ArraySpec, type Workspace } from '../../numerics/kernels';
import { normalDensity, upperTail } from '../../numerics/normal';

/** Cells, by their edges, and points, both in cells of the lattice from its first edge. */
export interface Axis {
  readonly edges: Uint32Array;
  readonly points: readonly number[];
}

export interface RootPlan {
  readonly columns: number;
  /** No fewer than the weights that it will have. */
  readonly mostWeights: number;
  /** As ../../numerics/assembly/gaussian-roots.ts reads it. */
  readonly record: readonly number[];
}

const PIECES = 13;
const TERMS = 10;
/** A Cholesky root's correlations are cut at this share of the tolerance, since solving with it magnifies what is left out. */
const CUT = 0.02;

const normalTables = once(() => {
  const tables = new Float64Array(2 * (PIECES + 1) * TERMS);
  [normalDensity, upperTail].forEach((value, table) => {
    for (let piece = 0, at = table * (PIECES + 1) * TERMS; piece < PIECES; piece++, at += TERMS)
      interpolatingPowers((x) => value((piece + (1 + x) / 2) / 2), tables.subarray(at, at + TERMS));
  });
  return tables;
});

/** The root's correlations are within about `tolerance`, and its weights are multiplied by `scale`. */
export function planRoot(
  { edges, points }: Axis,
  width: number,
  tolerance: number,
  scale: number,
): RootPlan {
  const cells = edges.length - 1;
  const length = edges[cells];
  // Bumps that are s apart err by 2 exp(-(pi width / s)^2 / 2).
  const spacing = (Math.PI * width) / Math.sqrt(2 * Math.log(2 / tolerance));
  if (length / spacing >= cells) {
    const reach = width * Math.sqrt(-2 * Math.log(CUT * tolerance));
    return {
      columns: cells,
      mostWeights: cells * (Math.ceil(reach) + 2 + points.length),
      record: [width, scale, tolerance, reach, 0, 0, cells],
    };
  }
  const reach = width * Math.sqrt(-Math.log(tolerance));
  const margin = Math.floor(reach / spacing);
  const columns = margin + Math.floor((length + reach) / spacing) + 1;
  return {
    columns,
    mostWeights: (cells + points.length) * (2 * margin + 3) + columns,
    record: [width, scale, tolerance, reach, spacing, margin, columns],
  };
}

type RootLayout = Record<
  'rootPlan' | 'rootPoints' | 'normalTables' | 'rootWork',
  ArraySpec<Float64Array>
> & { rootEdges: ArraySpec<Uint32Array> };

/** What a workspace must include to have roots written in it, along axes of up to so many cells. */
export function rootLayout(cells: number, points: number): RootLayout {
  return {
    rootPlan: float64(7),
    rootEdges: uint32(cells + 1),
    rootPoints: float64(points),
    normalTables: float64(normalTables().length),
    // A row of bumps may be some twenty longer than the cells.
    rootWork: float64((cells + 5) ** 2),
  };
}

/** Writes a root's rows and weights at these addresses, and returns where its weights end. */
export function writeRoot(
  workspace: Workspace<RootLayout>,
  { edges, points }: Axis,
  { record }: RootPlan,
  band: number,
  weights: number,
): number {
  const { kernels, rootPlan, rootEdges, rootPoints, rootWork } = workspace;
  rootPlan.set(record);
  rootEdges.set(edges);
  rootPoints.set(points);
  workspace.normalTables.set(normalTables());
  return kernels.writeGaussianRoot(
    band,
    weights,
    rootPlan.byteOffset,
    rootEdges.byteOffset,
    edges.length - 1,
    rootPoints.byteOffset,
    points.length,
    workspace.normalTables.byteOffset,
    rootWork.byteOffset,
  );
}
