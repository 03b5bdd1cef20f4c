// The symbolic half of a supernodal factorisation (Ng and Peyton 1993) of a five-point grid. It is worked out once
// for each grid, as a plan that ./elimination.ts runs.
//
// A front is some pivots that are eliminated together. Its border is the later cells that they touch, and perhaps the
// ground: all ghost cells as one node, in the last place. The rows of a block of pivots are those, then the border,
// each padded to whole threes. The rows of a lone pivot are its border. The plan has three parts:
//   a record for each front
//   for each rate of the network, the entry of the factor that it is added to
//   for each front, its rows' offsets in an array of pairs on the framed grid (0 for padding and ground), with a lone
//   pivot's own first, and then the entry that each product of two border rows is added to
import { dissect } from './dissection';
// eslint-disable-next-line @typescript-eslint/consistent-type-imports -- AssemblyScript has none.
import { Words } from './words';

@unmanaged
export class Front {
  pivots: i32;
  /** The rows of a lone pivot, or else the blocks of three rows. */
  size: i32;
  /** Byte offsets: of its panel in the factor, just after its pivots' scales, and of its rows in the plan. */
  panel: usize;
  rows: usize;
}

export const FRONT_BYTES: usize = 16;
/** The factor starts with spare entries, which take what belongs nowhere. Nine keep a block's sums apart. */
const SPARE_PAIRS = 9;

/** The start of an analysis, as ../fronts.ts fills and reads it. Its arrays follow. */
@unmanaged
export class Analysis {
  nx: i32;
  ny: i32;
  /** The framed grids of rates: 2 for faces, 3 with each cell's leak to the ground, 6 with the rates back too. */
  rateBlocks: i32;
  fronts: i32;
  factorPairs: i32;
  planWords: i32;
  mostPivots: i32;
  /** The words of the analysis itself. */
  words: i32;
}

let order: Words = changetype<Words>(0);
/** Each framed cell's place in the order. */
let placeOf: Words = changetype<Words>(0);
let frontAt: Words = changetype<Words>(0);
let starts: Words = changetype<Words>(0);
let panels: Words = changetype<Words>(0);
let borderStarts: Words = changetype<Words>(0);
/** The places of each front's border, in rising order. */
let borders: Words = changetype<Words>(0);
/** Three arrays with a word for each place. */
let work: Words = changetype<Words>(0);
let ground = 0;

/** Nothing in an analysis is an address, so it can be copied to another memory. */
function attach(analysis: Analysis): void {
  const framed = (analysis.nx + 2) * (analysis.ny + 2);
  ground = analysis.nx * analysis.ny;
  order = changetype<Words>(changetype<usize>(analysis) + offsetof<Analysis>());
  placeOf = order.from(framed);
  frontAt = placeOf.from(framed);
  starts = frontAt.from(framed);
  panels = starts.from(framed);
  borderStarts = panels.from(framed);
  work = borderStarts.from(framed);
  borders = work.from(3 * framed);
}

export function blocksOf(rows: i32): i32 {
  return <i32>(<u32>(rows + 2) / 3);
}

function pivotsOf(front: i32): i32 {
  return starts[front + 1] - starts[front];
}

function borderOf(front: i32): Words {
  return borders.from(borderStarts[front]);
}

function borderSize(front: i32): i32 {
  return borderStarts[front + 1] - borderStarts[front];
}

function firstBorderRow(pivots: i32): i32 {
  return pivots > 1 ? 3 * blocksOf(pivots) : 0;
}

/** To the west, east, south or north neighbour. */
function stepTo(side: i32, nx: i32): i32 {
  return (side & 1 ? 1 : -1) * (side & 2 ? nx + 2 : 1);
}

/** Puts a place into the border of the last front, unless it is eliminated by then or is there already. */
function include(front: i32, place: i32): void {
  if (place < starts[front + 1] || work[place] === front) return;
  work[place] = front;
  let at = borderStarts[front + 1];
  borderStarts[front + 1] = at + 1;
  for (; at > borderStarts[front] && borders[at - 1] > place; at--) borders[at] = borders[at - 1];
  borders[at] = place;
}

