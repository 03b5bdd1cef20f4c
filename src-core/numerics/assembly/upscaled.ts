// Faces of cells that stand for finer rock. The layout is that of ./darcy.ts.
import { exp2, LOG2_OF_10 } from './darcy';
import { addPair, multiplyAdd } from './panel';

/** The mean of two cells' values over the halves of them that meet at their face. */
function meanAtFace(here: v128, size: f64, other: v128, otherSize: f64): v128 {
  const share = otherSize > 0 ? otherSize / (size + otherSize) : 0;
  return multiplyAdd(here, f64x2.splat(share), f64x2.sub(other, here));
}

/**
 * A face's conductance is its own factor times the geometric mean of T. Ghost cells have no size, and
 * `framed` is room for log2 T. Returns the largest |log10 T|.
 */
export function assembleGeometric(
  faces: usize,
  factors: usize,
  log10T: usize,
  framed: usize,
  widths: usize,
  heights: usize,
  nx: i32,
  ny: i32,
): f64 {
  const rowBytes = (<usize>(nx + 2)) << 4;
  const north = rowBytes * <usize>(ny + 2);
  let largest = f64x2.splat(0);
  for (let j: usize = 1; j <= <usize>ny; j++) {
    for (let i: usize = 1; i <= <usize>nx; i++, log10T += 16) {
      const value = v128.load(log10T);
      largest = f64x2.pmax(largest, f64x2.abs(value));
      v128.store(framed + j * rowBytes + (i << 4), f64x2.mul(value, f64x2.splat(LOG2_OF_10)));
    }
  }
  for (let j: usize = 0; j <= <usize>ny; j++) {
    const height = load<f64>(heights + (j << 3));
    const heightAbove = load<f64>(heights + (j << 3), 8);
    for (let i: usize = 0; i <= <usize>nx; i++) {
      const cell = j * rowBytes + (i << 4);
      const width = load<f64>(widths + (i << 3));
      const widthBeside = load<f64>(widths + (i << 3), 8);
      const here = v128.load(framed + cell);
      const beside = v128.load(framed + cell, 16);
      const above = v128.load(framed + cell + rowBytes);
      const east = inline.always(exp2(inline.always(meanAtFace(here, width, beside, widthBeside))));
      const top = inline.always(exp2(inline.always(meanAtFace(here, height, above, heightAbove))));
      const factor = factors + (cell >> 1);
      v128.store(faces + cell, f64x2.mul(east, v128.load64_splat(factor)));
      v128.store(faces + north + cell, f64x2.mul(top, v128.load64_splat(factor + (north >> 1))));
    }
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** Writes the square root of each conductance, then its reciprocal. A closed face gets a root too small to matter. */
export function rootConductances(roots: usize, conductances: usize, faces: i32): void {
  for (let at: usize = 0; at < (<usize>faces) << 4; at += 16) {
    const root = f64x2.sqrt(f64x2.pmax(v128.load(conductances + at), f64x2.splat(1e-300)));
    v128.store(roots + 2 * at, root);
    v128.store(roots + 2 * at, f64x2.div(f64x2.splat(1), root), 16);
  }
}

function scaledDrop(flows: usize, roots: usize, face: usize): v128 {
  return f64x2.mul(v128.load(flows + face), v128.load(roots + 2 * face, 16));
}

function addCross(cross: usize, roots: usize, face: usize, drive: v128): void {
  addPair(cross + face, f64x2.mul(drive, v128.load(roots + 2 * face)));
}

/**
 * Moves the cross flows by the share `step` towards those that `flows` drive. At each inner corner,
 * the two faces of one direction are driven by the mean fall across the two of the other.
 */
export function relaxCrossFlows(
  cross: usize,
  flows: usize,
  roots: usize,
  couplings: usize,
  nx: i32,
  ny: i32,
  step: f64,
): void {
  const rowBytes = (<usize>(nx + 2)) << 4;
  const north = rowBytes * <usize>(ny + 2);
  for (let at = cross; at < cross + 2 * north; at += 16) {
    v128.store(at, f64x2.mul(v128.load(at), f64x2.splat(1 - step)));
  }
  for (let j: usize = 1; j < <usize>ny; j++) {
    for (let i: usize = 1; i < <usize>nx; i++) {
      const below = j * rowBytes + (i << 4);
      const above = below + rowBytes;
      const left = north + below;
      const right = left + 16;
      const weight = f64x2.splat((step * load<f64>(couplings + (below >> 1))) / 4);
      const eastward = f64x2.add(scaledDrop(flows, roots, below), scaledDrop(flows, roots, above));
      const northward = f64x2.add(scaledDrop(flows, roots, left), scaledDrop(flows, roots, right));
      addCross(cross, roots, below, f64x2.mul(weight, northward));
      addCross(cross, roots, above, f64x2.mul(weight, northward));
      addCross(cross, roots, left, f64x2.mul(weight, eastward));
      addCross(cross, roots, right, f64x2.mul(weight, eastward));
    }
  }
}

/** Adds the cross flows to `flows`, and what they bring each cell to `gains`. `total` gets the sum of |gain|. */
export function applyCrossFlows(
  flows: usize,
  gains: usize,
  total: usize,
  cross: usize,
  nx: i32,
  ny: i32,
): void {
  const rowBytes = (<usize>(nx + 2)) << 4;
  const north = rowBytes * <usize>(ny + 2);
  let sum = f64x2.splat(0);
  for (let j: usize = 1; j <= <usize>ny; j++) {
    for (let i: usize = 1; i <= <usize>nx; i++) {
      const cell = j * rowBytes + (i << 4);
      const east = v128.load(cross + cell);
      const top = v128.load(cross + north + cell);
      const across = f64x2.sub(v128.load(cross + cell - 16), east);
      const along = f64x2.sub(v128.load(cross + north + cell - rowBytes), top);
      const gain = f64x2.add(v128.load(gains + cell), f64x2.add(across, along));
      addPair(flows + cell, east);
      addPair(flows + north + cell, top);
      v128.store(gains + cell, gain);
      sum = f64x2.add(sum, f64x2.abs(gain));
    }
  }
  v128.store(total, sum);
}
