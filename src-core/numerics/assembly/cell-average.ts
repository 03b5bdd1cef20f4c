// Averages of a covariance kernel over cells, by adaptive Gauss quadrature. Between a point and a
// cell, lags are spread over a box; between two cells, over a tent.
// eslint-disable-next-line @typescript-eslint/consistent-type-imports -- AssemblyScript has none.
import { Kernel } from './covariance';
import { applyProfile, isPlain, keysOf, major, minor, profileAt, valueAt } from './covariance';
import { multiplyAdd } from './panel';
import { sumOfPair } from './products';

// The four-point Gauss-Legendre rule on [-1/2, 1/2], which is symmetric.
const INNER_NODE: f64 = 0.1699905217924281;
const OUTER_NODE: f64 = 0.4305681557970263;
const INNER_WEIGHT: f64 = 0.3260725774312731;
const OUTER_WEIGHT: f64 = 0.1739274225687269;

/** The error allowed in one piece, as a share of the sill. */
const PIECE_TOLERANCE: f64 = 1e-9;
/** Within this many cells of a rough place, a stencil's error could exceed 1e-8 of the sill. */
const NEAR_FIELD_CELLS: f64 = 8;

/** The averaging window, as ../../geostat/covariance/cell-average.ts writes it. Room for a rule's 16 values follows. */
@unmanaged
export class AveragingWindow {
  dx: f64;
  dy: f64;
  isTent: f64;
  /** The lag at its middle, which is set here. */
  x: f64;
  y: f64;
}

function scaledLength(kernel: Kernel, x: f64, y: f64): f64 {
  const a = inline.always(major(kernel, x, y));
  const b = inline.always(minor(kernel, x, y));
  return sqrt(a * a + b * b);
}

function scaledDiagonal(kernel: Kernel, width: f64, height: f64): f64 {
  return max(scaledLength(kernel, width, height), scaledLength(kernel, width, -height));
}

/** The scaled distance from a lag to the nearest line along which the model is not smooth. */
function distanceToCrease(kernel: Kernel, x: f64, y: f64): f64 {
  if (kernel.hasRing) return abs(scaledLength(kernel, x, y) - 1);
  return kernel.isSeparable ? min(abs(major(kernel, x, y)), abs(minor(kernel, x, y))) : Infinity;
}

function node(k: i32): f64 {
  return (k & 1 ? INNER_NODE : OUTER_NODE) * (k & 2 ? 1 : -1);
}

/** Writes the kernel at the rule's nodes, by rows. */
function evaluateNodes(
  values: usize,
  kernel: Kernel,
  x: f64,
  y: f64,
  width: f64,
  height: f64,
): void {
  if (!isPlain(kernel, abs(x) + width, abs(y) + height)) {
    for (let k = 0; k < 16; k++)
      store<f64>(
        values + (k << 3),
        valueAt(kernel, x + width * node(k & 3), y + height * node(k >> 2)),
      );
    return;
  }
  const offsets = f64x2(width * OUTER_NODE, width * INNER_NODE);
  const west = f64x2.sub(f64x2.splat(x), offsets);
  const east = f64x2.add(f64x2.splat(x), offsets);
  for (let j = 0; j < 4; j++) {
    const lagY = f64x2.splat(y + height * inline.always(node(j)));
    v128.store(values + (j << 5), inline.always(keysOf(kernel, west, lagY)));
    v128.store(values + (j << 5), inline.always(keysOf(kernel, east, lagY)), 16);
  }
  applyProfile(kernel, values, values + 128);
}

/** The weights of the outer and the inner node on one side of a piece, under a window that falls at `slope` from its middle. */
function weightsOf(fromMiddle: f64, signedSize: f64, slope: f64): v128 {
  const lags = multiplyAdd(
    f64x2.splat(fromMiddle),
    f64x2.splat(signedSize),
    f64x2(OUTER_NODE, INNER_NODE),
  );
  const shares = multiplyAdd(f64x2.splat(1), f64x2.splat(-slope), f64x2.abs(lags));
  return f64x2.mul(shares, f64x2(OUTER_WEIGHT, INNER_WEIGHT));
}

function weighRow(row: usize, west: v128, east: v128): f64 {
  return sumOfPair(multiplyAdd(f64x2.mul(west, v128.load(row)), east, v128.load(row, 16)));
}

