// Dense work on one front of the elimination.
//
// A panel holds the front's pivot columns in blocks of three rows: entry (i, k) is pair number
// 3 (pivots floor(i / 3) + k) + i mod 3. Entries are conductances, which are never negative.
// Eliminating node k adds c(i, k) c(j, k) / d to c(i, j), where d is the sum of k's conductances
// (Grassmann, Taksar and Heyman 1985). Nothing is ever subtracted, so contrast costs no accuracy.
// A finished column holds c(i, k) / sqrt(d).
//
// In a directed network, such as Newton's method gives for a water table, water passes from i to k at another
// rate than from k to i. The panel then holds the rates out of each pivot, and a second one, `opposite` bytes on,
// those into it. In any other network `opposite` is 0.

/** Bytes in one column of a block. */
export const TRIPLE: usize = 48;

export function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function addPair(at: usize, value: v128): void {
  v128.store(at, f64x2.add(v128.load(at), value));
}

function addTriple(at: usize, a: v128, b: v128, c: v128): void {
  addPair(at, a);
  addPair(at + 16, b);
  addPair(at + 32, c);
}

/** Adds to the three entries of `factor` that `targets` lists. */
function scatterTriple(factor: usize, targets: usize, a: v128, b: v128, c: v128): void {
  addPair(factor + load<u32>(targets), a);
  addPair(factor + load<u32>(targets, 4), b);
  addPair(factor + load<u32>(targets, 8), c);
}

/** Where the nine products of two blocks go: to three columns of a block, or to listed entries, all or those below the diagonal. */
const enum Destination {
  Block,
  Listed,
  ListedLower,
}

/** Adds the dot product of each row of `left` with each row of `right` to its entry, from `target` on. */
function multiplyBlocks(
  left: usize,
  right: usize,
  bytes: usize,
  destination: Destination,
  target: usize,
  list: usize = 0,
): void {
  let s00 = f64x2.splat(0);
  let s01 = s00;
  let s02 = s00;
  let s10 = s00;
  let s11 = s00;
  let s12 = s00;
  let s20 = s00;
  let s21 = s00;
  let s22 = s00;
  const end = left + bytes;
  do {
    const b0 = v128.load(right);
    const b1 = v128.load(right, 16);
    const b2 = v128.load(right, 32);
    let a = v128.load(left);
    s00 = multiplyAdd(s00, a, b0);
    s01 = multiplyAdd(s01, a, b1);
    s02 = multiplyAdd(s02, a, b2);
    a = v128.load(left, 16);
    s10 = multiplyAdd(s10, a, b0);
    s11 = multiplyAdd(s11, a, b1);
    s12 = multiplyAdd(s12, a, b2);
    // This is never true. V8 does all of a basic block's loads first, and with a sixth it would run out of registers.
    if (left === 0) break;
    a = v128.load(left, 32);
    s20 = multiplyAdd(s20, a, b0);
    s21 = multiplyAdd(s21, a, b1);
    s22 = multiplyAdd(s22, a, b2);
    left += TRIPLE;
    right += TRIPLE;
  } while (left < end);
  if (destination === Destination.Block) {
    inline.always(addTriple(target, s00, s01, s02));
    inline.always(addTriple(target + TRIPLE, s10, s11, s12));
    inline.always(addTriple(target + 2 * TRIPLE, s20, s21, s22));
  } else if (destination === Destination.Listed) {
    inline.always(scatterTriple(target, list, s00, s01, s02));
    inline.always(scatterTriple(target, list + 12, s10, s11, s12));
    inline.always(scatterTriple(target, list + 24, s20, s21, s22));
  } else inline.always(scatterTriple(target, list, s10, s20, s21));
}

/** Adds the effect of columns `from` to k - 1 to column k, and returns its sum. `first` is the block that holds row k. */
function gatherColumn(
  first: usize,
  end: usize,
  blockBytes: usize,
  opposite: usize,
  from: i32,
  k: i32,
): v128 {
  const row = <usize>k % 3;
  const column = <usize>k * TRIPLE;
  const start = <usize>from * TRIPLE;
  const factors = first + opposite + (row << 4);
  const zero = f64x2.splat(0);
  let total = zero;
  let block = first;
  do {
    let a = v128.load(block + column);
    let b = v128.load(block + column, 16);
    let c = v128.load(block + column, 32);
    for (let earlier = start; earlier < column; earlier += TRIPLE) {
      const factor = v128.load(factors + earlier);
      a = multiplyAdd(a, factor, v128.load(block + earlier));
      b = multiplyAdd(b, factor, v128.load(block + earlier, 16));
      c = multiplyAdd(c, factor, v128.load(block + earlier, 32));
    }
    if (block === first) {
      // Rows on and above the diagonal are not neighbours.
      a = zero;
      if (row >= 1) b = zero;
      if (row === 2) c = zero;
    }
    v128.store(block + column, a);
    v128.store(block + column, b, 16);
    v128.store(block + column, c, 32);
    total = f64x2.add(total, f64x2.add(f64x2.add(a, b), c));
  } while ((block += blockBytes) < end);
  return total;
}

function scaleColumn(at: usize, end: usize, blockBytes: usize, scale: v128): void {
  do {
    v128.store(at, f64x2.mul(scale, v128.load(at)));
    v128.store(at, f64x2.mul(scale, v128.load(at, 16)), 16);
    v128.store(at, f64x2.mul(scale, v128.load(at, 32)), 32);
  } while ((at += blockBytes) < end);
}

