// Runs the plan that ./fronts.ts writes. Each front adds its products straight to the later panels that they belong to.
// eslint-disable-next-line @typescript-eslint/consistent-type-imports -- AssemblyScript has none.
import { Front, FRONT_BYTES, blocksOf } from './fronts';
import { backLone, eliminateStar, forwardLone, inverseSum, spreadLone } from './lone-pivot';
import { TRIPLE, addPair, eliminatePivots, multiplyAdd, spreadProducts } from './panel';

function rowAt(rows: usize, index: i32): usize {
  return <usize>load<u32>(rows + ((<usize>index) << 2));
}

function scalesOf(front: Front, factor: usize): usize {
  return factor + front.panel - ((<usize>front.pivots) << 4);
}

function eliminateLone(front: Front, plan: usize, factor: usize, opposite: usize): void {
  const column = factor + front.panel;
  const count = front.size;
  const targets = plan + front.rows + ((<usize>(count + 1)) << 2);
  const inverse = inline.always(inverseSum(column, count));
  v128.store(column - 16, inverse);
  inline.always(spreadLone(column, count, inverse, opposite, factor, targets));
  if (!opposite) return;
  v128.store(column + opposite - 16, inverse);
  spreadLone(column + opposite, count, inverse, -opposite, factor + opposite, targets);
}

function eliminateBlock(front: Front, plan: usize, factor: usize, opposite: usize): void {
  const panel = factor + front.panel;
  const pivots = front.pivots;
  eliminatePivots(panel, opposite, pivots, front.size, scalesOf(front, factor));
  const border = panel + <usize>(blocksOf(pivots) * pivots) * TRIPLE;
  const blocks = front.size - blocksOf(pivots);
  const targets = plan + front.rows + 12 * <usize>front.size;
  spreadProducts(border, opposite, pivots, blocks, factor, targets);
  if (opposite)
    spreadProducts(border + opposite, -opposite, pivots, blocks, factor + opposite, targets);
}

/** Hands the sources at a front's pivots on to its other rows. */
function forwardBlock(front: Front, plan: usize, factor: usize, values: usize, local: usize): void {
  const pivots = front.pivots;
  const blocks = front.size;
  const scales = scalesOf(front, factor);
  let rows = plan + front.rows;
  let block = factor + front.panel;
  for (let first = 0; first < 3 * blocks; first += 3, rows += 12) {
    let a = v128.load(values + rowAt(rows, 0));
    let b = v128.load(values + rowAt(rows, 1));
    let c = v128.load(values + rowAt(rows, 2));
    let at = block;
    for (let k = local, end = local + (min(first, pivots) << 4); k < end; k += 16, at += TRIPLE) {
      const source = v128.load(k);
      a = multiplyAdd(a, source, v128.load(at));
      b = multiplyAdd(b, source, v128.load(at, 16));
      c = multiplyAdd(c, source, v128.load(at, 32));
    }
    if (first < pivots) {
      const offset = (<usize>first) << 4;
      a = f64x2.mul(a, v128.load(scales + offset));
      v128.store(local + offset, a);
      if (first + 1 < pivots) {
        b = f64x2.mul(multiplyAdd(b, a, v128.load(at, 16)), v128.load(scales + offset, 16));
        v128.store(local + offset, b, 16);
      }
      if (first + 2 < pivots) {
        c = multiplyAdd(multiplyAdd(c, a, v128.load(at, 32)), b, v128.load(at + TRIPLE, 32));
        c = f64x2.mul(c, v128.load(scales + offset, 32));
        v128.store(local + offset, c, 32);
      }
    }
    v128.store(values + rowAt(rows, 0), a);
    v128.store(values + rowAt(rows, 1), b);
    v128.store(values + rowAt(rows, 2), c);
    block += <usize>pivots * TRIPLE;
  }
}

