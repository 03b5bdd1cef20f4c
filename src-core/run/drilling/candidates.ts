// Where a further borehole could go, and the greedy choice among those places.
//
// Measuring y = z + noise takes Cov(t, y)^2 / Var(y) from the variance of any jointly normal t,
// whatever value is found. So boreholes can be chosen one after another before any is drilled.
import { greatestIndex } from 'd3-array';
import { cellVariance } from '../../geostat/covariance/cell-average';
import { conditionalLaw } from '../../geostat/kriging/conditional-law';
import type { FieldModel } from '../../geostat/kriging/field-model';
import { blockCentre, blockCount, type Blocks } from '../../grid/blocks';
import type { Point } from '../../grid/geometry';
import { cellSize, uniformGrid, type Grid } from '../../grid/grid';
import type { Lattice } from '../../grid/lattice';
import type { Raster } from '../../grid/raster';
import { resample } from '../../grid/resample';

/** A quantity whose variance is to be cut. */
export interface Goal {
  /** The quantity's covariance with each candidate's cell. It is updated as boreholes are chosen. */
  readonly covariances: Float64Array;
  /** Turns a cut in its variance into a share of the criterion. */
  readonly weight: number;
}

export interface ProposedBorehole extends Point {
  /** The share of today's variance that it is expected to remove, after those before it. */
  readonly cut: number;
  readonly totalCut: number;
}

export interface Advice {
  /** The share that one borehole at each place is expected to remove. */
  readonly map: Raster;
  readonly boreholes: readonly ProposedBorehole[];
}

/** The cells of a grid, each standing for a borehole at its centre. */
export class Candidates {
  /** The rows of the cells' covariance matrix, given the boreholes that exist. */
  readonly covariances: readonly Float64Array[];
  /** What a borehole sees besides its cell's average: the nugget, and the variation within the cell. */
  private readonly noise: Float64Array;

  constructor(
    private readonly model: FieldModel,
    private readonly lattice: Lattice,
    private readonly blocks: Blocks,
    private readonly grid: Grid,
  ) {
    const { covariance } = model;
    const cells = blockCount(blocks);
    const rows = Array.from({ length: cells }, () => new Float64Array(cells));
    const law = conditionalLaw(model, lattice, blocks);
    rows.forEach((row, i) => {
      law.covariance(i, row);
      for (let j = 0; j < i; j++) rows[j][i] = row[j];
    });
    this.covariances = rows;

    const known = new Map<string, number>();
    this.noise = new Float64Array(cells).map((_, cell) => {
      const [width, height] = [
        cellSize(grid.xEdges, cell % grid.nx),
        cellSize(grid.yEdges, Math.floor(cell / grid.nx)),
      ];
      const key = `${width.toPrecision(6)} ${height.toPrecision(6)}`;
      const resolved = known.get(key) ?? cellVariance(covariance, width, height);
      known.set(key, resolved);
      return (
        covariance.nugget + Math.max(1e-9 * covariance.variance, covariance.variance - resolved)
      );
    });
  }

  advise(goals: readonly Goal[], count: number): Advice {
    const { lattice, grid, model } = this;
    const variances = this.noise.map(
      (noise, cell) => noise + Math.max(0, this.covariances[cell][cell]),
    );
    const cuts = (): Float64Array => {
      const squares = new Float64Array(variances.length);
      for (const { covariances, weight } of goals) {
        for (let cell = 0; cell < squares.length; cell++)
          squares[cell] += weight * covariances[cell] ** 2;
      }
      return squares.map((square, cell) => (variances[cell] > 0 ? square / variances[cell] : 0));
    };
    const values = resample(cuts(), grid, uniformGrid(model.domain, lattice)).map((cut) =>
      Math.max(0, cut),
    );

    const boreholes: ProposedBorehole[] = [];
    const measured: Float64Array[] = [];
    while (boreholes.length < count) {
      const scores = cuts();
      const best = greatestIndex(scores, (score) => score) ?? 0;
      if (!(scores[best] > 0)) break;
      const totalCut = (boreholes.at(-1)?.totalCut ?? 0) + scores[best];
      boreholes.push({ ...blockCentre(lattice, this.blocks, best), cut: scores[best], totalCut });

      // Each cell's covariance with the new measurement, over that measurement's deviation.
      const deviation = Math.sqrt(variances[best]);
      const shared = this.covariances[best].map(
        (value, cell) =>
          measured.reduce((left, earlier) => left - earlier[best] * earlier[cell], value) /
          deviation,
      );
      measured.push(shared);
      for (const { covariances } of goals) {
        const learnt = covariances[best] / deviation;
        for (let cell = 0; cell < shared.length; cell++) covariances[cell] -= learnt * shared[cell];
      }
      shared.forEach((value, cell) => (variances[cell] -= value ** 2));
    }
    return { map: { nx: lattice.nx, ny: lattice.ny, box: model.domain, values }, boreholes };
  }
}
