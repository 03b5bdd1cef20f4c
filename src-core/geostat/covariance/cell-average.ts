import { createScratch, float64 } from '../../numerics/kernels';
import type { Covariance } from './covariance';
import { kernelTable } from './kernel-table';

/** Between a point and a cell, lags are spread over a box; between two cells, over a tent. */
export type AveragingWindow = 'box' | 'tent';

/** The averaging window, as ../../numerics/assembly/cell-average.ts reads it. */
export const WINDOW_LAYOUT = { window: float64(5 + 16) };

export function writeWindow(
  target: Float64Array,
  dx: number,
  dy: number,
  window: AveragingWindow,
): void {
  target.set([dx, dy, Number(window === 'tent')]);
}

/** The covariance averaged over a window of lags about any one, by quadrature. */
export function cellAverager(
  covariance: Covariance,
  dx: number,
  dy: number,
  kind: AveragingWindow,
): (x: number, y: number) => number {
  const table = kernelTable(covariance, covariance);
  const { kernels, kernel, window } = createScratch({
    ...WINDOW_LAYOUT,
    kernel: float64(table.length),
  });
  kernel.set(table);
  writeWindow(window, dx, dy, kind);
  return (x, y) => kernels.averageAround(kernel.byteOffset, window.byteOffset, x, y);
}

/** The variance of the field's average over a cell. */
export function cellVariance(covariance: Covariance, dx: number, dy: number): number {
  return cellAverager(covariance, dx, dy, 'tent')(0, 0);
}
