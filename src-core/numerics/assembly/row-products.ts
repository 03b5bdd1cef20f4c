// Products of float64 matrices whose rows are packed one after another. Rows come in fours.
import { addPair, multiplyAdd } from './panel';
import { subtractWide } from './products';

/** The pair (sum of a's lanes, sum of b's), negated. */
function negatedSums(a: v128, b: v128): v128 {
  return f64x2.neg(f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3)));
}

/**
 * target -= left right^T, where `left` has `rows` rows and `right` has `columns`, all of an even
 * `length`. With no `columns`, it is the lower triangle, and up to three entries past the diagonal.
 */
export function subtractRowProducts(
  target: usize,
  stride: i32,
  left: usize,
  right: usize,
  rows: i32,
  columns: i32,
  length: i32,
): void {
  const targetBytes = (<usize>stride) << 3;
  const rowBytes = (<usize>length) << 3;
  for (let i: usize = 0; i < <usize>rows; i += 4) {
    for (let j: usize = 0; j < (columns > 0 ? <usize>columns : i + 4); j += 2) {
      let a = left + i * rowBytes;
      let b = a + rowBytes;
      let c = b + rowBytes;
      let d = c + rowBytes;
      let first = right + j * rowBytes;
      let second = first + rowBytes;
      let a0 = f64x2.splat(0);
      let a1 = a0;
      let b0 = a0;
      let b1 = a0;
      let c0 = a0;
      let c1 = a0;
      let d0 = a0;
      let d1 = a0;
      for (const end = b; a < end; a += 16, b += 16, c += 16, d += 16, first += 16, second += 16) {
        const x = v128.load(first);
        const y = v128.load(second);
        let pair = v128.load(a);
        a0 = multiplyAdd(a0, pair, x);
        a1 = multiplyAdd(a1, pair, y);
        pair = v128.load(b);
        b0 = multiplyAdd(b0, pair, x);
        b1 = multiplyAdd(b1, pair, y);
        pair = v128.load(c);
        c0 = multiplyAdd(c0, pair, x);
        c1 = multiplyAdd(c1, pair, y);
        pair = v128.load(d);
        d0 = multiplyAdd(d0, pair, x);
        d1 = multiplyAdd(d1, pair, y);
      }
      const at = target + i * targetBytes + (j << 3);
      addPair(at, negatedSums(a0, a1));
      addPair(at + targetBytes, negatedSums(b0, b1));
      addPair(at + 2 * targetBytes, negatedSums(c0, c1));
      addPair(at + 3 * targetBytes, negatedSums(d0, d1));
    }
  }
}

/** target -= weights source: `rows` sums of `terms` rows each, whose `length` is a multiple of four. */
export function subtractCombinations(
  target: usize,
  weights: usize,
  source: usize,
  rows: i32,
  terms: i32,
  length: i32,
): void {
  const rowBytes = (<usize>length) << 3;
  const weightBytes = (<usize>terms) << 3;
  for (let i: usize = 0; i < <usize>rows; i += 4) {
    for (let column: usize = 0; column < rowBytes; column += 32) {
      let a = weights + i * weightBytes;
      let b = a + weightBytes;
      let c = b + weightBytes;
      let d = c + weightBytes;
      let from = source + column;
      let a0 = f64x2.splat(0);
      let a1 = a0;
      let b0 = a0;
      let b1 = a0;
      let c0 = a0;
      let c1 = a0;
      let d0 = a0;
      let d1 = a0;
      for (const end = b; a < end; a += 8, b += 8, c += 8, d += 8, from += rowBytes) {
        const low = v128.load(from);
        const high = v128.load(from, 16);
        let weight = v128.load64_splat(a);
        a0 = multiplyAdd(a0, weight, low);
        a1 = multiplyAdd(a1, weight, high);
        weight = v128.load64_splat(b);
        b0 = multiplyAdd(b0, weight, low);
        b1 = multiplyAdd(b1, weight, high);
        weight = v128.load64_splat(c);
        c0 = multiplyAdd(c0, weight, low);
        c1 = multiplyAdd(c1, weight, high);
        weight = v128.load64_splat(d);
        d0 = multiplyAdd(d0, weight, low);
        d1 = multiplyAdd(d1, weight, high);
      }
      const at = target + i * rowBytes + column;
      subtractWide(at, a0, a1);
      subtractWide(at + rowBytes, b0, b1);
      subtractWide(at + 2 * rowBytes, c0, c1);
      subtractWide(at + 3 * rowBytes, d0, d1);
    }
  }
}
