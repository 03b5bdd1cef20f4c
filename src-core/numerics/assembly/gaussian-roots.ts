// Square roots of the correlation exp(-(d / width)^2 / 2) along one axis, as ../../geostat/simulation/gaussian-roots.ts
// describes and plans them. They are written as bands (./bands.ts).
// eslint-disable-next-line @typescript-eslint/consistent-type-imports -- AssemblyScript has none.
import { BandRow, ROW_BYTES } from './bands';
// eslint-disable-next-line @typescript-eslint/consistent-type-imports -- AssemblyScript has none.
import { Words } from './words';

const ROOT_TWO_PI: f64 = 2.5066282746310002;
/** The tables of the normal law have a polynomial of ten terms for each half unit of z, and zeros beyond. */
const PIECES: f64 = 13;
const PIECE_BYTES: usize = 80;
const TABLE_BYTES: usize = 14 * PIECE_BYTES;

/** What is asked for. Lengths are in cells of the lattice, as the edges are. */
@unmanaged
export class RootPlan {
  width: f64;
  /** The factor on every weight. */
  scale: f64;
  /** The error allowed in a correlation. */
  tolerance: f64;
  /** How far a bump, or else the correlation, reaches. */
  reach: f64;
  /** The distance between bumps, and how many lie before the first edge. A Cholesky root has no spacing. */
  spacing: f64;
  margin: f64;
  columns: f64;
}

let tables: usize = 0;
let nextRow: usize = 0;
let nextWeight: usize = 0;

function tabulated(table: usize, z: f64): f64 {
  const scaled = min(2 * abs(z), PIECES);
  const piece = floor(scaled);
  const x = 2 * (scaled - piece) - 1;
  const at = table + <usize>piece * PIECE_BYTES;
  let sum: f64 = 0;
  for (let term = at + PIECE_BYTES; term > at; term -= 16)
    sum = sum * (x * x) + (load<f64>(term - 8) * x + load<f64>(term - 16));
  return sum;
}

function density(z: f64): f64 {
  return tabulated(tables, z);
}

function upperTail(z: f64): f64 {
  const tail = tabulated(tables + TABLE_BYTES, z);
  return z < 0 ? 1 - tail : tail;
}

/** The average of exp(-(d / width)^2 / 2) over d from `low` to `high`. */
function averageBetween(low: f64, high: f64, width: f64): f64 {
  if (low === high) return ROOT_TWO_PI * density(low / width);
  return (ROOT_TWO_PI * width * (upperTail(low / width) - upperTail(high / width))) / (high - low);
}

function entry(values: usize, index: i32): f64 {
  return load<f64>(values + (index << 3));
}

/** Writes entries `first` to `last` of `values` as the next row. A row with none gets one zero. */
function putRow(values: usize, first: i32, last: i32, scale: f64): void {
  const row = changetype<BandRow>(nextRow);
  row.first = last < first ? 0 : first;
  row.count = max(1, last - first + 1);
  row.weights = nextWeight;
  for (let k = first; k <= last; k++)
    store<f32>(nextWeight + ((k - first) << 2), <f32>(scale * entry(values, k)));
  nextWeight += row.count << 2;
  nextRow += ROW_BYTES;
}

/** A Gaussian is the convolution of two that are narrower by sqrt 2, and the trapezoidal rule sums that geometrically. */
function putBumps(plan: RootPlan, low: f64, high: f64, row: usize): void {
  const first = <i32>max(0, plan.margin + ceil((low - plan.reach) / plan.spacing));
  const last = <i32>min(plan.columns - 1, plan.margin + floor((high + plan.reach) / plan.spacing));
  for (let k = first; k <= last; k++) {
    const middle = (k - plan.margin) * plan.spacing;
    store<f64>(
      row + (k << 3),
      averageBetween(low - middle, high - middle, plan.width / Math.SQRT2),
    );
  }
  putRow(row, first, last, plan.scale * sqrt((2 * plan.spacing) / (ROOT_TWO_PI * plan.width)));
}

/** The Gaussian's second integral, less a multiple of |lag|, over sqrt(2 pi) width^2. */
function secondIntegral(lag: i32, width: f64): f64 {
  const z = abs(lag) / width;
  return density(z) - z * upperTail(z);
}

