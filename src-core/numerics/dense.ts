// Small dense linear algebra. A matrix is a list of rows; triangular rows stop at the diagonal.
export type Matrix = readonly Float64Array[];
export type Entry = (row: number, column: number) => number;

export function dot(a: Float64Array, b: Float64Array, length: number = a.length): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += a[k] * b[k];
  return sum;
}

/**
 * The lower Cholesky factor of a symmetric matrix. It stops short at the first row whose pivot is
 * not above `smallestPivot`, so a factor with fewer than `size` rows names the row at fault.
 */
export function cholesky(size: number, entry: Entry, smallestPivot: number): Matrix {
  const factor: Float64Array[] = [];
  for (let i = 0; i < size; i++) {
    const row = new Float64Array(i + 1);
    for (let j = 0; j < i; j++) row[j] = (entry(i, j) - dot(row, factor[j], j)) / factor[j][j];
    const pivot = entry(i, i) - dot(row, row, i);
    if (!(pivot > smallestPivot)) break;
    row[i] = Math.sqrt(pivot);
    factor.push(row);
  }
  return factor;
}

/** Solves L x = b in place. */
export function solveLower(factor: Matrix, values: Float64Array): void {
  for (let i = 0; i < factor.length; i++) {
    values[i] = (values[i] - dot(factor[i], values, i)) / factor[i][i];
  }
}

/** Solves L^T x = b in place. */
export function solveLowerTransposed(factor: Matrix, values: Float64Array): void {
  for (let i = factor.length - 1; i >= 0; i--) {
    const row = factor[i];
    const value = (values[i] /= row[i]);
    for (let j = 0; j < i; j++) values[j] -= row[j] * value;
  }
}

export interface PivotedFactor {
  /** One row for each row of the matrix, one column for each pivot. */
  readonly rows: Matrix;
  readonly pivots: readonly number[];
}

/**
 * Cholesky's method for a semidefinite matrix: it takes the largest pivot among the first
 * `eligible` rows until none is above `tolerance`.
 */
export function pivotedCholesky(
  size: number,
  entry: Entry,
  tolerance: number,
  eligible: number = size,
): PivotedFactor {
  const rows = Array.from({ length: size }, () => new Float64Array(eligible));
  const diagonal = Float64Array.from(rows, (_, i) => entry(i, i));
  const isDone = new Uint8Array(size);
  const pivots: number[] = [];
  for (let rank = 0; rank < eligible; rank++) {
    let pivot = 0;
    for (let i = 1; i < eligible; i++) if (diagonal[i] > diagonal[pivot]) pivot = i;
    if (!(diagonal[pivot] > tolerance)) break;
    const root = Math.sqrt(diagonal[pivot]);
    for (let i = 0; i < size; i++) {
      if (isDone[i]) continue;
      rows[i][rank] = (entry(i, pivot) - dot(rows[i], rows[pivot], rank)) / root;
      diagonal[i] -= rows[i][rank] ** 2;
    }
    diagonal[pivot] = -Infinity;
    isDone[pivot] = 1;
    pivots.push(pivot);
  }
  return { rows: rows.map((row) => row.subarray(0, pivots.length)), pivots };
}

export interface SquareRoot {
  /** R, with R R^T close to the matrix. */
  readonly rows: Matrix;
  /** The largest entry of the matrix less R R^T. */
  readonly misfit: number;
}

/**
 * A square root of a symmetric matrix that should be semidefinite. Where it is not quite, small
 * pivots would magnify the fault, so the tolerance is raised until they are left out.
 */
export function semidefiniteRoot(size: number, entry: Entry, tolerance: number): SquareRoot {
  const { rows, pivots } = pivotedCholesky(size, entry, tolerance);
  const isPivot = new Set(pivots);
  const rest = rows.map((_, i) => i).filter((i) => !isPivot.has(i));
  let misfit = 0;
  for (const i of rest) {
    for (const j of rest) misfit = Math.max(misfit, Math.abs(entry(i, j) - dot(rows[i], rows[j])));
  }
  const hasBlownUp = misfit > 10 * tolerance && pivots.length > 0;
  if (!hasBlownUp) return { rows, misfit };
  const blunter = semidefiniteRoot(size, entry, 10 * tolerance);
  return blunter.misfit < misfit ? blunter : { rows, misfit };
}