/** A border is the pivots' own neighbours, and the borders that start among those pivots. */
function findBorders(analysis: Analysis): void {
  const firstChild = work.from(ground + 1);
  const sibling = firstChild.from(ground + 1);
  memory.fill(changetype<usize>(work), 0xff, 8 * (ground + 1));
  for (let front = 0; front < analysis.fronts; front++) {
    borderStarts[front + 1] = borderStarts[front];
    for (let child = firstChild[front]; child >= 0; child = sibling[child]) {
      for (let k = 0; k < borderSize(child); k++) include(front, borderOf(child)[k]);
    }
    for (let place = starts[front]; place < starts[front + 1]; place++) {
      for (let side = 0; side < 4; side++)
        include(front, placeOf[order[place] + stepTo(side, analysis.nx)]);
    }
    if (analysis.rateBlocks > 2) include(front, ground);
    if (borderOf(front)[0] === ground) continue;
    const parent = frontAt[borderOf(front)[0]];
    sibling[front] = firstChild[parent];
    firstChild[parent] = front;
  }
}

function rateCount(analysis: Analysis): i32 {
  return analysis.rateBlocks * (analysis.nx + 2) * (analysis.ny + 2);
}

/** Orders the cells, and works out the sizes of the plan and the factor. The memory after `analysis` must be zero. */
export function analyseGrid(analysis: Analysis): void {
  attach(analysis);
  const fronts = (analysis.fronts = dissect(order, starts, work, analysis.nx, analysis.ny));
  for (let cell = 0; cell < (analysis.nx + 2) * (analysis.ny + 2); cell++) placeOf[cell] = ground;
  for (let front = 0; front < fronts; front++) {
    for (let place = starts[front]; place < starts[front + 1]; place++) {
      placeOf[order[place]] = place;
      frontAt[place] = front;
    }
  }
  findBorders(analysis);

  analysis.factorPairs = SPARE_PAIRS;
  analysis.planWords = fronts * <i32>(FRONT_BYTES >> 2) + rateCount(analysis);
  for (let front = 0; front < fronts; front++) {
    const pivots = pivotsOf(front);
    const border = borderSize(front);
    const blocks = blocksOf(border);
    const rows = pivots > 1 ? firstBorderRow(pivots) + 3 * blocks : border;
    const products = pivots > 1 ? (3 * blocks * (3 * blocks - 1)) / 2 : (border * (border - 1)) / 2;
    panels[front] = analysis.factorPairs + pivots;
    analysis.factorPairs += pivots * (1 + rows);
    analysis.planWords += i32(pivots === 1) + rows + products;
    analysis.mostPivots = max(analysis.mostPivots, pivots);
  }
  analysis.words = <i32>((changetype<usize>(borderOf(fronts)) - changetype<usize>(analysis)) >> 2);
}

/** The pair that holds a row's entry in a front's first column. Those of the next columns follow at threes. */
function entryOf(front: i32, row: u32): i32 {
  return panels[front] + 3 * pivotsOf(front) * (row / 3) + (row % 3);
}