/** Adds the effect of all earlier blocks of columns to the three from k. */
function gatherBlock(first: usize, end: usize, blockBytes: usize, opposite: usize, k: i32): void {
  const done = <usize>k * TRIPLE;
  for (let block = first; block < end; block += blockBytes) {
    inline.always(multiplyBlocks(first + opposite, block, done, Destination.Block, block + done));
  }
}

function inverseRoot(total: v128): v128 {
  return f64x2.div(f64x2.splat(1), f64x2.sqrt(total));
}

/**
 * Finishes three whole columns of a symmetric network, in two passes and not six. `at` is their diagonal block. Their
 * sums follow from the sums below it, since elimination only adds multiples of one column to another.
 */
function eliminateTriple(at: usize, end: usize, blockBytes: usize, scales: usize): void {
  const zero = f64x2.splat(0);
  let sum0 = zero;
  let sum1 = zero;
  let sum2 = zero;
  let block = at + blockBytes;
  do {
    sum0 = f64x2.add(sum0, inline.always(sumOfTriple(block)));
    sum1 = f64x2.add(sum1, inline.always(sumOfTriple(block + TRIPLE)));
    sum2 = f64x2.add(sum2, inline.always(sumOfTriple(block + 2 * TRIPLE)));
  } while ((block += blockBytes) < end);

  const c10 = v128.load(at, 16);
  const c20 = v128.load(at, 32);
  const total0 = f64x2.add(sum0, f64x2.add(c10, c20));
  const share1 = f64x2.div(c10, total0);
  const share2 = f64x2.div(c20, total0);
  const c21 = multiplyAdd(v128.load(at + TRIPLE, 32), share1, c20);
  sum1 = multiplyAdd(sum1, share1, sum0);
  const total1 = f64x2.add(sum1, c21);
  const share21 = f64x2.div(c21, total1);
  const scale0 = inverseRoot(total0);
  const scale1 = inverseRoot(total1);
  const scale2 = inverseRoot(multiplyAdd(multiplyAdd(sum2, share2, sum0), share21, sum1));
  v128.store(scales, scale0);
  v128.store(scales, scale1, 16);
  v128.store(scales, scale2, 32);
  v128.store(at, f64x2.mul(c10, scale0), 16);
  v128.store(at, f64x2.mul(c20, scale0), 32);
  v128.store(at + TRIPLE, f64x2.mul(c21, scale1), 32);

  block = at + blockBytes;
  do {
    let row = block;
    do {
      const a = v128.load(row);
      const b = multiplyAdd(v128.load(row, 48), share1, a);
      const c = multiplyAdd(multiplyAdd(v128.load(row, 96), share2, a), share21, b);
      v128.store(row, f64x2.mul(a, scale0));
      v128.store(row, f64x2.mul(b, scale1), 48);
      v128.store(row, f64x2.mul(c, scale2), 96);
    } while ((row += 16) < block + TRIPLE);
  } while ((block += blockBytes) < end);
}

function sumOfTriple(at: usize): v128 {
  return f64x2.add(f64x2.add(v128.load(at), v128.load(at, 16)), v128.load(at, 32));
}

/** Eliminates the panel's pivots, left-looking, and writes each one's 1 / sqrt(d) to `scales`. */
export function eliminatePivots(
  panel: usize,
  opposite: usize,
  pivots: i32,
  blocks: i32,
  scales: usize,
): void {
  const blockBytes = <usize>pivots * TRIPLE;
  const end = panel + <usize>blocks * blockBytes;
  for (let k = 0, first = panel; k < pivots; k += 3, first += blockBytes) {
    const from = k > 0 && k + 3 <= pivots ? k : 0;
    if (from > 0) inline.always(gatherBlock(first, end, blockBytes, opposite, k));
    if (from > 0 && opposite)
      gatherBlock(first + opposite, end + opposite, blockBytes, -opposite, k);
    if (k + 3 <= pivots && !opposite) {
      eliminateTriple(first + <usize>k * TRIPLE, end, blockBytes, scales + ((<usize>k) << 4));
      continue;
    }
    for (let pivot = k; pivot < min(k + 3, pivots); pivot++) {
      const column = first + <usize>pivot * TRIPLE;
      const total = inline.always(gatherColumn(first, end, blockBytes, opposite, from, pivot));
      const scale = inverseRoot(total);
      if (opposite) {
        gatherColumn(first + opposite, end + opposite, blockBytes, -opposite, from, pivot);
        scaleColumn(column + opposite, end + opposite, blockBytes, scale);
        v128.store(scales + opposite + ((<usize>pivot) << 4), scale);
      }
      inline.always(scaleColumn(column, end, blockBytes, scale));
      v128.store(scales + ((<usize>pivot) << 4), scale);
    }
  }
}

/** Adds the conductances that the pivots leave between the border's rows to the entries of `factor` that `targets` lists. */
export function spreadProducts(
  border: usize,
  opposite: usize,
  pivots: i32,
  blocks: i32,
  factor: usize,
  targets: usize,
): void {
  const bytes = <usize>pivots * TRIPLE;
  for (let left = border; left < border + <usize>blocks * bytes; left += bytes, targets += 12) {
    for (let right = border + opposite; right !== left + opposite; right += bytes, targets += 36)
      inline.always(multiplyBlocks(left, right, bytes, Destination.Listed, factor, targets));
    inline.always(
      multiplyBlocks(left, left + opposite, bytes, Destination.ListedLower, factor, targets),
    );
  }
}
