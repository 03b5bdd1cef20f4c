// Unconditional values at boreholes too far away to fit on the torus.
//
// They are drawn given the near boreholes and a few hundred "anchor" cells, most of them on the
// domain's edge, which screens the rest. Their covariance with each other, the near boreholes and
// the anchors is exact. With any other cell it is off by a small amount, which is measured.
import { range } from 'd3-array';
import {
  dot,
  pivotedCholesky,
  semidefiniteRoot,
  solveLowerTransposed,
  type Matrix,
} from '../numerics/dense';
import { createWorkspace, float32, LANES, roundUp } from '../numerics/kernels';
import { fillNormals, NORMAL_BLOCK, RANDOM_LAYOUT, type RandomStream } from '../numerics/random';
import { DRAW_PARTS } from './embedding';
import type { FieldModel } from './field-model';
import type { Lattice } from './lattice';
import { cellLags, fillBoreholeTerms } from './lattice-covariance';

const ANCHORS_PER_SIDE = 48;
const ANCHORS_ACROSS = 12;
const CHECKS_ACROSS = 11;
/** A value that the others fix to this share of the sill adds nothing. */
const PIVOT_TOLERANCE = 1e-6;

export class DistantBoreholes {
  /** The largest error that this causes in the conditional variance, over a net of cells. */
  readonly varianceError: number;
  /** The known values used: below the near count a borehole, and past it an anchor. */
  private readonly pivots: readonly number[];
  private readonly anchors: readonly number[];
  private readonly regression: Matrix;
  private readonly remainder: Matrix;
  private readonly known: Float64Array;
  private readonly workspace;

  /** Completes `basis`, which holds the near boreholes' terms and the trend's already. */
  constructor(
    private readonly model: FieldModel,
    lattice: Lattice,
    basis: Float64Array,
  ) {
    const { kriging, nearCount, covariance } = model;
    const distantCount = kriging.measurements.length - nearCount;
    fillBoreholeTerms(model, lattice, basis, range(nearCount, kriging.measurements.length));
    this.anchors = anchorCells(lattice);
    const checks = cellNet(lattice, CHECKS_ACROSS, CHECKS_ACROSS);

    // The variables, in order: near boreholes, anchors, check cells, distant boreholes.
    const cells = [...this.anchors, ...checks];
    const knownCount = nearCount + this.anchors.length;
    const firstDistant = nearCount + cells.length;
    const entry = jointCovariance(model, lattice, basis, cells);
    const tolerance = PIVOT_TOLERANCE * covariance.variance;
    const { rows, pivots } = pivotedCholesky(
      firstDistant + distantCount,
      entry,
      tolerance,
      knownCount,
    );
    const unexplained = (i: number, j: number): number => entry(i, j) - dot(rows[i], rows[j]);

    const triangle = pivots.map((pivot) => rows[pivot]);
    this.pivots = pivots;
    this.regression = rows.slice(firstDistant).map((row) => {
      const weights = row.slice();
      solveLowerTransposed(triangle, weights);
      return weights;
    });
    this.remainder = semidefiniteRoot(
      distantCount,
      (i, j) => unexplained(firstDistant + i, firstDistant + j),
      tolerance / 100,
    ).rows;
    this.known = new Float64Array(pivots.length);
    this.workspace = createWorkspace({
      ...RANDOM_LAYOUT,
      noise: float32(roundUp(LANES * distantCount, NORMAL_BLOCK)),
    });

    // The variance of z - w . z2 is off by twice the weighted covariances that were left out.
    const errors = checks.map((cell, check) => {
      const weights = basis.slice(cell * kriging.size, (cell + 1) * kriging.size);
      kriging.solve(weights);
      const omitted = Float64Array.from(this.regression, (_, k) =>
        unexplained(knownCount + check, firstDistant + k),
      );
      return Math.abs(2 * dot(omitted, weights.subarray(nearCount)));
    });
    this.varianceError = Math.max(...errors);
  }

  /** Completes each lane of `boreholes`, given the cells and the near boreholes of this draw. */
  draw(
    stream: RandomStream,
    draw: number,
    cells: Float64Array,
    boreholes: readonly Float64Array[],
  ): void {
    const { pivots, known, workspace } = this;
    const { nearCount } = this.model;
    fillNormals(workspace, workspace.noise, stream, draw, DRAW_PARTS.distantBoreholes);
    for (let lane = 0; lane < LANES; lane++) {
      for (let k = 0; k < pivots.length; k++) {
        known[k] =
          pivots[k] < nearCount
            ? boreholes[lane][pivots[k]]
            : cells[LANES * this.anchors[pivots[k] - nearCount] + lane];
      }
      for (let borehole = 0; borehole < this.regression.length; borehole++) {
        const row = this.remainder[borehole];
        let value = dot(this.regression[borehole], known);
        for (let k = 0; k < row.length; k++) value += row[k] * workspace.noise[LANES * k + lane];
        boreholes[lane][nearCount + borehole] = value;
      }
    }
  }
}

/** Covariances among the near boreholes, then `cells`, then the distant boreholes. */
function jointCovariance(
  model: FieldModel,
  lattice: Lattice,
  basis: Float64Array,
  cells: readonly number[],
): (a: number, b: number) => number {
  const { kriging, covariance, nearCount } = model;
  const lags = cellLags(covariance, lattice);
  const lagOf = (cell: number): number =>
    Math.floor(cell / lattice.nx) * lags.stride + (cell % lattice.nx);

  const isCell = (index: number): boolean => index >= nearCount && index < nearCount + cells.length;
  const boreholeOf = (index: number): number => (index < nearCount ? index : index - cells.length);
  return (a, b) => {
    if (!isCell(a) && !isCell(b))
      return kriging.measurementCovariance(boreholeOf(a), boreholeOf(b));
    const cell = cells[(isCell(a) ? a : b) - nearCount];
    const other = isCell(a) ? b : a;
    if (!isCell(other)) return basis[cell * kriging.size + boreholeOf(other)];
    return lags.values[lags.at(0, 0) + lagOf(cell) - lagOf(cells[other - nearCount])];
  };
}

/** Cells at evenly spaced columns and rows, the outermost `inset` cells from the edge. */
function cellNet({ nx, ny }: Lattice, columns: number, rows: number, inset: number = 0): number[] {
  const spaced = (cells: number, count: number): number[] => {
    const margin = Math.min(inset, Math.floor((cells - 1) / 2));
    const step = (cells - 1 - 2 * margin) / (count - 1);
    return Array.from({ length: count }, (_, k) => margin + Math.round(k * step));
  };
  return spaced(ny, rows).flatMap((j) => spaced(nx, columns).map((i) => j * nx + i));
}

/** A ring on the edge, a sparser one just inside it, and a coarse net over the rest. */
function anchorCells(lattice: Lattice): number[] {
  const ring = (count: number, inset: number): number[] => [
    ...cellNet(lattice, count, 2, inset),
    ...cellNet(lattice, 2, count, inset),
  ];
  const inset = Math.ceil(Math.min(lattice.nx, lattice.ny) / ANCHORS_PER_SIDE);
  const net = cellNet(lattice, ANCHORS_ACROSS, ANCHORS_ACROSS);
  return [...new Set([...ring(ANCHORS_PER_SIDE, 0), ...ring(ANCHORS_PER_SIDE / 2, inset), ...net])];
}