/** Finds the potentials at a front's pivots from those of its other rows. */
function backBlock(front: Front, plan: usize, factor: usize, values: usize, local: usize): void {
  const pivots = front.pivots;
  const scales = scalesOf(front, factor);
  const panel = factor + front.panel;
  const rows = plan + front.rows;
  for (let k = 0; k < pivots; k++) {
    v128.store(local + ((<usize>k) << 4), v128.load(values + rowAt(rows, k)));
  }
  for (let first = 3 * (front.size - 1); first >= 0; first -= 3) {
    const block = panel + ((<usize>(first * pivots)) << 4);
    let a = v128.load(values + rowAt(rows, first));
    let b = v128.load(values + rowAt(rows, first + 1));
    let c = v128.load(values + rowAt(rows, first + 2));
    if (first < pivots) {
      const offset = (<usize>first) << 4;
      const diagonal = block + <usize>first * TRIPLE;
      a = v128.load(local + offset);
      if (first + 2 < pivots) {
        c = f64x2.mul(v128.load(local + offset, 32), v128.load(scales + offset, 32));
        v128.store(values + rowAt(rows, first + 2), c);
      }
      if (first + 1 < pivots) {
        b = multiplyAdd(v128.load(local + offset, 16), c, v128.load(diagonal + TRIPLE, 32));
        b = f64x2.mul(b, v128.load(scales + offset, 16));
        v128.store(values + rowAt(rows, first + 1), b);
      }
      a = multiplyAdd(multiplyAdd(a, b, v128.load(diagonal, 16)), c, v128.load(diagonal, 32));
      a = f64x2.mul(a, v128.load(scales + offset));
      v128.store(values + rowAt(rows, first), a);
    }
    let at = block;
    for (let k = local, end = local + (min(first, pivots) << 4); k < end; k += 16, at += TRIPLE) {
      const partial = multiplyAdd(f64x2.mul(a, v128.load(at)), b, v128.load(at, 16));
      addPair(k, multiplyAdd(partial, c, v128.load(at, 32)));
    }
  }
}

function forwardFront(front: Front, plan: usize, factor: usize, values: usize, local: usize): void {
  if (front.pivots > 1) forwardBlock(front, plan, factor, values, local);
  else forwardLone(factor + front.panel, front.size, plan + front.rows, values);
}

/**
 * Factorises a network of `rateCount` rates, and substitutes `values` forwards while each panel is still in cache.
 * The factor of a directed one has two halves. A solve goes forwards with the outward half and back with the inward
 * one, `opposite` bytes on, and a solve with the transpose goes the other way round.
 */
export function factorise(
  plan: usize,
  fronts: i32,
  factor: usize,
  factorBytes: usize,
  opposite: usize,
  rates: usize,
  rateCount: i32,
  values: usize,
  local: usize,
): void {
  const end = plan + <usize>fronts * FRONT_BYTES;
  memory.fill(factor, 0, factorBytes);
  for (let k = 0; k < rateCount; k++, rates += 16)
    addPair(factor + rowAt(end, k), v128.load(rates));
  for (let record = plan; record < end; record += FRONT_BYTES) {
    const front = changetype<Front>(record);
    if (front.pivots === 1 && front.size === 4 && !opposite) {
      eliminateStar(factor + front.panel, plan + front.rows, factor, values);
      continue;
    }
    if (front.pivots > 1) eliminateBlock(front, plan, factor, opposite);
    else eliminateLone(front, plan, factor, opposite);
    forwardFront(front, plan, factor, values, local);
  }
}

/** The first half of a further solve with the stored factor. */
export function forwardSubstitute(
  plan: usize,
  fronts: i32,
  factor: usize,
  values: usize,
  local: usize,
): void {
  for (let record = plan; record < plan + <usize>fronts * FRONT_BYTES; record += FRONT_BYTES)
    forwardFront(changetype<Front>(record), plan, factor, values, local);
}

/** Turns forward-substituted sources into potentials. Node 0 is the ground, at potential 0. */
export function backSubstitute(
  plan: usize,
  fronts: i32,
  factor: usize,
  values: usize,
  local: usize,
): void {
  v128.store(values, f64x2.splat(0));
  for (let index = fronts - 1; index >= 0; index--) {
    const front = changetype<Front>(plan + <usize>index * FRONT_BYTES);
    if (front.pivots > 1) backBlock(front, plan, factor, values, local);
    else backLone(factor + front.panel, front.size, plan + front.rows, values);
  }
}