/** Two cells' correlation is a second difference over their edges, to which |lag| adds only within one cell. */
function cellCorrelation(edges: Words, a: i32, b: i32, width: f64): f64 {
  const sizeA = edges[a + 1] - edges[a];
  const sizeB = edges[b + 1] - edges[b];
  const lag = edges[a] - edges[b];
  const outer = secondIntegral(lag + sizeA, width) + secondIntegral(lag - sizeB, width);
  const inner = secondIntegral(lag, width) + secondIntegral(lag + sizeA - sizeB, width);
  return (
    (ROOT_TWO_PI * width * ((a === b ? sizeA : 0) + width * (outer - inner))) / (sizeA * sizeB)
  );
}

/** One step of forward substitution: it sets and returns entry k of a row that starts at `first`, from row k of the root. */
function substitute(
  row: usize,
  first: i32,
  k: i32,
  rowK: usize,
  firstK: i32,
  correlation: f64,
): f64 {
  for (let j = max(first, firstK); j < k; j++) correlation -= entry(row, j) * entry(rowK, j);
  store<f64>(row + (k << 3), correlation / entry(rowK, k));
  return entry(row, k);
}

function firstOf(band: usize, row: i32): i32 {
  return <i32>changetype<BandRow>(band + <usize>row * ROW_BYTES).first;
}

/** Cholesky's method keeps within the envelope of the cells that are correlated. `work` gets its rows, `stride` bytes apart. */
function putCholeskyRows(
  plan: RootPlan,
  edges: Words,
  cells: i32,
  work: usize,
  stride: usize,
): void {
  const band = nextRow;
  for (let cell = 0, first = 0; cell < cells; cell++) {
    while (edges[first + 1] < edges[cell] - plan.reach) first++;
    const row = work + <usize>cell * stride;
    // Cells that are small for the width all but fix each other, so their variances are raised by what is allowed.
    let left = (1 + plan.tolerance) * cellCorrelation(edges, cell, cell, plan.width);
    for (let k = first; k < cell; k++) {
      const correlation = cellCorrelation(edges, cell, k, plan.width);
      const weight = substitute(
        row,
        first,
        k,
        work + <usize>k * stride,
        firstOf(band, k),
        correlation,
      );
      left -= weight * weight;
    }
    store<f64>(row + (cell << 3), sqrt(left));
    putRow(row, first, cell, plan.scale);
  }
}

/** A point's row is what it would be as a further cell, until its weights have died away. */
function putPointRow(
  plan: RootPlan,
  edges: Words,
  cells: i32,
  point: f64,
  band: usize,
  work: usize,
  stride: usize,
): void {
  const row = work + <usize>cells * stride;
  let first = 0;
  while (first < cells && edges[first + 1] < point - plan.reach) first++;
  let last = first - 1;
  for (
    let k = first;
    k < cells && (edges[k] < point + plan.reach || firstOf(band, k) <= last);
    k++
  ) {
    const correlation = averageBetween(edges[k] - point, edges[k + 1] - point, plan.width);
    if (
      abs(substitute(row, first, k, work + <usize>k * stride, firstOf(band, k), correlation)) >
      plan.tolerance
    )
      last = k;
  }
  putRow(row, first, last, plan.scale);
}

/** Writes a root's rows from `band` on, and its weights from `weights` on, and returns where those end. `work` holds (cells + 1)^2 values. */
export function writeGaussianRoot(
  band: usize,
  weights: usize,
  plan: RootPlan,
  edges: Words,
  cells: i32,
  points: usize,
  pointCount: i32,
  normalTables: usize,
  work: usize,
): usize {
  const stride = (<usize>cells) << 3;
  tables = normalTables;
  nextRow = band;
  nextWeight = weights;
  if (plan.spacing > 0) {
    for (let cell = 0; cell < cells; cell++) putBumps(plan, edges[cell], edges[cell + 1], work);
    for (let k = 0; k < pointCount; k++) putBumps(plan, entry(points, k), entry(points, k), work);
  } else {
    putCholeskyRows(plan, edges, cells, work, stride);
    for (let k = 0; k < pointCount; k++)
      putPointRow(plan, edges, cells, entry(points, k), band, work, stride);
  }
  return nextWeight;
}
