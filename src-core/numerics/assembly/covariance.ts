// A covariance kernel at any lag. Its radial profile is piecewise polynomial in the squared scaled
// length, with four pieces to each octave, so the leading bits of that number pick the piece.
import { multiplyAdd } from './panel';

const PIECE_BYTES: usize = 80;
const BITS_WITHIN_PIECE: u64 = 50;

/** The table's header, as ../../geostat/covariance/kernel-table.ts writes it. The pieces' coefficients follow. */
@unmanaged
export class Kernel {
  majorX: f64;
  majorY: f64;
  minorX: f64;
  minorY: f64;
  /** Whether the scaled length is the sum of its two components' sizes. */
  isSeparable: f64;
  /** Whether the model has a crease at a scaled length of 1. */
  hasRing: f64;
  variance: f64;

  /** Multiplies a squared length, to bring the profile's least smooth point between two pieces. */
  scale: f64;
  /** Multiplies what lies past that point, to bring the profile's end between two pieces too. */
  stretch: f64;
  firstPiece: f64;
  lastPiece: f64;
  /** Beyond these lags the kernel fades out, over these margins. */
  regionX: f64;
  regionY: f64;
  marginX: f64;
  marginY: f64;
}

/** The coefficients for the leading bits of a squared length. The first piece is a constant, and the last is 0. */
function pieceAt(kernel: Kernel, leadingBits: i32): usize {
  const piece = min(max(leadingBits - <i32>kernel.firstPiece, 0), <i32>kernel.lastPiece);
  return changetype<usize>(kernel) + offsetof<Kernel>() + <usize>piece * PIECE_BYTES;
}

export function profileAt(kernel: Kernel, squaredLength: f64): f64 {
  const scaled = squaredLength * kernel.scale;
  const bits = reinterpret<u64>(scaled > 1 ? 1 + (scaled - 1) * kernel.stretch : scaled);
  const at = inline.always(pieceAt(kernel, <i32>(bits >> BITS_WITHIN_PIECE)));
  // The remaining bits, under the exponent of 2, run from 2 to 4 across the piece.
  const x = reinterpret<f64>(((bits << 14) >> 12) | reinterpret<u64>(2.0)) - 3;
  const sum = inline.always(evenAndOddPowers(at, f64x2.splat(x * x)));
  return f64x2.extract_lane(sum, 0) + x * f64x2.extract_lane(sum, 1);
}

/** A piece's even powers are summed in one lane, and its odd ones in the other. */
function evenAndOddPowers(at: usize, square: v128): v128 {
  let sum = multiplyAdd(v128.load(at, 48), square, v128.load(at, 64));
  sum = multiplyAdd(v128.load(at, 32), square, sum);
  sum = multiplyAdd(v128.load(at, 16), square, sum);
  return multiplyAdd(v128.load(at), square, sum);
}

/** The squared lengths of two lags, scaled and stretched so that their bits name their pieces. */
export function keysOf(kernel: Kernel, x: v128, y: v128): v128 {
  const a = multiplyAdd(f64x2.mul(x, f64x2.splat(kernel.majorX)), y, f64x2.splat(kernel.majorY));
  const b = multiplyAdd(f64x2.mul(x, f64x2.splat(kernel.minorX)), y, f64x2.splat(kernel.minorY));
  const one = f64x2.splat(1);
  const scaled = f64x2.mul(multiplyAdd(f64x2.mul(a, a), b, b), f64x2.splat(kernel.scale));
  const stretched = multiplyAdd(one, f64x2.sub(scaled, one), f64x2.splat(kernel.stretch));
  return v128.bitselect(stretched, scaled, f64x2.gt(scaled, one));
}

/**
 * Replaces one or more pairs of keys by the profile's values, which are those of `profileAt` to the bit. As a pass of
 * its own, its chains of dependent steps are short enough for the processor to overlap several.
 */
