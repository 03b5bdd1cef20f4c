// Nested dissection (George 1973) along diagonals. A diagonal line of cells already separates a
// five-point grid, and a diamond has 1 / sqrt(2) of the boundary cells of a square of its area,
// so the factorisation takes less than half the work of straight cuts.
// eslint-disable-next-line @typescript-eslint/consistent-type-imports -- AssemblyScript has none.
import { Words } from './words';

/** The cells of a shorter separator are eliminated one by one, which is quicker than as a padded block. */
const LEAST_BLOCK = 3;
/** A diamond of one cell and its neighbours is not worth cutting. */
const LEAF_CELLS = 5;

/** Cells in order of elimination. Until it is done, each is its column, with its row `rowShift` bits up. */
let order: Words = changetype<Words>(0);
let spare: Words = changetype<Words>(0);
let counts: Words = changetype<Words>(0);
/** The place in the order at which each front starts. */
let starts: Words = changetype<Words>(0);
let fronts = 0;
let rowShift = 0;
/** An even offset keeps both families of even diagonals on one colour of the chessboard. */
let offset = 0;

// The best cut so far: its family, its diagonal, and the cells before it and on it.
let cutSlope = 0;
let cutAt = 0;
let cutBefore = 0;
let cutSize = 0;
let cutScore: f64 = 0;

function columnOf(cell: i32): i32 {
  return cell & ((1 << rowShift) - 1);
}

function diagonalOf(cell: i32, slope: i32): i32 {
  return columnOf(cell) + slope * (cell >>> rowShift) + offset;
}

/** Finds the even diagonal that splits the cells most evenly for its length. */
function tryCuts(start: i32, end: i32, slope: i32): void {
  let lowest = i32.MAX_VALUE;
  let highest = 0;
  for (let k = start; k < end; k++) {
    const diagonal = diagonalOf(order[k], slope);
    counts[diagonal] += 1;
    lowest = min(lowest, diagonal);
    highest = max(highest, diagonal);
  }
  for (let at = lowest, before = 0; at <= highest; at++) {
    const size = counts[at];
    const score = at & 1 || size === 0 ? 0 : (<f64>before * (end - start - before - size)) / size;
    if (score > cutScore) {
      cutScore = score;
      cutSlope = slope;
      cutAt = at;
      cutBefore = before;
      cutSize = size;
    }
    before += size;
    counts[at] = 0;
  }
}

/** Reorders the cells: those before the cut, those after it, then the cut itself. */
function partition(start: i32, end: i32): void {
  let before = start;
  let after = start + cutBefore;
  let on = end - cutSize;
  for (let k = start; k < end; k++) {
    const side = diagonalOf(order[k], cutSlope) - cutAt;
    spare[side < 0 ? before++ : side > 0 ? after++ : on++] = order[k];
  }
  for (let k = start; k < end; k++) order[k] = spare[k];
}

/** Cells on odd diagonals touch none of their kind, so they go first, with only four neighbours. */
function putOddCellsFirst(start: i32, end: i32): void {
  for (let k = start; k < end; k++) {
    const cell = order[k];
    if ((diagonalOf(cell, 1) & 1) === 0) continue;
    order[k] = order[start];
    order[start++] = cell;
  }
}

function split(start: i32, end: i32): void {
  cutScore = 0;
  if (end - start > LEAF_CELLS) {
    tryCuts(start, end, -1);
    tryCuts(start, end, 1);
  }
  const isCut = cutScore > 0;
  const separator = isCut ? end - cutSize : start;
  if (isCut) {
    const middle = start + cutBefore;
    partition(start, end);
    split(start, middle);
    split(middle, separator);
  } else putOddCellsFirst(start, end);
  if (isCut && end - separator >= LEAST_BLOCK) starts[fronts++] = separator;
  else for (let place = separator; place < end; place++) starts[fronts++] = place;
}

/**
 * Writes the cells in order of elimination, numbered on the framed grid, and where each front starts in that order,
 * and returns the number of fronts. `work` has nx ny + nx + 2 ny + 2 zeroed words.
 */
export function dissect(cells: Words, frontStarts: Words, work: Words, nx: i32, ny: i32): i32 {
  order = cells;
  starts = frontStarts;
  spare = work;
  counts = work.from(nx * ny);
  offset = ny & ~1;
  fronts = 0;
  rowShift = 32 - clz(nx);
  for (let j = 1, k = 0; j <= ny; j++)
    for (let i = 1; i <= nx; i++) order[k++] = i | (j << rowShift);
  split(0, nx * ny);
  starts[fronts] = nx * ny;
  for (let k = 0; k < nx * ny; k++)
    order[k] = (order[k] >>> rowShift) * (nx + 2) + columnOf(order[k]);
  return fronts;
}
