// Products of matrices that are lists of long rows. They are copied to the kernels a tile at a time,
// so they may lie in any memory. An entry's rounding does not depend on how many rows there are.
import { once } from '../base/memoise';
import { zeros, type Matrix } from './dense';
import { createWorkspace, float64, QUAD, roundUp } from './kernels';

const TILE_ROWS = 64;
/** A tile's length is not a power of two, or rows would compete for the same lines of cache. */
const TILE_LENGTH = 360;

const tiles = once(() =>
  createWorkspace({
    left: float64(TILE_ROWS * TILE_LENGTH),
    right: float64(TILE_ROWS * TILE_LENGTH),
    square: float64(TILE_ROWS * TILE_ROWS),
  }),
);

/** Copies `length` values of each row, from `start` on. Past a row's end they are zeros. */
function pack(tile: Float64Array, rows: Matrix, start: number, length: number): void {
  rows.forEach((row, k) => {
    const part = row.subarray(start, start + length);
    tile.set(part, k * length);
    if (part.length < length) tile.fill(0, k * length + part.length, (k + 1) * length);
  });
}

function forEachBand(rows: Matrix, action: (band: Matrix, first: number) => void): void {
  for (let first = 0; first < rows.length; first += TILE_ROWS) {
    action(rows.slice(first, first + TILE_ROWS), first);
  }
}

function forEachStretch(total: number, action: (start: number, length: number) => void): void {
  for (let start = 0; start < total; start += TILE_LENGTH) {
    action(start, Math.min(TILE_LENGTH, roundUp(total - start, QUAD)));
  }
}

/** A B^T: the dot product of each row of `a` with each row of `b`. */
export function innerProducts(a: Matrix, b: Matrix): Matrix {
  const { kernels, left, right, square } = tiles();
  const products = zeros(a.length, b.length);
  forEachBand(a, (rows, firstRow) =>
    forEachBand(b, (columns, firstColumn) => {
      square.fill(0);
      forEachStretch(rows[0].length, (start, length) => {
        pack(left, rows, start, length);
        pack(right, columns, start, length);
        kernels.subtractRowProducts(
          square.byteOffset,
          TILE_ROWS,
          left.byteOffset,
          right.byteOffset,
          rows.length,
          columns.length,
          length,
        );
      });
      for (let i = 0; i < rows.length; i++) {
        for (let j = 0; j < columns.length; j++) {
          products[firstRow + i][firstColumn + j] = -square[i * TILE_ROWS + j];
        }
      }
    }),
  );
  return products;
}

/** Subtracts from each row of `target` the rows of `source`, times its own row of `weights`. */
export function subtractCombinations(target: Matrix, weights: Matrix, source: Matrix): void {
  const { kernels, left, right, square } = tiles();
  forEachBand(target, (rows, firstRow) =>
    forEachBand(source, (terms, firstTerm) => {
      pack(square, weights.slice(firstRow, firstRow + rows.length), firstTerm, terms.length);
      forEachStretch(rows[0].length, (start, length) => {
        pack(left, rows, start, length);
        pack(right, terms, start, length);
        kernels.subtractCombinations(
          left.byteOffset,
          square.byteOffset,
          right.byteOffset,
          rows.length,
          terms.length,
          length,
        );
        const used = Math.min(length, rows[0].length - start);
        rows.forEach((row, k) => row.set(left.subarray(k * length, k * length + used), start));
      });
    }),
  );
}

/** W S: for each row of `weights`, that combination of the rows of `source`. */
export function combinations(weights: Matrix, source: Matrix): Matrix {
  const sums = zeros(weights.length, source[0].length);
  const negated = weights.map((row) => row.map((weight) => -weight));
  subtractCombinations(sums, negated, source);
  return sums;
}

/** One such combination. */
export function combination(weights: Float64Array, source: Matrix): Float64Array {
  return combinations([weights], source)[0];
}
