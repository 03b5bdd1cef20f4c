// The cells around a borehole screen it from all the others, so its unconditional value can be
// kriged from a small window. That replaces a row of weights as long as the whole torus.
//
// The value then has the right covariance with each cell in the window. With those outside, the
// error falls about eightfold for each four cells of width. It is measured for every borehole.
import { range } from 'd3-array';
import type { Point } from '../geometry/polygon';
import { cholesky, solveLower, solveLowerTransposed, type Matrix } from '../numerics/dense';
import { LANES } from '../numerics/kernels';
import type { Covariance } from './covariance';
import { CovarianceTable } from './covariance-table';
import type { FieldModel } from './field-model';
import type { Lattice } from './lattice';
import { cellLags, fillBoreholeTerms, type CellLags } from './lattice-covariance';

const WIDTH = 24;
export const WINDOW_CELLS = WIDTH * WIDTH;
/** Nearer to the lattice's edge than this many cells, a borehole is poorly screened. */
const EDGE_CELLS = 3;
/** Shares of the sill. */
const MOST_MISFIT = 1e-6;
const SMALLEST_PIVOT = 1e-11;
/** Of each ring of cells on which the misfit is measured. */
const CHECKS_PER_SIDE = 12;

export interface Window {
  /** Its south-west cell. */
  readonly west: number;
  readonly south: number;
  readonly weights: Float64Array;
  /** The largest error found in the borehole's covariance with a cell. */
  readonly misfit: number;
}

/** By the borehole's index among the measurements. */
export type Windows = ReadonlyMap<number, Window>;

export function isScreened({ first, dx, dy, nx, ny }: Lattice, { x, y }: Point): boolean {
  const isWithin = (at: number, cells: number): boolean =>
    cells >= WIDTH && Math.min(at + 0.5, cells - 0.5 - at) >= EDGE_CELLS;
  return isWithin((x - first.x) / dx, nx) && isWithin((y - first.y) / dy, ny);
}

class WindowKriging {
  private readonly lags: CellLags;
  /** Every window has the same matrix. */
  private readonly factor: Matrix;

  constructor(
    private readonly covariance: Covariance,
    private readonly lattice: Lattice,
  ) {
    const lags = (this.lags = cellLags(covariance, lattice));
    const entry = (a: number, b: number): number =>
      lags.values[
        lags.at((a % WIDTH) - (b % WIDTH), Math.floor(a / WIDTH) - Math.floor(b / WIDTH))
      ];
    this.factor = cholesky(WINDOW_CELLS, entry, SMALLEST_PIVOT * covariance.variance);
  }

  /** Nothing, if the field is too smooth for the window's matrix, or the misfit is too large. */
  fit({ x, y }: Point, withCell: (i: number, j: number) => number): Window | undefined {
    if (this.factor.length < WINDOW_CELLS) return undefined;
    const { first, dx, dy, nx, ny } = this.lattice;
    const start = (at: number, cells: number): number =>
      Math.min(cells - WIDTH, Math.max(0, Math.ceil(at) - WIDTH / 2));
    const [west, south] = [start((x - first.x) / dx, nx), start((y - first.y) / dy, ny)];
    const weights = new Float64Array(WINDOW_CELLS).map((_, k) =>
      withCell(west + (k % WIDTH), south + Math.floor(k / WIDTH)),
    );
    solveLower(this.factor, weights);
    solveLowerTransposed(this.factor, weights);

    let misfit = 0;
    for (const [i, j] of checkCells(this.lattice, west, south)) {
      const { values, stride } = this.lags;
      const simulated = weigh(weights, values, this.lags.at(west - i, south - j), 1, stride);
      misfit = Math.max(misfit, Math.abs(simulated - withCell(i, j)));
    }
    return misfit <= MOST_MISFIT * this.covariance.variance
      ? { west, south, weights, misfit }
      : undefined;
  }
}

/** Rings around a window at distances that double, moved in where they would leave the lattice. */
function checkCells({ nx, ny }: Lattice, west: number, south: number): [number, number][] {
  const cells: [number, number][] = [];
  const add = (i: number, j: number): number =>
    cells.push([Math.min(nx - 1, Math.max(0, west + i)), Math.min(ny - 1, Math.max(0, south + j))]);
  for (let gap = 1; gap < 2 * Math.max(nx, ny); gap *= 2) {
    const [low, high] = [-gap, WIDTH - 1 + gap];
    const step = gap <= 2 ? 1 : Math.ceil((high - low) / CHECKS_PER_SIDE);
    for (let k = low; k < high; k += step) {
      add(k, low);
      add(high, k);
      add(high + low - k, high);
      add(low, high + low - k);
    }
  }
  return cells;
}

function weigh(
  weights: Float64Array,
  values: Float64Array,
  corner: number,
  step: number,
  stride: number,
): number {
  let sum = 0;
  for (let j = 0; j < WIDTH; j++) {
    const row = corner + j * stride;
    for (let i = 0; i < WIDTH; i++) sum += weights[j * WIDTH + i] * values[row + i * step];
  }
  return sum;
}

/** The window's estimate from entry `index` of an array that has `size` entries for each cell. */
export function estimateFrom(
  { west, south, weights }: Window,
  { nx }: Lattice,
  values: Float64Array,
  index: number,
  size: number = LANES,
): number {
  return weigh(weights, values, (south * nx + west) * size + index, size, nx * size);
}

/** The windows that pass. Their boreholes' columns of `basis` are filled. */
export function fitWindows(model: FieldModel, lattice: Lattice, basis: Float64Array): Windows {
  const { measurements, size } = model.kriging;
  const screened = range(model.nearCount).filter((k) => isScreened(lattice, measurements[k]));
  fillBoreholeTerms(model, lattice, basis, screened);
  const kriging = new WindowKriging(model.covariance, lattice);
  const windows = new Map<number, Window>();
  for (const k of screened) {
    const window = kriging.fit(measurements[k], (i, j) => basis[(j * lattice.nx + i) * size + k]);
    if (window) windows.set(k, window);
  }
  return windows;
}

/** Whether windows can be expected to pass on cells of this size, from a trial on a small patch. */
export function doWindowsSuit(covariance: Covariance, lattice: Lattice): boolean {
  // Rings of checks could miss the error along a crease.
  if (covariance.distanceToCrease(0, 0) < Infinity) return false;
  const patch = { ...lattice, nx: 2 * WIDTH, ny: 2 * WIDTH, first: { x: 0, y: 0 } };
  const borehole = { x: (WIDTH - 0.7) * lattice.dx, y: (WIDTH - 0.2) * lattice.dy };
  const table = new CovarianceTable(covariance, covariance, patch, patch.nx, patch.ny);
  table.fill('borehole', -borehole.x, -borehole.y);
  const window = new WindowKriging(covariance, patch).fit(
    borehole,
    (i, j) => table.values[j * table.stride + i],
  );
  return window !== undefined && window.misfit <= (MOST_MISFIT / 2) * covariance.variance;
}
