// Cholesky's method for large dense matrices, a panel of columns at a time, with pivoting if it is
// asked for (Lucas 2004). The factor stays in WebAssembly memory, and solves four systems at once.
import { createScratch, createWorkspace, float64, QUAD, roundUp, wideQuads } from './kernels';

export type Entry = (row: number, column: number) => number;

/** Writes a row of a symmetric matrix, up to its diagonal, into a zeroed `target` of that length. */
export type RowWriter = (row: number, target: Float64Array) => void;

export function rowsOf(entry: Entry): RowWriter {
  return (row, target) => {
    for (let column = 0; column <= row; column++) target[column] = entry(row, column);
  };
}

/** Wide enough for the products to run at full speed, narrow enough to stay in cache. */
const PANEL = 48;

export interface CholeskyOptions {
  /** The factorisation stops when the next pivot is not above this. */
  readonly smallestPivot: number;
  /** Each pivot is the largest among this many first rows. Without it, rows are taken in order. */
  readonly eligible?: number;
  /** Whether the factor outlives the set-up that makes it. */
  readonly isKept?: boolean;
}

export class Cholesky {
  /** The number of pivots taken. */
  rank = 0;
  /** The matrix's row at each row of the factor. */
  readonly order: Int32Array;
  /** Four right-hand sides, interleaved, in the factor's order. The solves work on them in place. */
  readonly values: Float64Array;
  private readonly stride: number;
  private readonly workspace;

  constructor(
    private readonly size: number,
    writeRow: RowWriter,
    private readonly options: CholeskyOptions,
  ) {
    const rows = roundUp(size, QUAD);
    // Rows a power of two apart would compete for the same lines of cache.
    const stride = (this.stride = rows % 32 === 0 ? rows + QUAD : rows);
    this.workspace = (options.isKept ? createWorkspace : createScratch)({
      matrix: float64(rows * stride),
      panel: float64(rows * PANEL),
      diagonal: float64(size),
      values: wideQuads(size),
    });
    this.values = this.workspace.values;
    this.order = new Int32Array(size);
    this.refactorise(writeRow);
  }

  /** Starts again with another matrix of the same size. */
  refactorise(writeRow: RowWriter): void {
    const { size, stride } = this;
    const { matrix, panel, diagonal } = this.workspace;
    panel.fill(0);
    for (let i = 0; i < size; i++) {
      this.order[i] = i;
      writeRow(i, matrix.subarray(i * stride, i * stride + i + 1).fill(0));
      diagonal[i] = matrix[i * stride + i];
    }
    this.rank = this.factorise(this.options);

    for (let i = 0; i < this.rank; i++) {
      matrix.fill(0, i * stride + i + 1, i * stride + roundUp(i + 1, QUAD));
    }
  }

  /** The log determinant of the matrix, if every pivot was taken. */
  logDeterminant(): number {
    let sum = 0;
    for (let i = 0; i < this.rank; i++) sum += Math.log(this.workspace.diagonal[i]);
    return sum;
  }

  /** A row of L, with an entry for each pivot. */
  row(index: number): Float64Array {
    return this.workspace.matrix.subarray(index * this.stride, index * this.stride + this.rank);
  }

  /** An entry of the matrix less L L^T, on or below the diagonal and past the pivots. */
  remainder(i: number, j: number): number {
    const { matrix, panel, diagonal } = this.workspace;
    if (i === j) return diagonal[i];
    let value = matrix[i * this.stride + j];
    for (let k = (this.rank % PANEL) - 1; k >= 0; k--)
      value -= panel[i * PANEL + k] * panel[j * PANEL + k];
    return value;
  }

  /** The largest of them. */
  misfit(): number {
    let largest = 0;
    for (let i = this.rank; i < this.size; i++) {
      for (let j = this.rank; j <= i; j++)
        largest = Math.max(largest, Math.abs(this.remainder(i, j)));
    }
    return largest;
  }

  /** Solves one system, in the matrix's own order. A row that took no pivot gets 0. */
  solve(sides: ArrayLike<number>): Float64Array {
    const { order, values, rank } = this;
    values.fill(0);
    for (let row = 0; row < rank; row++) values[QUAD * row] = sides[order[row]];
    this.solveLower();
    this.solveLowerTransposed();
    const solution = new Float64Array(this.size);
    for (let row = 0; row < rank; row++) solution[order[row]] = values[QUAD * row];
    return solution;
  }

  /** L x = b, for the pivots' rows. */
  solveLower(): void {
    const { kernels, matrix, values } = this.workspace;
    kernels.solveLower(matrix.byteOffset, this.stride, this.rank, values.byteOffset);
  }

  /** L^T x = b, likewise. */
  solveLowerTransposed(): void {
    const { kernels, matrix, values } = this.workspace;
    kernels.solveLowerTransposed(matrix.byteOffset, this.stride, this.rank, values.byteOffset);
  }

  private factorise({ smallestPivot, eligible }: CholeskyOptions): number {
    const { kernels, matrix, panel, diagonal } = this.workspace;
    const { size, stride } = this;
    const most = eligible ?? size;
    for (let k = 0; k < most; k++) {
      if (eligible !== undefined) this.bringLargestTo(k, eligible);
      if (!(diagonal[k] > smallestPivot)) return k;
      matrix[k * stride + k] = Math.sqrt(diagonal[k]);
      kernels.eliminateColumn(
        matrix.byteOffset,
        stride,
        size,
        k,
        panel.byteOffset,
        PANEL,
        k % PANEL,
        diagonal.byteOffset,
      );
      if ((k + 1) % PANEL === 0) this.applyPanel(k + 1);
    }
    return most;
  }

  private applyPanel(next: number): void {
    const { kernels, matrix, panel } = this.workspace;
    const rest = panel.subarray(next * PANEL).byteOffset;
    const corner = matrix.subarray(next * this.stride + next).byteOffset;
    kernels.subtractRowProducts(corner, this.stride, rest, rest, this.size - next, 0, PANEL);
    panel.fill(0, next * PANEL);
  }

  private bringLargestTo(k: number, eligible: number): void {
    const { kernels, matrix, panel, diagonal } = this.workspace;
    const { order } = this;
    const row = kernels.bringLargestForward(
      matrix.byteOffset,
      this.stride,
      this.size,
      k,
      eligible,
      panel.byteOffset,
      PANEL,
      diagonal.byteOffset,
    );
    [order[k], order[row]] = [order[row], order[k]];
  }
}
