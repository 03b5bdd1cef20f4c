// Unconditional values on a rectilinear grid and at points, as a sum of independent fields with Gaussian covariances.
// With white noise U, and the roots X and Y of such a term's two factors,
//   cells:   the sum of X U Y^T
//   point k: the sum of x_k^T U y_k, plus whatever the cells leave unexplained.
// The cost goes with the grid's own cells, however unequal they are. Four draws share each float32 vector.
import { max, sum } from 'd3-array';
import { blockCount, blockShape, everyCell, type Blocks } from '../../grid/blocks';
import type { Point } from '../../grid/geometry';
import type { GridShape } from '../../grid/grid';
import type { Lattice } from '../../grid/lattice';
import { rowsOf } from '../../numerics/cholesky';
import { CorrelatedNormals } from '../../numerics/correlated-normals';
import {
  createWorkspace,
  float32,
  QUAD,
  quads,
  roundUp,
  uint32,
  wideQuads,
} from '../../numerics/kernels';
import type { Kernels } from '../../numerics/kernels.generated';
import { fillNormals, RANDOM_LAYOUT, type RandomStream } from '../../numerics/random';
import { DRAW_PARTS } from '../../numerics/streams';
import type { Covariance } from '../covariance/covariance';
import { gaussianMixture } from '../covariance/gaussian-mixture';
import { covarianceBetween, type Measurement } from '../covariance/measurement';
import { planRoot, rootLayout, writeRoot, type Axis, type RootPlan } from './gaussian-roots';

/** The kernel takes this many columns at a time. */
const COLUMNS_AT_ONCE = 6;
const ROW_WORDS = 3;
const ROW_BYTES = 4 * ROW_WORDS;
/** The terms share an error of so much of the sill in each factor, and none is off by more than the second share of itself. */
const TERM_ERROR = { ofSill: 4e-7, ofTerm: 1e-3 };
/** What the points' weights leave unexplained is known to about this share of the sill. */
const WEIGHT_ROUNDING = 1e-7;
const QUAD_BYTES = 16;

/** A place by its rows in the two roots. */
export type RootRows = readonly [east: number, north: number];

/** The addresses of a term's two bands, and of its noise, whose rows are the east root's columns. */
interface PlacedTerm {
  readonly east: number;
  readonly north: number;
  readonly noise: number;
  readonly stride: number;
}

function axesOf(
  { first, dx, dy }: Lattice,
  { columns, rows }: Blocks,
  points: readonly Point[],
): Axis[] {
  return [
    { edges: columns, points: points.map(({ x }) => (x - first.x) / dx + 0.5) },
    { edges: rows, points: points.map(({ y }) => (y - first.y) / dy + 0.5) },
  ];
}

/** Each term's east and north root. The east one carries its deviation. */
function planRoots(
  covariance: Covariance,
  { dx, dy }: Lattice,
  [east, north]: readonly Axis[],
): RootPlan[][] {
  const terms = gaussianMixture(covariance, dx, dy);
  const allowed = (TERM_ERROR.ofSill * covariance.variance) / terms.length;
  return terms.map(({ variance, width }) => {
    const tolerance = Math.min(TERM_ERROR.ofTerm, allowed / variance);
    return [
      planRoot(east, width.x / dx, tolerance, Math.sqrt(variance)),
      planRoot(north, width.y / dy, tolerance, 1),
    ];
  });
}

export class SeparatedField {
  /** The points' values after `draw`, as wide quads. */
  readonly points: Float64Array;
  readonly remainder: CorrelatedNormals;
  readonly terms: readonly PlacedTerm[];
  private readonly workspace;
  private readonly shape: GridShape;

