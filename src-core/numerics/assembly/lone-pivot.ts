// The elimination of one cell by itself, which is how most cells go. Its column keeps the conductances c(i) to its
// border, after 1 / d, where d is their sum. See ./panel.ts for the method, and for `opposite`.
import { addPair, multiplyAdd } from './panel';

/** Adds c(i) c(j) / d to each of its `targets`. */
export function spreadLone(
  column: usize,
  count: i32,
  inverse: v128,
  opposite: usize,
  factor: usize,
  targets: usize,
): void {
  const end = column + ((<usize>count) << 4);
  // Two columns are taken at a time. The second's targets follow the first's.
  for (let at = column; at + 16 < end; at += 32) {
    const first = f64x2.mul(inverse, v128.load(at + opposite));
    const second = f64x2.mul(inverse, v128.load(at + opposite, 16));
    addPair(factor + load<u32>(targets), f64x2.mul(first, v128.load(at, 16)));
    targets += 4;
    const gap = (end - at - 32) >> 2;
    for (let row = at + 32; row < end; row += 16, targets += 4) {
      const conductance = v128.load(row);
      addPair(factor + load<u32>(targets), f64x2.mul(first, conductance));
      addPair(factor + load<u32>(targets + gap), f64x2.mul(second, conductance));
    }
    targets += gap;
  }
}

/** Returns 1 / d. */
export function inverseSum(column: usize, count: i32): v128 {
  let total = v128.load(column);
  for (let at = column + 16, end = column + ((<usize>count) << 4); at < end; at += 16)
    total = f64x2.add(total, v128.load(at));
  return f64x2.div(f64x2.splat(1), total);
}

/** Hands the pivot's source on to its border. */
export function forwardLone(column: usize, count: i32, rows: usize, values: usize): void {
  const head = f64x2.mul(v128.load(column - 16), v128.load(values + load<u32>(rows)));
  for (const end = column + ((<usize>count) << 4); column < end; column += 16, rows += 4)
    addPair(values + load<u32>(rows, 4), f64x2.mul(head, v128.load(column)));
}

/** Finds the pivot's potential from those of its border. */
export function backLone(column: usize, count: i32, rows: usize, values: usize): void {
  const own = values + load<u32>(rows);
  let inflow = v128.load(own);
  // The first rows were found last, so they are added last.
  for (let k = <usize>count; k > 0; k--) {
    const potential = v128.load(values + load<u32>(rows + (k << 2)));
    inflow = multiplyAdd(inflow, potential, v128.load(column - 16 + (k << 4)));
  }
  v128.store(own, f64x2.mul(inflow, v128.load(column - 16)));
}

/** The whole elimination and forward substitution of a pivot with four neighbours, as half of all cells have. */
export function eliminateStar(column: usize, rows: usize, factor: usize, values: usize): void {
  const a = v128.load(column);
  const b = v128.load(column, 16);
  const c = v128.load(column, 32);
  const d = v128.load(column, 48);
  const inverse = f64x2.div(f64x2.splat(1), f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
  v128.store(column - 16, inverse);
  let share = f64x2.mul(a, inverse);
  addPair(factor + load<u32>(rows, 20), f64x2.mul(share, b));
  addPair(factor + load<u32>(rows, 24), f64x2.mul(share, c));
  addPair(factor + load<u32>(rows, 28), f64x2.mul(share, d));
  share = f64x2.mul(b, inverse);
  addPair(factor + load<u32>(rows, 32), f64x2.mul(share, c));
  addPair(factor + load<u32>(rows, 36), f64x2.mul(share, d));
  addPair(factor + load<u32>(rows, 40), f64x2.mul(f64x2.mul(c, inverse), d));
  const head = f64x2.mul(inverse, v128.load(values + load<u32>(rows)));
  addPair(values + load<u32>(rows, 4), f64x2.mul(head, a));
  addPair(values + load<u32>(rows, 8), f64x2.mul(head, b));
  addPair(values + load<u32>(rows, 12), f64x2.mul(head, c));
  addPair(values + load<u32>(rows, 16), f64x2.mul(head, d));
}
