// The model's own covariances on a lattice, with no torus involved.
import type { Blocks } from '../../grid/blocks';
import type { Lattice } from '../../grid/lattice';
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

/** Writes at least the lower triangle of the blocks' covariance matrix, one axis at a time. */
export function fillBlockCovariances(
  covariance: Covariance,
  lattice: Lattice,
  { columns, rows }: Blocks,
  matrix: Float64Array,
  stride: number,
): void {
  const lags = cellLags(covariance, lattice);
  const across = columns.length - 1;
  const middle = lattice.nx - 1;
  /** The covariance between two rows of blocks, for cells so many columns apart. */
  const betweenRows = new Float64Array(2 * middle + 1);
  for (let j = 0; j < rows.length - 1; j++) {
    for (let otherJ = 0; otherJ <= j; otherJ++) {
      for (let k = 0; k < betweenRows.length; k++) {
        betweenRows[k] = meanLag(lags.values, lags.at(k - middle, 0), lags.stride, rows, j, otherJ);
      }
      for (let i = 0; i < across; i++) {
        const start = (j * across + i) * stride + otherJ * across;
        for (let otherI = 0; otherI < across; otherI++) {
          matrix[start + otherI] = meanLag(betweenRows, middle, 1, columns, i, otherI);
        }
      }
    }
  }
}

/** The mean of values[zero + step (p - q)], over cells p of interval a and q of interval b. */
function meanLag(
  values: Float64Array,
  zero: number,
  step: number,
  edges: Uint32Array,
  a: number,
  b: number,
): number {
  let sum = 0;
  for (let p = edges[a]; p < edges[a + 1]; p++) {
    for (let q = edges[b]; q < edges[b + 1]; q++) sum += values[zero + step * (p - q)];
  }
  return sum / ((edges[a + 1] - edges[a]) * (edges[b + 1] - edges[b]));
}
