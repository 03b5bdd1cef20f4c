// Work on a field of quads whose rows are `stride` nodes apart.
import { addWidened, loadNarrowed, weighQuad } from './products';

/** quads[k] *= factors[k] */
export function scaleQuads(quads: usize, factors: usize, count: i32): void {
  for (const end = factors + ((<usize>count) << 2); factors < end; factors += 4, quads += 16) {
    v128.store(quads, f32x4.mul(v128.load(quads), v128.load32_splat(factors)));
  }
}

/** Wide quads += the field's average over each block. Edges count nodes from `corner`. */
export function addBlockAverages(
  target: usize,
  corner: usize,
  stride: i32,
  columnEdges: usize,
  columns: i32,
  rowEdges: usize,
  rows: i32,
): void {
  const rowBytes = (<usize>stride) << 4;
  for (let j: usize = 0; j < <usize>rows; j++) {
    const south = load<u32>(rowEdges + (j << 2));
    const north = load<u32>(rowEdges + (j << 2), 4);
    for (let i: usize = 0; i < <usize>columns; i++, target += 32) {
      const west = load<u32>(columnEdges + (i << 2));
      const east = load<u32>(columnEdges + (i << 2), 4);
      let sum = f32x4.splat(0);
      for (let row = south; row < north; row++) {
        const start = corner + <usize>row * rowBytes;
        for (let at = start + (west << 4); at < start + (east << 4); at += 16) {
          sum = f32x4.add(sum, v128.load(at));
        }
      }
      addWidened(target, f32x4.div(sum, f32x4.splat(<f32>((east - west) * (north - south)))));
    }
  }
}

/** A wide quad += the weighted sum of a square of nodes, an even number wide. */
export function gatherWindow(
  target: usize,
  corner: usize,
  stride: i32,
  weights: usize,
  width: i32,
): void {
  let total = f32x4.splat(0);
  for (let j = 0; j < width; j++, corner += (<usize>stride) << 4) {
    let even = f32x4.splat(0);
    let odd = even;
    for (let at = corner; at < corner + ((<usize>width) << 4); at += 32, weights += 8) {
      even = weighQuad(even, v128.load32_splat(weights), v128.load(at));
      odd = weighQuad(odd, v128.load32_splat(weights, 4), v128.load(at, 16));
    }
    total = f32x4.add(total, f32x4.add(even, odd));
  }
  addWidened(target, total);
}

/** The transpose of gathering, negated: each node of the square -= its weight times a wide quad. */
export function scatterWindow(
  source: usize,
  corner: usize,
  stride: i32,
  weights: usize,
  width: i32,
): void {
  const quad = f32x4.neg(loadNarrowed(source));
  for (let j = 0; j < width; j++, corner += (<usize>stride) << 4) {
    for (let at = corner; at < corner + ((<usize>width) << 4); at += 16, weights += 4) {
      v128.store(at, weighQuad(v128.load(at), v128.load32_splat(weights), quad));
    }
  }
}
