// Cholesky's method on a float64 matrix whose rows are `stride` values apart, and solves with its
// factor. Storage is padded with zeros to whole fours of rows and of columns.
import { addPair, multiplyAdd } from './panel';
import { subtractProduct, sumOfPair } from './products';

/**
 * Finishes column k below the diagonal, given the columns of its panel before it, and lowers
 * `diagonal` to match. `panel` has `width` values a row, is zero from its `column` on, and gets a copy.
 */
export function eliminateColumn(
  matrix: usize,
  stride: i32,
  size: i32,
  k: i32,
  panel: usize,
  width: i32,
  column: i32,
  diagonal: usize,
): void {
  const done = (<usize>column) << 3;
  const pivotRow = panel + ((<usize>(k * width)) << 3);
  const scale = 1 / sqrt(load<f64>(diagonal + ((<usize>k) << 3)));
  for (let i = k + 1; i < size; i++) {
    const row = panel + ((<usize>(i * width)) << 3);
    let even = f64x2.splat(0);
    let odd = even;
    for (let at: usize = 0; at < done; at += 32) {
      even = multiplyAdd(even, v128.load(row + at), v128.load(pivotRow + at));
      odd = multiplyAdd(odd, v128.load(row + at, 16), v128.load(pivotRow + at, 16));
    }
    const entry = matrix + ((<usize>(i * stride + k)) << 3);
    const value = (load<f64>(entry) - sumOfPair(f64x2.add(even, odd))) * scale;
    store<f64>(entry, value);
    store<f64>(row + done, value);
    const remaining = diagonal + ((<usize>i) << 3);
    store<f64>(remaining, load<f64>(remaining) - value * value);
  }
}

/** On a symmetric site many pivots tie. Rounding must not choose among them, or each engine would draw other fields. */
const CLEARLY_LARGER: f64 = 1 + 1e-10;

/** Exchanges two runs of values, each with its own start and step. */
function swap(values: usize, a: i32, aStep: i32, b: i32, bStep: i32, count: i32): void {
  for (; count > 0; count--, a += aStep, b += bStep) {
    const first = values + ((<usize>a) << 3);
    const second = values + ((<usize>b) << 3);
    const held = load<f64>(first);
    store<f64>(first, load<f64>(second));
    store<f64>(second, held);
  }
}

/** Exchanges row and column k with those of the largest diagonal entry from there to `eligible`, and returns its row. */
export function bringLargestForward(
  matrix: usize,
  stride: i32,
  size: i32,
  k: i32,
  eligible: i32,
  panel: usize,
  width: i32,
  diagonal: usize,
): i32 {
  let p = k;
  for (let i = k + 1; i < eligible; i++)
    if (load<f64>(diagonal + (i << 3)) > CLEARLY_LARGER * load<f64>(diagonal + (p << 3))) p = i;
  if (p === k) return p;
  swap(diagonal, k, 1, p, 1, 1);
  swap(panel, k * width, 1, p * width, 1, width);
  swap(matrix, k * stride, 1, p * stride, 1, k);
  swap(matrix, (k + 1) * stride + k, stride, p * stride + k + 1, 1, p - k - 1);
  swap(matrix, (p + 1) * stride + k, stride, (p + 1) * stride + p, stride, size - p - 1);
  return p;
}

/** One wide quad -= a matrix entry times another. */
function subtractMultiple(target: usize, entry: usize, source: usize): void {
  const weight = f64x2.neg(v128.load64_splat(entry));
  addPair(target, f64x2.mul(weight, v128.load(source)));
  addPair(target + 16, f64x2.mul(weight, v128.load(source, 16)));
}

function divide(target: usize, entry: usize): void {
  const divisor = v128.load64_splat(entry);
  v128.store(target, f64x2.div(v128.load(target), divisor));
  v128.store(target, f64x2.div(v128.load(target, 16), divisor), 16);
}

/** Solves L x = b in place, for `size` wide quads. It spoils the rest of their last four. */
export function solveLower(matrix: usize, stride: i32, size: i32, quads: usize): void {
  const rowBytes = (<usize>stride) << 3;
  for (let first: usize = 0; first < <usize>size; first += 4) {
    subtractProduct(quads + (first << 5), matrix + first * rowBytes, stride, 4, quads, <i32>first);
    for (let i = first; i < min(first + 4, <usize>size); i++) {
      const row = matrix + i * rowBytes;
      for (let k = first; k < i; k++) {
        subtractMultiple(quads + (i << 5), row + (k << 3), quads + (k << 5));
      }
      divide(quads + (i << 5), row + (i << 3));
    }
  }
}

/** Subtracts from each wide quad before `solved` its column of four rows, times the four there. */
function subtractSolved(quads: usize, solved: usize, a: usize, rowBytes: usize): void {
  const a0 = v128.load(solved);
  const a1 = v128.load(solved, 16);
  const b0 = v128.load(solved, 32);
  const b1 = v128.load(solved, 48);
  const c0 = v128.load(solved, 64);
  const c1 = v128.load(solved, 80);
  const d0 = v128.load(solved, 96);
  const d1 = v128.load(solved, 112);
  let b = a + rowBytes;
  let c = b + rowBytes;
  let d = c + rowBytes;
  for (; quads < solved; quads += 32, a += 8, b += 8, c += 8, d += 8) {
    let weight = v128.load64_splat(a);
    let low = f64x2.mul(weight, a0);
    let high = f64x2.mul(weight, a1);
    weight = v128.load64_splat(b);
    low = multiplyAdd(low, weight, b0);
    high = multiplyAdd(high, weight, b1);
    weight = v128.load64_splat(c);
    low = multiplyAdd(low, weight, c0);
    high = multiplyAdd(high, weight, c1);
    weight = v128.load64_splat(d);
    v128.store(quads, f64x2.sub(v128.load(quads), multiplyAdd(low, weight, d0)));
    v128.store(quads, f64x2.sub(v128.load(quads, 16), multiplyAdd(high, weight, d1)), 16);
  }
}

/** Solves L^T x = b in place, for `size` wide quads. It clears the rest of their last four. */
export function solveLowerTransposed(matrix: usize, stride: i32, size: i32, quads: usize): void {
  const rowBytes = (<usize>stride) << 3;
  const padded = (size + 3) & ~3;
  memory.fill(quads + ((<usize>size) << 5), 0, (<usize>(padded - size)) << 5);
  for (let first = padded - 4; first >= 0; first -= 4) {
    for (let i = min(first + 4, size) - 1; i >= first; i--) {
      const row = matrix + <usize>i * rowBytes;
      const solved = quads + ((<usize>i) << 5);
      divide(solved, row + ((<usize>i) << 3));
      for (let k = <usize>first; k < <usize>i; k++) {
        subtractMultiple(quads + (k << 5), row + (k << 3), solved);
      }
    }
    subtractSolved(
      quads,
      quads + ((<usize>first) << 5),
      matrix + <usize>first * rowBytes,
      rowBytes,
    );
  }
}
