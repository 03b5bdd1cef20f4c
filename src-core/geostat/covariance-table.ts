// Covariances between one source (a borehole or a cell) and a block of lattice cells.
//
// Where the kernel is smooth, a cell average is a fixed combination of nearby point values, so
// the bulk of a table costs one evaluation a cell. Quadrature replaces it near the cusp at zero
// lag and near any crease.
import { createWorkspace, float64 } from '../numerics/kernels';
import { CellAverage, type Spread } from './cell-average';
import type { Covariance, Kernel } from './covariance';
import type { Lattice } from './lattice';

const MARGIN = 4;
/** Within this many cells of a rough place, the stencil's error could exceed 1e-8 of the sill. */
const NEAR_FIELD_CELLS = 8;

/**
 * With D the derivative and d = 2 sinh(D / 2) the central difference, averaging over a box is
 * d / D and over a tent (d / D)^2. These are their series in d^2.
 */
const SERIES: Record<Spread, readonly number[]> = {
  box: [1, 1 / 24, -17 / 5760, 367 / 967680, -27859 / 464486400],
  tent: [1, 1 / 12, -1 / 240, 31 / 60480, -289 / 3628800],
};

/** The weights of d^0, d^2, ... d^8, from the centre outwards. */
const DIFFERENCES = [[1], [-2, 1], [6, -4, 1], [-20, 15, -6, 1], [70, -56, 28, -8, 1]];

export class CovarianceTable {
  /** The entry for cell (i, j) of the block is at j `stride` + i. */
  readonly values: Float64Array;
  readonly stride: number;
  private readonly workspace;

  constructor(
    private readonly covariance: Covariance,
    private readonly kernel: Kernel,
    private readonly lattice: Lattice,
    readonly width: number,
    readonly height: number,
  ) {
    this.stride = width + 2 * MARGIN;
    this.workspace = createWorkspace({
      values: float64(this.stride * (height + 2 * MARGIN) + 2 * MARGIN),
      stencil: float64(MARGIN + 1),
    });
    this.values = this.workspace.values;
  }

  /** Fills the table for a source from which the block's first cell lies (x, y) away. */
  fill(source: 'borehole' | 'cell', x: number, y: number): void {
    const { covariance, kernel, lattice } = this;
    if (lattice.support === 'point') {
      this.evaluate(x, y, 0);
      return;
    }
    const spread = source === 'cell' ? 'tent' : 'box';
    this.evaluate(x, y, MARGIN);
    this.applyStencil(spread);
    const average = new CellAverage(covariance, kernel, lattice.dx, lattice.dy, spread);
    this.mendNearField(average, x, y, [0, this.width], [0, this.height]);
  }

  private evaluate(x: number, y: number, margin: number): void {
    const { values, kernel, stride } = this;
    const { dx, dy } = this.lattice;
    const columns = this.width + 2 * margin;
    for (let j = 0; j < this.height + 2 * margin; j++) {
      const lagY = y + (j - margin) * dy;
      for (let i = 0; i < columns; i++)
        values[j * stride + i] = kernel.at(x + (i - margin) * dx, lagY);
    }
  }

  /** Each pass also shifts the table by its margin along that axis. */
  private applyStencil(spread: Spread): void {
    const { kernels, values, stencil } = this.workspace;
    stencil.fill(0);
    SERIES[spread].forEach((coefficient, order) => {
      DIFFERENCES[order].forEach((weight, k) => (stencil[k] += coefficient * weight));
    });
    const count = this.stride * this.height;
    for (const step of [this.stride, 1]) {
      kernels.convolve(values.byteOffset, values.byteOffset, count, step, stencil.byteOffset);
    }
  }

  /** Halves the block until it is clear of every rough place, or is a single cell. */
  private mendNearField(
    average: CellAverage,
    x: number,
    y: number,
    [west, east]: readonly [number, number],
    [south, north]: readonly [number, number],
  ): void {
    const { covariance } = this;
    const { dx, dy } = this.lattice;
    const centreX = x + ((west + east - 1) / 2) * dx;
    const centreY = y + ((south + north - 1) / 2) * dy;
    const radius = covariance.scaledDiagonal((east - west - 1) * dx, (north - south - 1) * dy) / 2;
    const cell = Math.max(covariance.scaledLength(dx, 0), covariance.scaledLength(0, dy));
    const toRoughness = Math.min(
      covariance.scaledLength(centreX, centreY),
      covariance.distanceToCrease(centreX, centreY),
    );
    if (toRoughness - radius > NEAR_FIELD_CELLS * cell) return;

    if (east - west === 1 && north - south === 1) {
      this.values[south * this.stride + west] = average.around(centreX, centreY);
    } else if (east - west >= north - south) {
      const middle = (west + east) >> 1;
      this.mendNearField(average, x, y, [west, middle], [south, north]);
      this.mendNearField(average, x, y, [middle, east], [south, north]);
    } else {
      const middle = (south + north) >> 1;
      this.mendNearField(average, x, y, [west, east], [south, middle]);
      this.mendNearField(average, x, y, [west, east], [middle, north]);
    }
  }
}
