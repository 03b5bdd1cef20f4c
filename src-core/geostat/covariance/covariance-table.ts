// Covariances between one source (a borehole or a cell) and a block of lattice cells.
//
// Where the kernel is smooth, a cell average is a fixed combination of nearby point values, so
// the bulk of a table costs one evaluation a cell. Quadrature replaces it near the cusp at zero
// lag and near any crease.
import type { Lattice } from '../../grid/lattice';
import {
  createScratch,
  float64,
  type ArraySpec,
  type Layout,
  type Workspace,
} from '../../numerics/kernels';
import { WINDOW_LAYOUT, writeWindow, type AveragingWindow } from './cell-average';
import type { Covariance, Kernel } from './covariance';
import { kernelTable } from './kernel-table';

const MARGIN = 4;

/**
 * With D the derivative and d = 2 sinh(D / 2) the central difference, averaging over a box is
 * d / D and over a tent (d / D)^2. These are their series in d^2.
 */
const SERIES: Record<AveragingWindow, readonly number[]> = {
  box: [1, 1 / 24, -17 / 5760, 367 / 967680, -27859 / 464486400],
  tent: [1, 1 / 12, -1 / 240, 31 / 60480, -289 / 3628800],
};

/** The weights of d^0, d^2, ... d^8, from the centre outwards. */
const DIFFERENCES = [[1], [-2, 1], [6, -4, 1], [-20, 15, -6, 1], [70, -56, 28, -8, 1]];

type TableLayout = Record<'window' | 'kernel' | 'values' | 'stencil', ArraySpec<Float64Array>>;

export class CovarianceTable<More extends Layout = Record<never, never>> {
  /** The entry for cell (i, j) of the block is at j `stride` + i. */
  readonly values: Float64Array;
  readonly stride: number;
  readonly workspace: Workspace<TableLayout> & Workspace<More>;

  /** `more` are the arrays of kernels that read the table, which must share its memory. */
  constructor(
    covariance: Covariance,
    kernel: Kernel,
    private readonly lattice: Lattice,
    readonly width: number,
    readonly height: number,
    more?: More,
  ) {
    const table = kernelTable(covariance, kernel);
    this.stride = width + 2 * MARGIN;
    this.workspace = createScratch({
      ...more,
      ...WINDOW_LAYOUT,
      kernel: float64(table.length),
      values: float64(this.stride * (height + 2 * MARGIN) + 2 * MARGIN),
      stencil: float64(MARGIN + 1),
    }) as Workspace<TableLayout> & Workspace<More>;
    this.workspace.kernel.set(table);
    this.values = this.workspace.values;
  }

  /** Fills the table for a source from which the block's first cell lies (x, y) away. */
  fill(source: 'borehole' | 'cell', x: number, y: number): void {
    const { lattice } = this;
    const { kernels, kernel, window, values } = this.workspace;
    if (lattice.support !== 'cell') {
      this.evaluate(x, y, 0);
      return;
    }
    const kind = source === 'cell' ? 'tent' : 'box';
    this.evaluate(x, y, MARGIN);
    this.applyStencil(kind);
    writeWindow(window, lattice.dx, lattice.dy, kind);
    kernels.correctNearField(
      values.byteOffset,
      this.stride,
      kernel.byteOffset,
      window.byteOffset,
      x,
      y,
      this.width,
      this.height,
    );
  }

  private evaluate(x: number, y: number, margin: number): void {
    const { kernels, kernel, values } = this.workspace;
    const { dx, dy } = this.lattice;
    for (let j = 0; j < this.height + 2 * margin; j++) {
      kernels.evaluateRow(
        values.byteOffset + j * this.stride * values.BYTES_PER_ELEMENT,
        kernel.byteOffset,
        x - margin * dx,
        y + (j - margin) * dy,
        dx,
        this.width + 2 * margin,
      );
    }
  }

  /** Each pass also shifts the table by its margin along that axis. */
  private applyStencil(window: AveragingWindow): void {
    const { kernels, values, stencil } = this.workspace;
    stencil.fill(0);
    SERIES[window].forEach((coefficient, order) => {
      DIFFERENCES[order].forEach((weight, k) => (stencil[k] += coefficient * weight));
    });
    const count = this.stride * this.height;
    for (const step of [this.stride, 1]) {
      kernels.convolve(values.byteOffset, values.byteOffset, count, step, stencil.byteOffset);
    }
  }
}
