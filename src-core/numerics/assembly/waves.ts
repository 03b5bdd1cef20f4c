// Sums of plane waves, a cos(2 pi k . x) + b sin(2 pi k . x), averaged over the cells of a rectilinear grid.
// A wave is a product of one factor for each axis, and so is its average, so the sum is a matrix product.
// A table's row holds four cosines, then their four sines, and so on. Amplitudes are quads in that order.
import { addWidened, weighQuad } from './products';
import { cosineNearZero, sineNearZero } from './random';

function narrowed(low: v128, high: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

/** Half the angle of so many turns. Whole turns are removed in float64, where they cost no digits. */
function halfAngles(low: v128, high: v128): v128 {
  const parts = narrowed(f64x2.sub(low, f64x2.nearest(low)), f64x2.sub(high, f64x2.nearest(high)));
  return f32x4.mul(parts, f32x4.splat(Mathf.PI));
}

/** sin(z) / z, for z in turns: what averaging over an interval leaves of a wave. */
function damping(low: v128, high: v128): v128 {
  const half = inline.always(halfAngles(low, high));
  const sine = f32x4.mul(inline.always(sineNearZero(half)), inline.always(cosineNearZero(half)));
  const whole = f32x4.mul(narrowed(low, high), f32x4.splat(Mathf.PI));
  const isFlat = f32x4.lt(f32x4.abs(whole), f32x4.splat(1e-6));
  return v128.bitselect(f32x4.splat(1), f32x4.div(sine, whole), isFlat);
}

/** One row of a table: the waves at (x, y), averaged over `width` along x. */
export function tabulateWaves(
  row: usize,
  alongX: usize,
  alongY: usize,
  waves: i32,
  x: f64,
  y: f64,
  width: f64,
): void {
  const atX = f64x2.splat(x);
  const atY = f64x2.splat(y);
  const reach = f64x2.splat(width / 2);
  for (let at: usize = 0; at < (<usize>waves) << 3; at += 32) {
    const low = v128.load(alongX + at);
    const high = v128.load(alongX + at, 16);
    const half = inline.always(
      halfAngles(
        f64x2.add(f64x2.mul(low, atX), f64x2.mul(v128.load(alongY + at), atY)),
        f64x2.add(f64x2.mul(high, atX), f64x2.mul(v128.load(alongY + at, 16), atY)),
      ),
    );
    const sine = inline.always(sineNearZero(half));
    const cosine = inline.always(cosineNearZero(half));
    const kept =
      width > 0
        ? inline.always(damping(f64x2.mul(low, reach), f64x2.mul(high, reach)))
        : f32x4.splat(1);
    const doubled = f32x4.mul(f32x4.add(sine, sine), kept);
    v128.store(row + at, f32x4.sub(kept, f32x4.mul(doubled, sine)));
    v128.store(row + at, f32x4.mul(doubled, cosine), 16);
  }
}

/** Turns each wave's amplitudes by its phase in one row of the grid. The results lie two quads apart. */
function turnAmplitudes(target: usize, amplitudes: usize, row: usize, rowBytes: usize): void {
  for (let group: usize = 0; group < rowBytes; group += 32) {
    for (let at = group; at < group + 16; at += 4) {
      const cosine = v128.load32_splat(row + at);
      const sine = v128.load32_splat(row + at, 16);
      const a = v128.load(amplitudes + (at << 2));
      const b = v128.load(amplitudes + (at << 2), 64);
      v128.store(target + (at << 3), weighQuad(f32x4.mul(a, cosine), b, sine));
      v128.store(target + (at << 3), f32x4.sub(f32x4.mul(b, cosine), f32x4.mul(a, sine)), 128);
    }
  }
}

/**
 * Adds the waves to wide quads on a grid of `nx` columns, a multiple of 4, and `ny` rows, a multiple
 * of 2. `turned` is room for four quads a wave.
 */
export function addWaves(
  target: usize,
  columns: usize,
  nx: i32,
  rows: usize,
  ny: i32,
  amplitudes: usize,
  waves: i32,
  turned: usize,
): void {
  const rowBytes = (<usize>waves) << 3;
  const targetRow = (<usize>nx) << 5;
  for (let j: usize = 0; j < <usize>ny; j += 2) {
    turnAmplitudes(turned, amplitudes, rows + j * rowBytes, rowBytes);
    turnAmplitudes(turned + 16, amplitudes, rows + (j + 1) * rowBytes, rowBytes);
    for (let i: usize = 0; i < <usize>nx; i += 4) {
      let a = columns + i * rowBytes;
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
      let quad = turned;
      for (const end = b; a < end; a += 4, b += 4, c += 4, d += 4, quad += 32) {
        const lower = v128.load(quad);
        const upper = v128.load(quad, 16);
        let weight = v128.load32_splat(a);
        a0 = weighQuad(a0, weight, lower);
        a1 = weighQuad(a1, weight, upper);
        weight = v128.load32_splat(b);
        b0 = weighQuad(b0, weight, lower);
        b1 = weighQuad(b1, weight, upper);
        weight = v128.load32_splat(c);
        c0 = weighQuad(c0, weight, lower);
        c1 = weighQuad(c1, weight, upper);
        weight = v128.load32_splat(d);
        d0 = weighQuad(d0, weight, lower);
        d1 = weighQuad(d1, weight, upper);
      }
      const sums = target + j * targetRow + (i << 5);
      addWidened(sums, a0);
      addWidened(sums + 32, b0);
      addWidened(sums + 64, c0);
      addWidened(sums + 96, d0);
      addWidened(sums + targetRow, a1);
      addWidened(sums + targetRow + 32, b1);
      addWidened(sums + targetRow + 64, c1);
      addWidened(sums + targetRow + 96, d1);
    }
  }
}