export function applyProfile(kernel: Kernel, at: usize, end: usize): void {
  const firstPiece = i32x4.splat(<i32>kernel.firstPiece);
  const lastPiece = i32x4.splat(<i32>kernel.lastPiece);
  const pieces = changetype<usize>(kernel) + offsetof<Kernel>();
  do {
    const keys = v128.load(at);
    const leading = i32x4.sub(i64x2.shr_u(keys, <i32>BITS_WITHIN_PIECE), firstPiece);
    const piece = i32x4.min_s(i32x4.max_s(leading, i32x4.splat(0)), lastPiece);
    const x = f64x2.sub(
      v128.or(i64x2.shr_u(i64x2.shl(keys, 14), 12), f64x2.splat(2)),
      f64x2.splat(3),
    );
    const square = f64x2.mul(x, x);
    const low = pieces + <usize>i32x4.extract_lane(piece, 0) * PIECE_BYTES;
    const high = pieces + <usize>i32x4.extract_lane(piece, 2) * PIECE_BYTES;
    const a = inline.always(evenAndOddPowers(low, v128.shuffle<f64>(square, square, 0, 0)));
    const b = inline.always(evenAndOddPowers(high, v128.shuffle<f64>(square, square, 1, 1)));
    v128.store(at, multiplyAdd(v128.shuffle<f64>(a, b, 0, 2), x, v128.shuffle<f64>(a, b, 1, 3)));
  } while ((at += 16) < end);
}

/** Whether the kernel is its radial profile alone, at every lag within these. */
export function isPlain(kernel: Kernel, x: f64, y: f64): bool {
  return !kernel.isSeparable && x <= kernel.regionX && y <= kernel.regionY;
}

/** Falls from 1 to 0 as t goes from 0 to 1, with three continuous derivatives. */
function fade(t: f64): f64 {
  if (t <= 0) return 1;
  return t >= 1 ? 0 : 1 - t * t * t * t * (35 - t * (84 - t * (70 - 20 * t)));
}

export function major(kernel: Kernel, x: f64, y: f64): f64 {
  return x * kernel.majorX + y * kernel.majorY;
}

export function minor(kernel: Kernel, x: f64, y: f64): f64 {
  return x * kernel.minorX + y * kernel.minorY;
}

export function valueAt(kernel: Kernel, x: f64, y: f64): f64 {
  const a = abs(inline.always(major(kernel, x, y)));
  const b = abs(inline.always(minor(kernel, x, y)));
  const squaredLength = kernel.isSeparable ? (a + b) * (a + b) : a * a + b * b;
  const value = inline.always(profileAt(kernel, squaredLength));
  const beyondX = abs(x) - kernel.regionX;
  const beyondY = abs(y) - kernel.regionY;
  if (beyondX <= 0 && beyondY <= 0) return value;
  return value * fade(beyondX / kernel.marginX) * fade(beyondY / kernel.marginY);
}

/** The kernel at `count` lags, from (x, y) eastwards in steps of dx. */
export function evaluateRow(
  target: usize,
  kernel: Kernel,
  x: f64,
  y: f64,
  dx: f64,
  count: i32,
): void {
  const paired = isPlain(kernel, max(abs(x), abs(x + count * dx)), abs(y)) ? count & ~1 : 0;
  if (paired > 0) {
    const end = target + ((<usize>paired) << 3);
    let steps = f64x2(0, 1);
    let at = target;
    do {
      const lags = multiplyAdd(f64x2.splat(x), steps, f64x2.splat(dx));
      v128.store(at, inline.always(keysOf(kernel, lags, f64x2.splat(y))));
      steps = f64x2.add(steps, f64x2.splat(2));
    } while ((at += 16) < end);
    applyProfile(kernel, target, end);
  }
  for (let i = paired; i < count; i++)
    store<f64>(target + ((<usize>i) << 3), inline.always(valueAt(kernel, x + i * dx, y)));
}

/** The kernel between (x, y) and each of `count` points, stored as x, y. Results are `step` apart. */
export function evaluatePoints(
  target: usize,
  step: i32,
  kernel: Kernel,
  points: usize,
  count: i32,
  x: f64,
  y: f64,
): void {
  for (let k = 0; k < count; k++, points += 16, target += (<usize>step) << 3) {
    store<f64>(
      target,
      inline.always(valueAt(kernel, x - load<f64>(points), y - load<f64>(points, 8))),
    );
  }
}

/** A wide quad = the sum of those values, each times its point's wide quad of `weights`. */
export function sumOverPoints(
  target: usize,
  weights: usize,
  kernel: Kernel,
  points: usize,
  count: i32,
  x: f64,
  y: f64,
): void {
  let low = f64x2.splat(0);
  let high = low;
  for (let k = 0; k < count; k++, points += 16, weights += 32) {
    const value = inline.always(valueAt(kernel, x - load<f64>(points), y - load<f64>(points, 8)));
    low = multiplyAdd(low, f64x2.splat(value), v128.load(weights));
    high = multiplyAdd(high, f64x2.splat(value), v128.load(weights, 16));
  }
  v128.store(target, low);
  v128.store(target, high, 16);
}
