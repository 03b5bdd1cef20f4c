// Single fields on uniform grids whose cells halve from one to the next.
import type { GridShape } from './grid';

export function doubled({ nx, ny }: GridShape, times: number = 1): GridShape {
  return { nx: nx * 2 ** times, ny: ny * 2 ** times };
}

/** The averages over the cells of `coarse`, of values on any grid that is nested in it. */
export function coarsen(values: Float64Array, coarse: GridShape): Float64Array {
  const { nx, ny } = coarse;
  const ratio = Math.sqrt(values.length / (nx * ny));
  if (ratio === 1) return values;
  const means = new Float64Array(nx * ny);
  for (let j = 0, cell = 0; j < ny * ratio; j++) {
    const row = Math.floor(j / ratio) * nx;
    for (let i = 0; i < nx; i++) {
      for (let k = 0; k < ratio; k++) means[row + i] += values[cell++] / ratio ** 2;
    }
  }
  return means;
}

/** Its transpose: shares each coarse cell's weight evenly among its cells of `fine`. */
export function shareOut(weights: Float64Array, fine: GridShape): Float64Array {
  const { nx, ny } = fine;
  const ratio = Math.sqrt((nx * ny) / weights.length);
  const shares = new Float64Array(nx * ny);
  for (let j = 0, cell = 0; j < ny; j++) {
    const row = (Math.floor(j / ratio) * nx) / ratio;
    for (let i = 0; i < nx / ratio; i++) {
      for (let k = 0; k < ratio; k++) shares[cell++] = weights[row + i] / ratio ** 2;
    }
  }
  return shares;
}
