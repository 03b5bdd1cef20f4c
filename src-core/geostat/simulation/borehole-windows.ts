// The cells around a borehole screen it from all the others, so its unconditional value can be
// kriged from a small window of the torus. That replaces a row of weights as long as the whole torus.
//
// The value then has the right covariance with each cell in the window. With those outside, the
// error falls about eightfold for each four cells of width. It is measured on every lattice.
import { boxHeight, boxWidth, type Box, type Point } from '../../grid/geometry';
import type { Lattice } from '../../grid/lattice';
import { Cholesky, type RowWriter } from '../../numerics/cholesky';
import { nextFastLength } from '../../numerics/hartley';
import { LANES, QUAD } from '../../numerics/kernels';
import { modulo } from '../../numerics/modulo';
import { Circulant } from '../covariance/circulant';
import type { Covariance } from '../covariance/covariance';
import { CovarianceTable } from '../covariance/covariance-table';
import { cellLags } from '../covariance/lattice-covariance';
import { covarianceBetween, type Measurement } from '../covariance/measurement';

export const WINDOW_WIDTH = 24;
export const WINDOW_CELLS = WINDOW_WIDTH ** 2;
const HALF = WINDOW_WIDTH / 2;
/** A cell that the others fix to this share of the sill gets no weight. */
const SMALLEST_PIVOT = 1e-9;
/** Where the misfit is measured, in cells from a cell's centre: at a corner, and near that centre. */
const TRIALS = [
  [0.5, 0.5],
  [0.1, 0.25],
];

export interface Window {
  /** The window's south-west cell, which may lie outside the lattice. */
  readonly west: number;
  readonly south: number;
  readonly weights: Float64Array;
}

export interface Windows {
  readonly windows: readonly Window[];
  /** The covariance of what the windows leave of the boreholes' values. */
  readonly unexplained: RowWriter;
}

export class WindowKriging {
  /** Every window has the same matrix. */
  private readonly factor: Cholesky;
  /** For each of four boreholes, its covariances with its window and half a window all round. */
  private readonly tables: readonly CovarianceTable[];

  constructor(
    private readonly covariance: Covariance,
    private readonly lattice: Lattice,
  ) {
    const lags = cellLags(covariance, { ...lattice, nx: WINDOW_WIDTH, ny: WINDOW_WIDTH });
    const writeRow: RowWriter = (cell, target) => {
      let start = lags.at(0, 0) - placeOf(cell, lags.stride);
      for (let k = 0; k <= cell; k += WINDOW_WIDTH, start += lags.stride) {
        target.set(lags.values.subarray(start, start + Math.min(WINDOW_WIDTH, cell + 1 - k)), k);
      }
    };
    this.factor = new Cholesky(WINDOW_CELLS, writeRow, {
      smallestPivot: SMALLEST_PIVOT * covariance.variance,
      eligible: WINDOW_CELLS,
    });
    this.tables = Array.from(
      { length: QUAD },
      () => new CovarianceTable(covariance, covariance, lattice, 4 * HALF, 4 * HALF),
    );
  }

  /** What is left of two values is uncorrelated unless each lies in the other's window. */
  fit(boreholes: readonly Measurement[]): Windows {
    const windows: Window[] = [];
    const overlaps = boreholes.map(() => new Map<number, number>());
    for (let first = 0; first < boreholes.length; first += QUAD) {
      windows.push(...this.fitFour(boreholes.slice(first, first + QUAD)));
      for (let i = first; i < windows.length; i++) {
        const { values, stride } = this.tables[i - first];
        for (let j = 0; j <= i; j++) {
          const east = windows[j].west - windows[i].west;
          const north = windows[j].south - windows[i].south;
          if (Math.abs(east) > HALF || Math.abs(north) > HALF) continue;
          const corner = (HALF + north) * stride + HALF + east;
          const explained = weigh(windows[j].weights, values, corner, stride);
          const whole = covarianceBetween(this.covariance, boreholes[i], boreholes[j]);
          overlaps[i].set(j, whole - explained);
        }
      }
    }
    return {
      windows,
      unexplained: (i, target) => overlaps[i].forEach((value, j) => (target[j] = value)),
    };
  }