/** A rate enters the front of whichever of its two cells goes first: outwards if it leaves that cell, and else inwards. */
function writeRateTargets(analysis: Analysis, targets: Words): void {
  const framed = (analysis.nx + 2) * (analysis.ny + 2);
  const isDirected = analysis.rateBlocks > 3;
  const rowOf = work;
  for (let front = 0; front < analysis.fronts; front++) {
    const start = starts[front];
    const pivots = pivotsOf(front);
    for (let k = 0; k < pivots; k++) rowOf[start + k] = k;
    for (let k = 0; k < borderSize(front); k++)
      rowOf[borderOf(front)[k]] = firstBorderRow(pivots) + k;
    for (let place = start; place < start + pivots; place++) {
      const cell = order[place];
      // The fifth side is the leak.
      for (let side = 0; side < (analysis.rateBlocks > 2 ? 5 : 4); side++) {
        const step = side < 4 ? stepTo(side, analysis.nx) : 0;
        const neighbour = side < 4 ? placeOf[cell + step] : ground;
        if (neighbour < place) continue;
        const entry = entryOf(front, rowOf[neighbour]) + 3 * (place - start);
        const rate = (side >> 1) * framed + cell + min(0, step);
        const turn = isDirected && step < 0 ? 3 * framed : 0;
        targets[rate + turn] = entry << 4;
        if (isDirected) targets[rate + 3 * framed - turn] = (analysis.factorPairs + entry) << 4;
      }
    }
  }
}

/** For each of a border's rows after `column`, its entry in the first column of `front`, whose rows include them all. */
function findEntries(entries: Words, front: i32, border: Words, size: i32, column: i32): void {
  const own = borderOf(front);
  const first = firstBorderRow(pivotsOf(front));
  for (let k = column + 1, at = 0; k < size; k++) {
    const isPivot = border[k] < starts[front + 1];
    while (!isPivot && own[at] < border[k]) at++;
    entries[k] = entryOf(front, isPivot ? border[k] - starts[front] : first + at);
  }
}

/** Where a block's targets list the product of two rows: by blocks of three by three, of which a diagonal one has three. */
function blockProductIndex(row: u32, column: u32): i32 {
  const before = row - (row % 3);
  const first = (before * (before - 1)) / 2;
  if (column >= before) return first + 3 * before + (row - before) + (column - before) - 1;
  return first + 9 * (column / 3) + 3 * (row - before) + (column % 3);
}

/** Writes the entries that a front's products are added to, and returns their number. A lone pivot's go by columns. */
function writeProductTargets(targets: Words, front: i32): i32 {
  const border = borderOf(front);
  const size = borderSize(front);
  const isLone = pivotsOf(front) === 1;
  const rows = isLone ? size : 3 * blocksOf(size);
  const entries = work;
  for (let row = size; row < rows; row++) {
    for (let column = 0; column < row; column++)
      targets[blockProductIndex(row, column)] = (3 * (row % 3) + (column % 3)) << 4;
  }
  for (let column = 0, owner = -1, next = 0; column < size - 1; column++) {
    if (frontAt[border[column]] !== owner) {
      owner = frontAt[border[column]];
      findEntries(entries, owner, border, size, column);
    }
    const shift = 3 * (border[column] - starts[owner]);
    for (let row = column + 1; row < size; row++)
      targets[isLone ? next++ : inline.always(blockProductIndex(row, column))] =
        (entries[row] + shift) << 4;
  }
  return (rows * (rows - 1)) / 2;
}

/** Writes the plan of an analysed grid into zeroed memory. */
export function writePlan(plan: usize, analysis: Analysis): void {
  attach(analysis);
  let next = changetype<Words>(plan + <usize>analysis.fronts * FRONT_BYTES);
  writeRateTargets(analysis, next);
  next = next.from(rateCount(analysis));
  for (let front = 0; front < analysis.fronts; front++) {
    const pivots = pivotsOf(front);
    const size = borderSize(front);
    const record = changetype<Front>(plan + <usize>front * FRONT_BYTES);
    record.pivots = pivots;
    record.size = pivots > 1 ? blocksOf(pivots) + blocksOf(size) : size;
    record.panel = panels[front] << 4;
    record.rows = changetype<usize>(next) - plan;

    for (let k = 0; k < pivots; k++) next[k] = order[starts[front] + k] << 4;
    next = next.from(max(1, firstBorderRow(pivots)));
    const border = borderOf(front);
    for (let k = 0; k < size && border[k] < ground; k++) next[k] = order[border[k]] << 4;
    next = next.from(pivots > 1 ? 3 * blocksOf(size) : size);
    next = next.from(writeProductTargets(next, front));
  }
}
