// Threefry-4x32-13 (Salmon and others 2011), four counters at a time. It is counter-based, so any
// stretch of any stream can be drawn alone, and it needs only additions, rotations and xor.

const KEY_PARITY: u32 = 0x1bd11bda;
const BYTES_PER_BLOCK: usize = 64;
const STRETCH_BLOCKS = 128;

function rotateAndMix(word: v128, bits: i32, other: v128): v128 {
  return v128.xor(v128.or(i32x4.shl(word, bits), i32x4.shr_u(word, 32 - bits)), other);
}

/**
 * Writes 16 words for each block. Word w of the counter (first + 4 block + lane, c1, c2, c3) lands
 * at position 16 block + 4 w + lane.
 */
export function fillRandomWords(target: usize, blocks: i32, keyAndCounter: usize): void {
  if (blocks > 0) fillBlocks(target, 0, blocks, keyAndCounter);
}

function fillBlocks(target: usize, first: i32, blocks: i32, keyAndCounter: usize): void {
  const k0 = v128.load32_splat(keyAndCounter, 0);
  const k1 = v128.load32_splat(keyAndCounter, 4);
  const k2 = v128.load32_splat(keyAndCounter, 8);
  const k3 = v128.load32_splat(keyAndCounter, 12);
  const k4 = v128.xor(v128.xor(v128.xor(k0, k1), v128.xor(k2, k3)), i32x4.splat(KEY_PARITY));
  const c1 = i32x4.add(v128.load32_splat(keyAndCounter, 20), k1);
  const c2 = i32x4.add(v128.load32_splat(keyAndCounter, 24), k2);
  const c3 = i32x4.add(v128.load32_splat(keyAndCounter, 28), k3);
  const end = target + <usize>blocks * BYTES_PER_BLOCK;
  let counter = i32x4.add(i32x4.splat(load<i32>(keyAndCounter, 16) + 4 * first), i32x4(0, 1, 2, 3));

  do {
    let a = i32x4.add(counter, k0);
    let b = c1;
    let c = c2;
    let d = c3;

    // Rounds 1 to 4, then the first key injection.
    b = rotateAndMix(b, 10, (a = i32x4.add(a, b)));
    d = rotateAndMix(d, 26, (c = i32x4.add(c, d)));
    d = rotateAndMix(d, 11, (a = i32x4.add(a, d)));
    b = rotateAndMix(b, 21, (c = i32x4.add(c, b)));
    b = rotateAndMix(b, 13, (a = i32x4.add(a, b)));
    d = rotateAndMix(d, 27, (c = i32x4.add(c, d)));
    d = rotateAndMix(d, 23, (a = i32x4.add(a, d)));
    b = rotateAndMix(b, 5, (c = i32x4.add(c, b)));
    a = i32x4.add(a, k1);
    b = i32x4.add(b, k2);
    c = i32x4.add(c, k3);
    d = i32x4.add(d, i32x4.add(k4, i32x4.splat(1)));

    // Rounds 5 to 8.
    b = rotateAndMix(b, 6, (a = i32x4.add(a, b)));
    d = rotateAndMix(d, 20, (c = i32x4.add(c, d)));
    d = rotateAndMix(d, 17, (a = i32x4.add(a, d)));
    b = rotateAndMix(b, 11, (c = i32x4.add(c, b)));
    b = rotateAndMix(b, 25, (a = i32x4.add(a, b)));
    d = rotateAndMix(d, 10, (c = i32x4.add(c, d)));
    d = rotateAndMix(d, 18, (a = i32x4.add(a, d)));
    b = rotateAndMix(b, 20, (c = i32x4.add(c, b)));
    a = i32x4.add(a, k2);
    b = i32x4.add(b, k3);
    c = i32x4.add(c, k4);
    d = i32x4.add(d, i32x4.add(k0, i32x4.splat(2)));

    // Rounds 9 to 12.
    b = rotateAndMix(b, 10, (a = i32x4.add(a, b)));
    d = rotateAndMix(d, 26, (c = i32x4.add(c, d)));
    d = rotateAndMix(d, 11, (a = i32x4.add(a, d)));
    b = rotateAndMix(b, 21, (c = i32x4.add(c, b)));
    b = rotateAndMix(b, 13, (a = i32x4.add(a, b)));
    d = rotateAndMix(d, 27, (c = i32x4.add(c, d)));
    d = rotateAndMix(d, 23, (a = i32x4.add(a, d)));
    b = rotateAndMix(b, 5, (c = i32x4.add(c, b)));
    a = i32x4.add(a, k3);
    b = i32x4.add(b, k4);
    c = i32x4.add(c, k0);
    d = i32x4.add(d, i32x4.add(k1, i32x4.splat(3)));

    // Round 13.
    b = rotateAndMix(b, 6, (a = i32x4.add(a, b)));
    d = rotateAndMix(d, 20, (c = i32x4.add(c, d)));

    v128.store(target, a, 0);
    v128.store(target, b, 16);
    v128.store(target, c, 32);
    v128.store(target, d, 48);
    target += BYTES_PER_BLOCK;
    counter = i32x4.add(counter, i32x4.splat(4));
  } while (target < end);
}

