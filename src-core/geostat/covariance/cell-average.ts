import { createScratch, float64 } from '../../numerics/kernels';
import type { Covariance } from './covariance';
import { kernelTable } from './kernel-table';

/** Between a point and a cell, lags are spread over a box; between two cells, over a tent. */
export type Spread = 'box' | 'tent';

/** As ../numerics/assembly/cell-average.ts reads it. */
export const SPREAD_LAYOUT = { spread: float64(5) };

export function writeSpread(target: Float64Array, dx: number, dy: number, spread: Spread): void {
  target.set([dx, dy, Number(spread === 'tent')]);
}

/** The covariance averaged over a spread of lags about any one, by quadrature. */
export function cellAverager(
  covariance: Covariance,
  dx: number,
  dy: number,
  kind: Spread,
): (x: number, y: number) => number {
  const table = kernelTable(covariance, covariance);
  const { kernels, kernel, spread } = createScratch({
    ...SPREAD_LAYOUT,
    kernel: float64(table.length),
  });
  kernel.set(table);
  writeSpread(spread, dx, dy, kind);
  return (x, y) => kernels.averageAround(kernel.byteOffset, spread.byteOffset, x, y);
}

/** The variance of the field's average over a cell. */
export function cellVariance(covariance: Covariance, dx: number, dy: number): number {
  return cellAverager(covariance, dx, dy, 'tent')(0, 0);
}
