// The model's own covariances on a lattice, with no torus involved.
import { blockCount, type Blocks } from '../../grid/blocks';
import type { Lattice } from '../../grid/lattice';
import type { Point } from '../../grid/geometry';
import {
  createScratch,
  float64,
  uint32,
  type ArraySpec,
  type Layout,
  type Workspace,
} from '../../numerics/kernels';
import type { Covariance } from './covariance';
import { CovarianceTable } from './covariance-table';

/** The covariances between cells. */
export interface CellLags {
  readonly values: Float64Array;
  readonly stride: number;
  /** The index of the value for cells that lie so many columns and rows apart. */
  at(columns: number, rows: number): number;
}

export function cellLags(covariance: Covariance, lattice: Lattice): CellLags {
  const { nx, ny, dx, dy } = lattice;
  const table = new CovarianceTable(covariance, covariance, lattice, 2 * nx - 1, 2 * ny - 1);
  table.fill('cell', (1 - nx) * dx, (1 - ny) * dy);
  const { values, stride } = table;
  return { values, stride, at: (columns, rows) => (rows + ny - 1) * stride + columns + nx - 1 };
}

type EdgeLayout = Record<'columnEdges' | 'rowEdges', ArraySpec<Uint32Array>>;

function edgeLayout({ columns, rows }: Blocks): EdgeLayout {
  return { columnEdges: uint32(columns.length), rowEdges: uint32(rows.length) };
}

/** Writes the blocks' edges, and returns the arguments by which a kernel takes them. */
function placeEdges(
  { columnEdges, rowEdges }: Workspace<EdgeLayout>,
  { columns, rows }: Blocks,
): [number, number, number, number] {
  columnEdges.set(columns);
  rowEdges.set(rows);
  return [columnEdges.byteOffset, columns.length - 1, rowEdges.byteOffset, rows.length - 1];
}

/** Gives every block's covariance with a point, in an array that the next call overwrites. */
export function blockCovariancesFrom(
  covariance: Covariance,
  lattice: Lattice,
  blocks: Blocks,
): (point: Point) => Float64Array {
  const { nx, ny, first } = lattice;
  const table = new CovarianceTable(covariance, covariance, lattice, nx, ny, {
    ...edgeLayout(blocks),
    averages: float64(blockCount(blocks)),
    sums: float64(nx),
  });
  const { kernels, values, averages, sums } = table.workspace;
  const edges = placeEdges(table.workspace, blocks);
  return ({ x, y }) => {
    table.fill('borehole', first.x - x, first.y - y);
    kernels.averageBlocks(
      averages.byteOffset,
      values.byteOffset,
      table.stride,
      ...edges,
      sums.byteOffset,
    );
    return averages;
  };
}

/** A workspace whose `matrix` has at least the lower triangle of the blocks' covariances, in `rows` rows as long. */
export function withBlockCovariances<More extends Layout>(
  covariance: Covariance,
  lattice: Lattice,
  blocks: Blocks,
  rows: number,
  more: More,
): Workspace<More> & { readonly matrix: Float64Array } {
  const lags = cellLags(covariance, lattice);
  const own = {
    ...edgeLayout(blocks),
    matrix: float64(rows * rows),
    lags: float64(lags.values.length),
    between: float64(lags.stride),
  };
  const workspace = createScratch({ ...more, ...own }) as Workspace<More> & Workspace<typeof own>;
  const { kernels, matrix, between } = workspace;
  workspace.lags.set(lags.values);
  const zero = workspace.lags.subarray(lags.at(0, 0)).byteOffset;
  kernels.fillBlockCovariances(
    matrix.byteOffset,
    rows,
    zero,
    lags.stride,
    ...placeEdges(workspace, blocks),
    between.byteOffset,
  );
  return workspace;
}