function gauss(
  kernel: Kernel,
  window: AveragingWindow,
  x: f64,
  y: f64,
  width: f64,
  height: f64,
): f64 {
  const values = changetype<usize>(window) + offsetof<AveragingWindow>();
  evaluateNodes(values, kernel, x, y, width, height);
  const slopeX = window.isTent / window.dx;
  const slopeY = window.isTent / window.dy;
  const west = weightsOf(x - window.x, -width, slopeX);
  const east = weightsOf(x - window.x, width, slopeX);
  const south = f64x2(weighRow(values, west, east), weighRow(values + 32, west, east));
  const north = f64x2(weighRow(values + 64, west, east), weighRow(values + 96, west, east));
  const below = f64x2.mul(south, weightsOf(y - window.y, -height, slopeY));
  return sumOfPair(multiplyAdd(below, north, weightsOf(y - window.y, height, slopeY)));
}

/** Whether one Gauss rule will do for a piece of this scaled size and share of a cell. */
function isResolved(
  kernel: Kernel,
  window: AveragingWindow,
  x: f64,
  y: f64,
  size: f64,
  share: f64,
): bool {
  const r = scaledLength(kernel, x, y);
  const isOnCrease =
    distanceToCrease(kernel, x, y) < size &&
    size > min(scaledDiagonal(kernel, window.dx, window.dy), 0.25) / 4;
  if (size <= r / 2 && size <= 0.5 && !isOnCrease) return true;
  const nearest = max(0, r - size);
  const variation =
    profileAt(kernel, nearest * nearest) - profileAt(kernel, (r + size) * (r + size));
  // On a small piece the rule still gets three digits, even beside the cusp.
  return share * variation * (size <= 0.5 ? 1e-3 : 1) <= PIECE_TOLERANCE * kernel.variance;
}

/** The integral over the lags from (west, south) to (east, north). */
function integrate(
  kernel: Kernel,
  window: AveragingWindow,
  west: f64,
  east: f64,
  south: f64,
  north: f64,
): f64 {
  const x = (west + east) / 2;
  const y = (south + north) / 2;
  const scaledWidth = scaledLength(kernel, east - west, 0);
  const scaledHeight = scaledLength(kernel, 0, north - south);
  const share = ((east - west) * (north - south)) / (window.dx * window.dy);
  if (share === 0) return 0;
  if (isResolved(kernel, window, x, y, max(scaledWidth, scaledHeight), share)) {
    return share * gauss(kernel, window, x, y, east - west, north - south);
  }
  if (scaledWidth > scaledHeight) {
    return (
      integrate(kernel, window, west, x, south, north) +
      integrate(kernel, window, x, east, south, north)
    );
  }
  return (
    integrate(kernel, window, west, east, south, y) +
    integrate(kernel, window, west, east, y, north)
  );
}

/** The integrand has corners at the tent's ridge and at zero lag, so no piece spans them. */
export function averageAround(kernel: Kernel, window: AveragingWindow, x: f64, y: f64): f64 {
  window.x = x;
  window.y = y;
  const reach = window.isTent ? 1.0 : 0.5;
  const west = x - reach * window.dx;
  const east = x + reach * window.dx;
  const south = y - reach * window.dy;
  const north = y + reach * window.dy;
  const column = window.isTent ? x : min(east, max(west, 0));
  const row = window.isTent ? y : min(north, max(south, 0));
  return (
    integrate(kernel, window, west, column, south, row) +
    integrate(kernel, window, column, east, south, row) +
    integrate(kernel, window, west, column, row, north) +
    integrate(kernel, window, column, east, row, north)
  );
}

/**
 * Puts quadrature in place of a block of a table, whose first entry is for the lag (x, y), wherever
 * the kernel is rough. It halves the block until that is clear of every rough place, or is one cell.
 */
export function correctNearField(
  table: usize,
  stride: i32,
  kernel: Kernel,
  window: AveragingWindow,
  x: f64,
  y: f64,
  columns: i32,
  rows: i32,
): void {
  const width = (columns - 1) * window.dx;
  const height = (rows - 1) * window.dy;
  const toRoughness = min(
    scaledLength(kernel, x + width / 2, y + height / 2),
    distanceToCrease(kernel, x + width / 2, y + height / 2),
  );
  const cell = max(scaledLength(kernel, window.dx, 0), scaledLength(kernel, 0, window.dy));
  if (toRoughness - scaledDiagonal(kernel, width, height) / 2 > NEAR_FIELD_CELLS * cell) return;

  if (columns === 1 && rows === 1) {
    store<f64>(table, averageAround(kernel, window, x, y));
  } else if (columns >= rows) {
    const half = columns >> 1;
    const rest = table + ((<usize>half) << 3);
    correctNearField(table, stride, kernel, window, x, y, half, rows);
    correctNearField(rest, stride, kernel, window, x + half * window.dx, y, columns - half, rows);
  } else {
    const half = rows >> 1;
    const rest = table + ((<usize>(half * stride)) << 3);
    correctNearField(table, stride, kernel, window, x, y, columns, half);
    correctNearField(rest, stride, kernel, window, x, y + half * window.dy, columns, rows - half);
  }
}
