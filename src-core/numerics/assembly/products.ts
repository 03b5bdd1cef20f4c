// Products of a matrix with four vectors at once, and with itself. Rows come in fours, and a row
// of float32 is padded with zeros to an even length.
import { addPair, multiplyAdd } from './panel';

/** Bytes of each row handled at a time: what rows share stays in cache, and float32 sums stay short. */
const PRODUCT_CHUNK: usize = 4096;
const GRAM_CHUNK: usize = 4096;

function loadWidened(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

export function sumOfPair(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function addTo(at: usize, value: f64): void {
  store<f64>(at, load<f64>(at) + value);
}

/** Adds a quad to a wide quad. */
export function addWidened(at: usize, quad: v128): void {
  addPair(at, f64x2.promote_low_f32x4(quad));
  addPair(at + 16, f64x2.promote_low_f32x4(v128.shuffle<f64>(quad, quad, 1, 0)));
}

/** A wide quad, rounded to a quad. */
export function loadNarrowed(at: usize): v128 {
  const low = f32x4.demote_f64x2_zero(v128.load(at));
  return v128.shuffle<f64>(low, f32x4.demote_f64x2_zero(v128.load(at, 16)), 0, 2);
}

export function weighQuad(sum: v128, weight: v128, quad: v128): v128 {
  return f32x4.add(sum, f32x4.mul(weight, quad));
}

/** Wide quads += a float32 matrix, whose rows are `stride` values apart, times `length` quads. */
export function addProduct(
  target: usize,
  matrix: usize,
  stride: i32,
  rows: i32,
  quads: usize,
  length: i32,
): void {
  const rowBytes = (<usize>stride) << 2;
  const usedBytes = (<usize>length) << 2;
  for (let start: usize = 0; start < usedBytes; start += PRODUCT_CHUNK) {
    const bytes = min(PRODUCT_CHUNK, usedBytes - start);
    for (let row: usize = 0; row < <usize>rows; row += 4) {
      let a = matrix + row * rowBytes + start;
      let b = a + rowBytes;
      let c = b + rowBytes;
      let d = c + rowBytes;
      let a0 = f32x4.splat(0);
      let a1 = a0;
      let b0 = a0;
      let b1 = a0;
      let c0 = a0;
      let c1 = a0;
      let d0 = a0;
      let d1 = a0;
      let quad = quads + 4 * start;
      const end = a + bytes;
      do {
        const even = v128.load(quad);
        const odd = v128.load(quad, 16);
        a0 = weighQuad(a0, v128.load32_splat(a), even);
        a1 = weighQuad(a1, v128.load32_splat(a, 4), odd);
        b0 = weighQuad(b0, v128.load32_splat(b), even);
        b1 = weighQuad(b1, v128.load32_splat(b, 4), odd);
        // This is never true. It ends a basic block, as in ./panel.ts.
        if (a === 1) break;
        c0 = weighQuad(c0, v128.load32_splat(c), even);
        c1 = weighQuad(c1, v128.load32_splat(c, 4), odd);
        d0 = weighQuad(d0, v128.load32_splat(d), even);
        d1 = weighQuad(d1, v128.load32_splat(d, 4), odd);
        b += 8;
        c += 8;
        d += 8;
        quad += 32;
      } while ((a += 8) < end);
      const sums = target + (row << 5);
      addWidened(sums, f32x4.add(a0, a1));
      addWidened(sums + 32, f32x4.add(b0, b1));
      addWidened(sums + 64, f32x4.add(c0, c1));
      addWidened(sums + 96, f32x4.add(d0, d1));
    }
  }
}

export function subtractWide(at: usize, low: v128, high: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), low));
  v128.store(at, f64x2.sub(v128.load(at, 16), high), 16);
}

/** Wide quads -= a float64 matrix, whose rows are `stride` values apart, times `length` wide quads. */
export function subtractProduct(
  target: usize,
  matrix: usize,
  stride: i32,
  rows: i32,
  quads: usize,
  length: i32,
): void {
  const rowBytes = (<usize>stride) << 3;
  const end = quads + ((<usize>length) << 5);
  for (let row: usize = 0; row < <usize>rows; row += 4, target += 128) {
    let a = matrix + row * rowBytes;
    let b = a + rowBytes;
    let c = b + rowBytes;
    let d = c + rowBytes;
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    for (let quad = quads; quad < end; a += 8, b += 8, c += 8, d += 8, quad += 32) {
      const low = v128.load(quad);
      const high = v128.load(quad, 16);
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
    subtractWide(target, a0, a1);
    subtractWide(target + 32, b0, b1);
    subtractWide(target + 64, c0, c1);
    subtractWide(target + 96, d0, d1);
  }
}

/** The lower triangle of weights weights^T, for float32 weights, summed in float64. */
export function gramMatrix(target: usize, weights: usize, rows: i32, length: i32): void {
  const rowBytes = (<usize>length) << 2;
  const size = <usize>rows;
  memory.fill(target, 0, (size * size) << 3);
  for (let start: usize = 0; start < rowBytes; start += GRAM_CHUNK) {
    const end = min(start + GRAM_CHUNK, rowBytes);
    for (let i: usize = 0; i < size; i += 2) {
      for (let j: usize = 0; j <= i; j += 2) {
        const left = weights + i * rowBytes;
        const right = weights + j * rowBytes;
        let s00 = f64x2.splat(0);
        let s01 = s00;
        let s10 = s00;
        let s11 = s00;
        for (let k = start; k < end; k += 8) {
          const a0 = loadWidened(left + k);
          const a1 = loadWidened(left + rowBytes + k);
          const b0 = loadWidened(right + k);
          const b1 = loadWidened(right + rowBytes + k);
          s00 = f64x2.add(s00, f64x2.mul(a0, b0));
          s01 = f64x2.add(s01, f64x2.mul(a0, b1));
          s10 = f64x2.add(s10, f64x2.mul(a1, b0));
          s11 = f64x2.add(s11, f64x2.mul(a1, b1));
        }
        const entry = target + ((i * size + j) << 3);
        addTo(entry, sumOfPair(s00));
        addTo(entry + 8, sumOfPair(s01));
        addTo(entry + (size << 3), sumOfPair(s10));
        addTo(entry + (size << 3) + 8, sumOfPair(s11));
      }
    }
  }
}
