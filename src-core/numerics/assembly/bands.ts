// Products of banded float32 matrices with arrays of quads.
import { addWidened, loadNarrowed, weighQuad } from './products';

/** A band is a list of these. A row is zero but for one stretch of columns, of at least one. */
@unmanaged
export class BandRow {
  first: usize;
  count: usize;
  /** The address of its weights. */
  weights: usize;
}

export const ROW_BYTES: usize = 12;

function putQuad(at: usize, quad: v128, accumulate: bool): void {
  v128.store(at, accumulate ? f32x4.add(quad, v128.load(at)) : quad);
}

/**
 * Row r of the product is the band's row r times the rows of `source`, which are `stride` quads apart. Its entry c goes
 * to the quad `r rowStep + c columnStep` of `target`. Columns are taken six at a time, so `target` needs room for that.
 */
export function multiplyBand(
  target: usize,
  rowStep: i32,
  columnStep: i32,
  accumulate: bool,
  band: usize,
  rows: i32,
  source: usize,
  stride: i32,
  columns: i32,
): void {
  const step = (<usize>columnStep) << 4;
  const rowBytes = (<usize>stride) << 4;
  for (
    const end = band + <usize>rows * ROW_BYTES;
    band < end;
    band += ROW_BYTES, target += (<usize>rowStep) << 4
  ) {
    const row = changetype<BandRow>(band);
    const weights = row.weights;
    const weightsEnd = weights + (row.count << 2);
    let top = source + row.first * rowBytes;
    const topEnd = top + ((<usize>columns) << 4);
    let to = target;
    do {
      let s0 = f32x4.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let s4 = s0;
      let s5 = s0;
      let from = top;
      let at = weights;
      do {
        const weight = v128.load32_splat(at);
        s0 = weighQuad(s0, weight, v128.load(from));
        s1 = weighQuad(s1, weight, v128.load(from, 16));
        s2 = weighQuad(s2, weight, v128.load(from, 32));
        s3 = weighQuad(s3, weight, v128.load(from, 48));
        s4 = weighQuad(s4, weight, v128.load(from, 64));
        s5 = weighQuad(s5, weight, v128.load(from, 80));
        from += rowBytes;
      } while ((at += 4) < weightsEnd);
      inline.always(putQuad(to, s0, accumulate));
      inline.always(putQuad((to += step), s1, accumulate));
      inline.always(putQuad((to += step), s2, accumulate));
      inline.always(putQuad((to += step), s3, accumulate));
      inline.always(putQuad((to += step), s4, accumulate));
      inline.always(putQuad((to += step), s5, accumulate));
      to += step;
    } while ((top += 96) < topEnd);
  }
}

/** u^T Q v, for the rectangle Q of quads from `corner`. Two of its rows share each weight of v. */
function weighRectangle(corner: usize, rowBytes: usize, u: BandRow, v: BandRow): v128 {
  const weights = v.weights;
  const weightsEnd = weights + (v.count << 2);
  const last = u.weights + ((u.count - 1) << 2);
  const zero = f32x4.splat(0);
  let total = zero;
  for (let factor = u.weights; factor <= last; factor += 8, corner += 2 * rowBytes) {
    const gap = factor < last ? rowBytes : 0;
    let near = zero;
    let far = zero;
    let at = corner;
    let weight = weights;
    do {
      const share = v128.load32_splat(weight);
      near = weighQuad(near, share, v128.load(at));
      far = weighQuad(far, share, v128.load(at + gap));
      at += 16;
    } while ((weight += 4) < weightsEnd);
    total = weighQuad(total, v128.load32_splat(factor), near);
    if (gap) total = weighQuad(total, v128.load32_splat(factor, 4), far);
  }
  return total;
}

/** Adds `quad` u v^T to that rectangle. */
function addRectangle(corner: usize, rowBytes: usize, u: BandRow, v: BandRow, quad: v128): void {
  const weights = v.weights;
  const weightsEnd = weights + (v.count << 2);
  const last = u.weights + ((u.count - 1) << 2);
  for (let factor = u.weights; factor <= last; factor += 8, corner += 2 * rowBytes) {
    const gap = factor < last ? rowBytes : 0;
    const near = f32x4.mul(quad, v128.load32_splat(factor));
    const far = gap ? f32x4.mul(quad, v128.load32_splat(factor, 4)) : f32x4.splat(0);
    let at = corner;
    let weight = weights;
    do {
      const share = v128.load32_splat(weight);
      // A last row has no partner, and stands in for it, so it is stored last.
      const own = weighQuad(v128.load(at), share, near);
      v128.store(at + gap, weighQuad(v128.load(at + gap), share, far));
      v128.store(at, own);
      at += 16;
    } while ((weight += 4) < weightsEnd);
  }
}

/** Wide quad k += u^T `quads` v, where u and v are row k of two bands. */
export function gatherProducts(
  wide: usize,
  count: i32,
  left: usize,
  right: usize,
  quads: usize,
  stride: i32,
): void {
  const rowBytes = (<usize>stride) << 4;
  for (; count > 0; count--, wide += 32, left += ROW_BYTES, right += ROW_BYTES) {
    const u = changetype<BandRow>(left);
    const v = changetype<BandRow>(right);
    const corner = quads + u.first * rowBytes + (v.first << 4);
    addWidened(wide, weighRectangle(corner, rowBytes, u, v));
  }
}

/** The transpose of gathering, negated: `quads` -= wide quad k times u v^T. */
export function scatterProducts(
  wide: usize,
  count: i32,
  left: usize,
  right: usize,
  quads: usize,
  stride: i32,
): void {
  const rowBytes = (<usize>stride) << 4;
  for (; count > 0; count--, wide += 32, left += ROW_BYTES, right += ROW_BYTES) {
    const u = changetype<BandRow>(left);
    const v = changetype<BandRow>(right);
    const corner = quads + u.first * rowBytes + (v.first << 4);
    addRectangle(corner, rowBytes, u, v, f32x4.neg(loadNarrowed(wide)));
  }
}

function dotRows(band: usize, first: i32, second: i32): f64 {
  const a = changetype<BandRow>(band + <usize>first * ROW_BYTES);
  const b = changetype<BandRow>(band + <usize>second * ROW_BYTES);
  let sum: f64 = 0;
  for (let k = max(a.first, b.first), end = min(a.first + a.count, b.first + b.count); k < end; k++)
    sum +=
      <f64>load<f32>(a.weights + ((k - a.first) << 2)) *
      load<f32>(b.weights + ((k - b.first) << 2));
  return sum;
}

/** The sum, over pairs of bands that lie one after another, of the left one's rows' dot product times the right one's. */
export function sumRowProducts(
  bands: usize,
  pairs: i32,
  leftRows: i32,
  rightRows: i32,
  leftA: i32,
  leftB: i32,
  rightA: i32,
  rightB: i32,
): f64 {
  let sum: f64 = 0;
  for (; pairs > 0; pairs--, bands += <usize>(leftRows + rightRows) * ROW_BYTES)
    sum += dotRows(bands, leftA, leftB) * dotRows(bands, leftRows + rightA, leftRows + rightB);
  return sum;
}