  constructor(
    covariance: Covariance,
    lattice: Lattice,
    blocks: Blocks,
    points: readonly Measurement[],
  ) {
    const { nx, ny } = (this.shape = blockShape(blocks));
    const axes = axesOf(lattice, blocks, points);
    const roots = planRoots(covariance, lattice, axes);
    const stride = roundUp(nx, COLUMNS_AT_ONCE);
    const workspace = (this.workspace = createWorkspace({
      ...RANDOM_LAYOUT,
      ...rootLayout(Math.max(nx, ny), points.length),
      bands: uint32(ROW_WORDS * roots.length * (nx + ny + 2 * points.length)),
      weights: float32(sum(roots.flat(), ({ mostWeights }) => mostWeights)),
      noise: quads(sum(roots, ([east, north]) => east.columns * north.columns) + COLUMNS_AT_ONCE),
      halfway: quads(
        stride * roundUp(max(roots, ([, north]) => north.columns) ?? 0, COLUMNS_AT_ONCE),
      ),
      field: quads(stride * ny),
      edges: uint32(Math.max(nx, ny) + 1),
      cells: wideQuads(blockCount(blocks)),
      points: wideQuads(points.length),
    }));
    // Reading a fresh page before writing it costs two faults.
    workspace.noise.fill(0);
    workspace.edges.set(everyCell({ nx: Math.max(nx, ny), ny: 0 }).columns);
    this.points = workspace.points.subarray(0, QUAD * points.length);
    this.terms = this.place(axes, roots);

    const rows = points.map((_, k): RootRows => [nx + k, ny + k]);
    const unexplained = rowsOf(
      (i, j) =>
        covarianceBetween(covariance, points[i], points[j]) - this.covariance(rows[i], rows[j]),
    );
    this.remainder = new CorrelatedNormals(
      points.length,
      unexplained,
      WEIGHT_ROUNDING * covariance.variance,
    );
  }

  /** The covariance that the noise gives two places. */
  covariance(a: RootRows, b: RootRows): number {
    const { kernels, bands } = this.workspace;
    const [{ nx, ny }, points] = [this.shape, this.points.length / QUAD];
    return kernels.sumRowProducts(
      bands.byteOffset,
      this.terms.length,
      nx + points,
      ny + points,
      a[0],
      b[0],
      a[1],
      b[1],
    );
  }

  /** Draws the noise, and the points' values from it. */
  draw(stream: RandomStream, draw: number): void {
    const { workspace, points } = this;
    fillNormals(workspace, workspace.noise, stream, draw, DRAW_PARTS.cells);
    points.fill(0);
    this.atPoints(workspace.kernels.gatherProducts);
    this.remainder.addTo(points, 0, stream, draw, DRAW_PARTS.nearBoreholes);
  }

  /** Changes the noise so that `cells` lose each point's covariances with them, times its entry in `points`. */
  subtractCovariances(): void {
    this.atPoints(this.workspace.kernels.scatterProducts);
  }

  /** The cells' values for the noise as it stands, as wide quads that the next call overwrites. */
  cells(): Float64Array {
    const { kernels, halfway, field, edges, cells } = this.workspace;
    const { nx, ny } = this.shape;
    const across = roundUp(nx, COLUMNS_AT_ONCE);
    field.fill(0);
    for (const { east, north, noise, stride } of this.terms) {
      kernels.multiplyBand(halfway.byteOffset, 1, across, false, east, nx, noise, stride, stride);
      kernels.multiplyBand(
        field.byteOffset,
        across,
        1,
        true,
        north,
        ny,
        halfway.byteOffset,
        across,
        nx,
      );
    }
    kernels.addBlockAverages(
      cells.fill(0).byteOffset,
      field.byteOffset,
      across,
      edges.byteOffset,
      nx,
      edges.byteOffset,
      ny,
    );
    return cells;
  }

  private atPoints(kernel: Kernels['gatherProducts']): void {
    const { points, shape } = this;
    for (const { east, north, noise, stride } of this.terms)
      kernel(
        points.byteOffset,
        points.length / QUAD,
        east + ROW_BYTES * shape.nx,
        north + ROW_BYTES * shape.ny,
        noise,
        stride,
      );
  }

  private place(axes: readonly Axis[], roots: readonly (readonly RootPlan[])[]): PlacedTerm[] {
    const { workspace } = this;
    let [band, weights, noise] = [workspace.bands, workspace.weights, workspace.noise].map(
      ({ byteOffset }) => byteOffset,
    );
    const write = (axis: Axis, root: RootPlan): number => {
      const start = band;
      weights = writeRoot(workspace, axis, root, band, weights);
      band += ROW_BYTES * (axis.edges.length - 1 + axis.points.length);
      return start;
    };
    return roots.map(([east, north]) => {
      const term = {
        east: write(axes[0], east),
        north: write(axes[1], north),
        noise,
        stride: north.columns,
      };
      noise += QUAD_BYTES * east.columns * north.columns;
      return term;
    });
  }
}
