// The dense products of conditional simulation. Float32 rows are padded with zeros to a multiple
// of 16 values; `noise` is two such rows, one for each lane.

/** Bytes of each row handled at a time, so that what is shared between rows stays in cache. */
const PROJECTION_CHUNK: usize = 16384;
const GRAM_CHUNK: usize = 4096;

function loadWidened(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

function sumOfPair(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function sumOfFour(four: v128): f64 {
  const high = f64x2.promote_low_f32x4(v128.shuffle<f64>(four, four, 1, 0));
  return sumOfPair(f64x2.add(f64x2.promote_low_f32x4(four), high));
}

function addTo(at: usize, value: f64): void {
  store<f64>(at, load<f64>(at) + value);
}

/** target[k] = amplitude[k] (noise[0][k], noise[1][k]), for `length` values of k. */
export function scaleNoise(target: usize, amplitude: usize, noise: usize, length: i32): void {
  const second = noise + ((<usize>length) << 2);
  for (let k: usize = 0; k < <usize>length; k += 2) {
    const amplitudes = v128.load(amplitude + (k << 3));
    const a = f64x2.mul(amplitudes, loadWidened(noise + (k << 2)));
    const b = f64x2.mul(amplitudes, loadWidened(second + (k << 2)));
    v128.store(target + (k << 4), v128.shuffle<f64>(a, b, 0, 2));
    v128.store(target + (k << 4), v128.shuffle<f64>(a, b, 1, 3), 16);
  }
}

/** target[row] = the pair of dot products of weights[row] with the two rows of noise. */
export function projectNoise(
  target: usize,
  weights: usize,
  rows: i32,
  noise: usize,
  length: i32,
): void {
  const rowBytes = (<usize>length) << 2;
  const second = noise + rowBytes;
  memory.fill(target, 0, (<usize>rows) << 4);
  for (let start: usize = 0; start < rowBytes; start += PROJECTION_CHUNK) {
    const end = min(start + PROJECTION_CHUNK, rowBytes);
    for (let row: usize = 0; row < <usize>rows; row++) {
      const base = weights + row * rowBytes;
      let a0 = f32x4.splat(0);
      let a1 = a0;
      let b0 = a0;
      let b1 = a0;
      for (let k = start; k < end; k += 32) {
        const w0 = v128.load(base + k);
        const w1 = v128.load(base + k, 16);
        a0 = f32x4.add(a0, f32x4.mul(w0, v128.load(noise + k)));
        a1 = f32x4.add(a1, f32x4.mul(w1, v128.load(noise + k, 16)));
        b0 = f32x4.add(b0, f32x4.mul(w0, v128.load(second + k)));
        b1 = f32x4.add(b1, f32x4.mul(w1, v128.load(second + k, 16)));
      }
      addTo(target + (row << 4), sumOfFour(a0) + sumOfFour(a1));
      addTo(target + (row << 4) + 8, sumOfFour(b0) + sumOfFour(b1));
    }
  }
}

/** The lower triangle of weights weights^T, summed in float64. `rows` is even. */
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

/** field[cell] -= sum over t of basis[cell][t] coefficients[t]. `cells` is a multiple of 4. */
export function subtractBasis(
  field: usize,
  cells: i32,
  basis: usize,
  terms: i32,
  coefficients: usize,
): void {
  const rowBytes = (<usize>terms) << 3;
  for (let cell = 0; cell < cells; cell += 4, field += 64, basis += 4 * rowBytes) {
    let a = v128.load(field);
    let b = v128.load(field, 16);
    let c = v128.load(field, 32);
    let d = v128.load(field, 48);
    let coefficient = coefficients;
    for (let at = basis; at < basis + rowBytes; at += 8, coefficient += 16) {
      const pair = v128.load(coefficient);
      a = f64x2.sub(a, f64x2.mul(pair, v128.load64_splat(at)));
      b = f64x2.sub(b, f64x2.mul(pair, v128.load64_splat(at + rowBytes)));
      c = f64x2.sub(c, f64x2.mul(pair, v128.load64_splat(at + 2 * rowBytes)));
      d = f64x2.sub(d, f64x2.mul(pair, v128.load64_splat(at + 3 * rowBytes)));
    }
    v128.store(field, a);
    v128.store(field, b, 16);
    v128.store(field, c, 32);
    v128.store(field, d, 48);
  }
}

function tap(centre: usize, distance: usize, weight: v128): v128 {
  return f64x2.mul(weight, f64x2.add(v128.load(centre - distance), v128.load(centre + distance)));
}

/**
 * A symmetric nine-point filter over float64 values `stride` apart, whose weights run from the
 * centre outwards. target[k] is centred on source[k + 4 stride], so the two may be the same array.
 */
export function convolve(
  target: usize,
  source: usize,
  count: i32,
  stride: i32,
  weights: usize,
): void {
  const step = (<usize>stride) << 3;
  const w0 = v128.load64_splat(weights);
  const w1 = v128.load64_splat(weights, 8);
  const w2 = v128.load64_splat(weights, 16);
  const w3 = v128.load64_splat(weights, 24);
  const w4 = v128.load64_splat(weights, 32);
  for (let k: usize = 0; k < (<usize>count) << 3; k += 16) {
    const centre = source + k + 4 * step;
    let sum = inline.always(tap(centre, 4 * step, w4));
    sum = f64x2.add(sum, inline.always(tap(centre, 3 * step, w3)));
    sum = f64x2.add(sum, inline.always(tap(centre, 2 * step, w2)));
    sum = f64x2.add(sum, inline.always(tap(centre, step, w1)));
    v128.store(target + k, f64x2.add(sum, f64x2.mul(w0, v128.load(centre))));
  }
}
