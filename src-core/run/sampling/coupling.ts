// How one draw gives the fields of a level's two grids. In both ways, the coarse field has exactly
// the law of the next coarser level's fine field. All arrays hold pairs.
import type { GridShape } from '../../grid/grid';
import { LANES } from '../../numerics/kernels';

interface Field {
  readonly grid: GridShape;
  readonly log10T: Float64Array;
}

/** Each coarse cell is the average of four equal fine ones. */
export function averageFours(coarse: Field, fine: Field): void {
  const { nx, ny } = coarse.grid;
  const source = fine.log10T;
  const row = LANES * fine.grid.nx;
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      for (let lane = 0; lane < LANES; lane++) {
        const at = 2 * (j * row + LANES * i) + lane;
        const sum = source[at] + source[at + LANES] + source[at + row] + source[at + row + LANES];
        coarse.log10T[LANES * (j * nx + i) + lane] = sum / 4;
      }
    }
  }
}

/** Both grids take the values at their centres from `points`, which lie half a fine cell apart. */
export function pickCentres(coarse: Field, fine: Field, points: Float64Array): void {
  const row = 2 * fine.grid.nx - 1;
  const pick = ({ grid, log10T }: Field, first: number, step: number): void => {
    for (let j = 0; j < grid.ny; j++) {
      for (let i = 0; i < grid.nx; i++) {
        const at = LANES * ((first + step * j) * row + first + step * i);
        for (let lane = 0; lane < LANES; lane++)
          log10T[LANES * (j * grid.nx + i) + lane] = points[at + lane];
      }
    }
  };
  pick(fine, 0, 2);
  pick(coarse, 1, 4);
}