  /**
   * The largest error in a trial borehole's covariance with a cell, at lags within `region`. It dies away from the
   * window, so only the lags near it are tried, unless a crease in the covariance brings it back further out.
   */
  misfit(region: Box): number {
    const { covariance, lattice } = this;
    const { first, dx, dy } = lattice;
    const reach = covariance.hasCrease ? Infinity : WINDOW_WIDTH + HALF;
    const columns = Math.min(reach, Math.floor(boxWidth(region) / dx) - 1);
    const rows = Math.min(reach, Math.floor(boxHeight(region) / dy) - 1);
    // On this torus, no lag from a window's cell to a tried one wraps round.
    const [width, height] = [columns, rows].map((cells) => nextFastLength(2 * (cells + HALF + 1)));

    const circulant = new Circulant(covariance, { kernel: covariance, constant: 0 }, lattice, {
      width,
      height,
    });
    const eigenvalues = circulant.eigenvalues();
    const { data } = circulant;
    const nodeAt = (i: number, j: number): number =>
      LANES * (modulo(j, height) * width + modulo(i, width));

    data.fill(0);
    const trials = TRIALS.map(([u, v]) => ({ x: first.x + u * dx, y: first.y + v * dy }));
    this.fitFour(trials).forEach(({ west, south, weights }, lane) => {
      weights.forEach((weight, k) => {
        data[nodeAt(west + (k % WINDOW_WIDTH), south + Math.floor(k / WINDOW_WIDTH)) + lane] +=
          weight;
      });
    });
    circulant.multiply(eigenvalues);

    const table = new CovarianceTable(
      covariance,
      covariance,
      lattice,
      2 * columns + 1,
      2 * rows + 1,
    );
    let misfit = 0;
    TRIALS.forEach(([u, v], lane) => {
      table.fill('borehole', -(columns + u) * dx, -(rows + v) * dy);
      for (let j = 0; j < table.height; j++) {
        const row = nodeAt(0, j - rows) + lane;
        for (let i = 0; i < table.width; i++) {
          const node = row + LANES * (i < columns ? i - columns + width : i - columns);
          misfit = Math.max(misfit, Math.abs(data[node] - table.values[j * table.stride + i]));
        }
      }
    });
    return misfit;
  }

  private fitFour(points: readonly Point[]): Window[] {
    const { factor, tables } = this;
    const { first, dx, dy } = this.lattice;
    const { values, order, rank } = factor;
    const windows = points.map(({ x, y }, lane) => {
      const west = Math.ceil((x - first.x) / dx) - HALF;
      const south = Math.ceil((y - first.y) / dy) - HALF;
      const table = tables[lane];
      table.fill('borehole', first.x + (west - HALF) * dx - x, first.y + (south - HALF) * dy - y);
      for (let k = 0; k < rank; k++) {
        values[QUAD * k + lane] =
          table.values[HALF * (table.stride + 1) + placeOf(order[k], table.stride)];
      }
      return { west, south, weights: new Float64Array(WINDOW_CELLS) };
    });
    factor.solveLower();
    factor.solveLowerTransposed();
    windows.forEach(({ weights }, lane) => {
      for (let k = 0; k < rank; k++) weights[order[k]] = values[QUAD * k + lane];
    });
    return windows;
  }
}

/** How far a window's cell lies from its first, in a table whose rows are `stride` apart. */
function placeOf(cell: number, stride: number): number {
  return Math.floor(cell / WINDOW_WIDTH) * stride + (cell % WINDOW_WIDTH);
}

function weigh(
  weights: Float64Array,
  values: Float64Array,
  corner: number,
  stride: number,
): number {
  let sum = 0;
  for (let j = 0; j < WINDOW_WIDTH; j++) {
    const row = corner + j * stride;
    for (let i = 0; i < WINDOW_WIDTH; i++) sum += weights[j * WINDOW_WIDTH + i] * values[row + i];
  }
  return sum;
}
