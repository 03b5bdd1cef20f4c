// Work on tables of float64 covariances, whose rows are `stride` values apart. Edges count a lattice's cells.
// eslint-disable-next-line @typescript-eslint/consistent-type-imports -- AssemblyScript has none.
import { Words } from './words';
import { addPair } from './panel';

function valueOf(values: usize, index: i32): f64 {
  return load<f64>(values + ((<usize>index) << 3));
}

/** Writes the table's average over each block. `sums` has room for one of its rows. */
export function averageBlocks(
  target: usize,
  table: usize,
  stride: i32,
  columnEdges: Words,
  columns: i32,
  rowEdges: Words,
  rows: i32,
  sums: usize,
): void {
  const rowBytes = (<usize>columnEdges[columns]) << 3;
  for (let j = 0; j < rows; j++) {
    const height = rowEdges[j + 1] - rowEdges[j];
    memory.copy(sums, table + ((<usize>(rowEdges[j] * stride)) << 3), rowBytes);
    for (let row = rowEdges[j] + 1; row < rowEdges[j + 1]; row++) {
      const start = table + ((<usize>(row * stride)) << 3);
      for (let at: usize = 0; at < rowBytes; at += 16) addPair(sums + at, v128.load(start + at));
    }
    for (let i = 0; i < columns; i++, target += 8) {
      const west = columnEdges[i];
      const east = columnEdges[i + 1];
      let sum = valueOf(sums, west);
      for (let k = west + 1; k < east; k++) sum += valueOf(sums, k);
      store<f64>(target, sum / <f64>((east - west) * height));
    }
  }
}

/** The mean of the values `step` (p - q) on from `zero`, over cells p of interval a and q of interval b. */
function meanLag(zero: usize, step: i32, edges: Words, a: i32, b: i32): f64 {
  const first = edges[a];
  const end = edges[a + 1];
  const otherFirst = edges[b];
  const otherEnd = edges[b + 1];
  let sum: f64 = 0;
  for (let p = first; p < end; p++)
    for (let q = otherFirst; q < otherEnd; q++) sum += valueOf(zero, step * (p - q));
  return sum / <f64>((end - first) * (otherEnd - otherFirst));
}

/**
 * Writes at least the lower triangle of the blocks' covariance matrix, one axis at a time, from a table of the cells'
 * whose lag 0 is at `zero`. `between` has room for one of its rows, and gets the covariances between two rows of blocks.
 */
export function fillBlockCovariances(
  matrix: usize,
  matrixStride: i32,
  zero: usize,
  stride: i32,
  columnEdges: Words,
  columns: i32,
  rowEdges: Words,
  rows: i32,
  between: usize,
): void {
  const reach = columnEdges[columns] - 1;
  const middle = between + ((<usize>reach) << 3);
  for (let j = 0; j < rows; j++) {
    for (let otherJ = 0; otherJ <= j; otherJ++) {
      for (let k = -reach; k <= reach; k++)
        store<f64>(middle + (k << 3), meanLag(zero + (k << 3), stride, rowEdges, j, otherJ));
      for (let i = 0; i < columns; i++) {
        const start = matrix + (((j * columns + i) * matrixStride + otherJ * columns) << 3);
        for (let otherI = 0; otherI < columns; otherI++)
          store<f64>(start + (otherI << 3), meanLag(middle, 1, columnEdges, i, otherI));
      }
    }
  }
}

/** One lane of a torus of pairs becomes a constant plus a table, wrapped round from the node (west, south). */
export function wrapTable(
  lane: usize,
  width: i32,
  height: i32,
  constant: f64,
  table: usize,
  stride: i32,
  columns: i32,
  rows: i32,
  west: i32,
  south: i32,
): void {
  const rowBytes = (<usize>width) << 4;
  for (let at = lane; at < lane + rowBytes * <usize>height; at += 16) store<f64>(at, constant);
  for (let j = 0; j < rows; j++, table += (<usize>stride) << 3) {
    const row = lane + rowBytes * <usize>((south + j) % height);
    for (let i = 0, at = row + ((<usize>west) << 4); i < columns; i++) {
      store<f64>(at, load<f64>(at) + valueOf(table, i));
      if ((at += 16) === row + rowBytes) at = row;
    }
  }
}

/** Writes the even part of the first lane of a torus of pairs. */
export function takeEvenPart(target: usize, data: usize, width: i32, height: i32): void {
  for (let j = 0; j < height; j++) {
    const opposite = ((height - j) % height) * width;
    for (let i = 0; i < width; i++, target += 8) {
      const mirrored = valueOf(data, 2 * (opposite + (i === 0 ? 0 : width - i)));
      store<f64>(target, (valueOf(data, 2 * (j * width + i)) + mirrored) / 2);
    }
  }
}
