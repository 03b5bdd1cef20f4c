// Unconditional values at boreholes too far away to fit on the torus.
//
// They are drawn given the near boreholes and a few hundred "anchor" cells, most of them on the
// domain's edge, which screens the rest. Their covariance with each other, the near boreholes and
// the anchors is exact. With any other cell it is off by a small amount, which is measured.
import { latticePoint, type Lattice } from '../../grid/lattice';
import { Cholesky, rowsOf, type Entry } from '../../numerics/cholesky';
import { CorrelatedNormals } from '../../numerics/correlated-normals';
import { createWorkspace, float32, QUAD, quads, roundUp, wideQuads } from '../../numerics/kernels';
import type { RandomStream } from '../../numerics/random';
import { DRAW_PARTS } from '../../numerics/streams';
import { cellAverager } from '../covariance/cell-average';
import { cellLags } from '../covariance/lattice-covariance';
import { averageOver, covarianceBetween } from '../covariance/measurement';
import type { FieldModel } from '../kriging/field-model';
import type { Embedding } from './embedding';

const ANCHORS_PER_SIDE = 48;
const ANCHORS_ACROSS = 12;
const CHECKS_ACROSS = 11;
/** The anchors and the checks come to about this many cells. */
export const ANCHORS_AND_CHECKS = 550;
/** A value that the others fix to this share of the sill adds nothing. */
const PIVOT_TOLERANCE = 1e-6;

export class DistantBoreholes {
  /** The largest error that this causes in the conditional variance, over a net of cells. */
  readonly varianceError: number;
  /** The known values used: below the near count a borehole, and past it an anchor. */
  private readonly pivots: Int32Array;
  private readonly anchors: readonly number[];
  private readonly count: number;
  private readonly remainder: CorrelatedNormals;
  private readonly workspace;

  constructor(
    private readonly model: FieldModel,
    private readonly lattice: Lattice,
  ) {
    const { kriging, nearCount, covariance } = model;
    const count = (this.count = kriging.measurements.length - nearCount);
    this.anchors = anchorCells(lattice);
    const checks = cellNet(lattice, CHECKS_ACROSS, CHECKS_ACROSS);

    // The variables, in order: near boreholes, anchors, check cells, distant boreholes.
    const cells = [...this.anchors, ...checks];
    const terms = krigingTerms(model, lattice, cells);
    const eligible = nearCount + this.anchors.length;
    const firstDistant = nearCount + cells.length;
    const smallestPivot = PIVOT_TOLERANCE * covariance.variance;
    const entry = jointCovariance(model, lattice, cells, terms);
    const factor = new Cholesky(firstDistant + count, rowsOf(entry), { smallestPivot, eligible });
    const unexplained = rowsOf((i, j) => factor.remainder(firstDistant + i, firstDistant + j));
    this.pivots = factor.order.slice(0, factor.rank);
    this.remainder = new CorrelatedNormals(count, unexplained, smallestPivot / 100);
    this.workspace = createWorkspace({
      regression: float32(roundUp(count, QUAD) * roundUp(factor.rank, QUAD)),
      known: quads(factor.rank),
      expected: wideQuads(count),
    });
    this.regress(factor, firstDistant);

    // The variance of z - w . z2 is off by twice the weighted covariances that were left out.
    const weights = terms.subarray(this.anchors.length * kriging.size);
    kriging.solveRows(weights, kriging.size);
    const errors = checks.map((_, check) => {
      let sum = 0;
      for (let k = 0; k < count; k++) {
        const omitted = factor.remainder(firstDistant + k, eligible + check);
        sum += omitted * weights[check * kriging.size + nearCount + k];
      }
      return Math.abs(2 * sum);
    });
    this.varianceError = Math.max(...errors);
  }

  /** Completes the wide quads of `boreholes`, given the near ones and the embedding's last draw. */
  draw(stream: RandomStream, draw: number, embedding: Embedding, boreholes: Float64Array): void {
    const { kernels, regression, known, expected } = this.workspace;
    const { nearCount } = this.model;
    const { nx } = this.lattice;
    this.pivots.forEach((pivot, k) => {
      const cell = pivot < nearCount ? undefined : this.anchors[pivot - nearCount];
      for (let lane = 0; lane < QUAD; lane++) {
        known[QUAD * k + lane] =
          cell === undefined
            ? boreholes[QUAD * pivot + lane]
            : embedding.valueAt(cell % nx, Math.floor(cell / nx), lane);
      }
    });
    const length = known.length / QUAD;
    expected.fill(0);
    kernels.addProduct(
      expected.byteOffset,
      regression.byteOffset,
      length,
      this.count,
      known.byteOffset,
      length,
    );
    boreholes.set(expected.subarray(0, QUAD * this.count), QUAD * nearCount);
    this.remainder.addTo(boreholes, nearCount, stream, draw, DRAW_PARTS.distantBoreholes);
  }

  /** Each distant borehole's weights on the known values. */
  private regress(factor: Cholesky, firstDistant: number): void {
    const { regression } = this.workspace;
    const { values, rank } = factor;
    for (let first = 0; first < this.count; first += QUAD) {
      const lanes = Math.min(QUAD, this.count - first);
      for (let lane = 0; lane < lanes; lane++) {
        factor
          .row(firstDistant + first + lane)
          .forEach((value, k) => (values[QUAD * k + lane] = value));
      }
      factor.solveLowerTransposed();
      for (let lane = 0; lane < lanes; lane++) {
        const row = (first + lane) * roundUp(rank, QUAD);
        for (let k = 0; k < rank; k++) regression[row + k] = values[QUAD * k + lane];
      }
    }
  }
}

/** For each of a few cells, its covariances with the boreholes, then the trend's terms. */
function krigingTerms(
  { kriging, covariance }: FieldModel,
  lattice: Lattice,
  cells: readonly number[],
): Float64Array {
  const { measurements, size } = kriging;
  const average = cellAverager(covariance, lattice.dx, lattice.dy, 'box');
  const centres = cells.map((cell) => latticePoint(lattice, cell));
  return new Float64Array(cells.length * size).map((_, k) => {
    const [centre, term] = [centres[Math.floor(k / size)], k % size];
    if (term >= measurements.length) return kriging.trend.term(term - measurements.length, centre);
    return averageOver(measurements[term], (point) => {
      const [x, y] = [centre.x - point.x, centre.y - point.y];
      return lattice.support === 'cell' ? average(x, y) : covariance.at(x, y);
    });
  });
}

/** Covariances among the near boreholes, then `cells`, then the distant boreholes. */
function jointCovariance(
  { kriging, covariance, nearCount }: FieldModel,
  lattice: Lattice,
  cells: readonly number[],
  terms: Float64Array,
): Entry {
  const { measurements } = kriging;
  const lags = cellLags(covariance, lattice);
  const lagOf = (cell: number): number =>
    Math.floor(cell / lattice.nx) * lags.stride + (cell % lattice.nx);

  const isCell = (index: number): boolean => index >= nearCount && index < nearCount + cells.length;
  const boreholeOf = (index: number): number => (index < nearCount ? index : index - cells.length);
  return (a, b) => {
    if (!isCell(a) && !isCell(b))
      return covarianceBetween(
        covariance,
        measurements[boreholeOf(a)],
        measurements[boreholeOf(b)],
      );
    const cell = (isCell(a) ? a : b) - nearCount;
    const other = isCell(a) ? b : a;
    if (!isCell(other)) return terms[cell * kriging.size + boreholeOf(other)];
    return lags.values[lags.at(0, 0) + lagOf(cells[cell]) - lagOf(cells[other - nearCount])];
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