function hornerStep(sum: v128, x: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, x), f32x4.splat(coefficient));
}

/** sqrt(-2 ln u) for u uniform on (0, 1], from 31 random bits: the tail reaches 6.6 sigma. */
function rayleigh(word: v128): v128 {
  const scaled = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(word, 1)), f32x4.splat(0.5));
  // scaled = 2^exponent m with m in [sqrt(1/2), sqrt(2)), and ln m = 2 atanh((m - 1) / (m + 1)).
  const exponent = i32x4.shr_s(i32x4.sub(scaled, f32x4.splat(Mathf.SQRT1_2)), 23);
  const m = i32x4.sub(scaled, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(m, f32x4.splat(1)), f32x4.add(m, f32x4.splat(1)));
  const s2 = f32x4.mul(s, s);
  let series = hornerStep(f32x4.splat(4 / 9), s2, 4 / 7);
  series = hornerStep(series, s2, 4 / 5);
  series = hornerStep(series, s2, 4 / 3);
  series = hornerStep(series, s2, 4);
  const octaves = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(31), exponent));
  const square = f32x4.sub(f32x4.mul(octaves, f32x4.splat(2 * Mathf.LN2)), f32x4.mul(s, series));
  return f32x4.sqrt(f32x4.abs(square));
}

/** The sines of angles within pi / 2 of zero. */
export function sineNearZero(angle: v128): v128 {
  const a2 = f32x4.mul(angle, angle);
  let sine = hornerStep(f32x4.splat(-1 / 39916800.0), a2, 1 / 362880.0);
  sine = hornerStep(sine, a2, -1 / 5040.0);
  sine = hornerStep(sine, a2, 1 / 120.0);
  sine = hornerStep(sine, a2, -1 / 6.0);
  return f32x4.mul(hornerStep(sine, a2, 1), angle);
}

export function cosineNearZero(angle: v128): v128 {
  const a2 = f32x4.mul(angle, angle);
  let cosine = hornerStep(f32x4.splat(1 / 479001600.0), a2, -1 / 3628800.0);
  cosine = hornerStep(cosine, a2, 1 / 40320.0);
  cosine = hornerStep(cosine, a2, -1 / 720.0);
  cosine = hornerStep(cosine, a2, 1 / 24.0);
  cosine = hornerStep(cosine, a2, -1 / 2.0);
  return hornerStep(cosine, a2, 1);
}

/** Box and Muller's transform, in place: two vectors of random words become eight normals. */
function boxMuller(at: usize): void {
  const radius = rayleigh(v128.load(at));
  const word = v128.load(at, 16);
  // The word gives an angle in (-pi/2, pi/2); its lowest bit picks the half plane.
  const angle = f32x4.mul(f32x4.convert_i32x4_s(word), f32x4.splat(Mathf.PI / 4294967296.0));
  const sine = inline.always(sineNearZero(angle));
  const cosine = inline.always(cosineNearZero(angle));
  v128.store(at, f32x4.mul(radius, v128.xor(cosine, i32x4.shl(word, 31))));
  v128.store(at, f32x4.mul(radius, sine), 16);
}

/** Writes 16 standard normal float32 values for each block. */
export function fillNormals(target: usize, blocks: i32, keyAndCounter: usize): void {
  // A stretch of words is still in cache when it is transformed.
  for (let first = 0; first < blocks; first += STRETCH_BLOCKS) {
    const count = min(STRETCH_BLOCKS, blocks - first);
    const end = target + <usize>count * BYTES_PER_BLOCK;
    fillBlocks(target, first, count, keyAndCounter);
    do boxMuller(target);
    while ((target += 32) < end);
  }
}
