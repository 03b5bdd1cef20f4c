// The model's own covariances on a lattice, with no torus involved.
import type { Covariance } from './covariance';
import { CovarianceTable } from './covariance-table';
import type { FieldModel } from './field-model';
import type { Lattice } from './lattice';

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

/** Writes these boreholes' covariances with every cell into their columns of `basis`. */
export function fillBoreholeTerms(
  { kriging, covariance }: FieldModel,
  lattice: Lattice,
  basis: Float64Array,
  boreholes: readonly number[],
): void {
  const { nx, ny, first } = lattice;
  const table = new CovarianceTable(covariance, covariance, lattice, nx, ny);
  for (const term of boreholes) {
    const { x, y } = kriging.measurements[term];
    table.fill('borehole', first.x - x, first.y - y);
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        basis[(j * nx + i) * kriging.size + term] = table.values[j * table.stride + i];
      }
    }
  }
}
