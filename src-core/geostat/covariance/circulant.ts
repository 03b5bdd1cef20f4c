// A lattice's covariance matrix, embedded in a circulant one on a torus (Dietrich and Newsam 1993;
// Wood and Chan 1994). With H the Hartley transform and M nodes, C = H diag(lambda) H / M.
import type { Point } from '../../grid/geometry';
import type { Lattice } from '../../grid/lattice';
import { hartleyLayout, HartleyTransform, type Torus } from '../../numerics/hartley';
import { createScratch, LANES, pairs } from '../../numerics/kernels';
import { modulo } from '../../numerics/modulo';
import { upperQuantile } from '../../numerics/normal';
import type { Covariance } from './covariance';
import { CovarianceTable } from './covariance-table';
import type { Extension } from './extension';

/** Lays periodic covariances on the torus, whose node (0, 0) is the lattice's first cell. */
export class Circulant {
  /** A pair for each node of the torus. */
  readonly data: Float64Array;
  readonly transform: HartleyTransform;
  private readonly table: CovarianceTable;

  constructor(
    readonly covariance: Covariance,
    private readonly extension: Pick<Extension, 'kernel' | 'constant' | 'reach'>,
    readonly lattice: Lattice,
    readonly torus: Torus,
  ) {
    const workspace = createScratch({
      ...hartleyLayout(torus),
      data: pairs(torus.width * torus.height),
    });
    this.data = workspace.data;
    this.transform = new HartleyTransform(torus, workspace);
    // A kernel that ends is tabulated whole, with a cell to spare for averaging over.
    const { reach, kernel } = extension;
    const width = reach ? 2 * Math.ceil(reach.x / lattice.dx) + 3 : torus.width;
    const height = reach ? 2 * Math.ceil(reach.y / lattice.dy) + 3 : torus.height;
    this.table = new CovarianceTable(covariance, kernel, lattice, width, height);
  }

  /** Writes every node's covariance with a borehole into one lane of `data`. */
  layBorehole(borehole: Point, lane: number): void {
    const { first } = this.lattice;
    this.lay('borehole', borehole.x - first.x, borehole.y - first.y, lane);
  }

  /** The eigenvalues, lambda = H c, where c is the first column of the matrix. */
  eigenvalues(): Float64Array {
    const { data } = this;
    const { width, height } = this.torus;
    data.fill(0);
    this.lay('cell', 0, 0, 0);
    this.transform.apply(data);
    // The even part: at exactly half the period, a rotated covariance has two values.
    const eigenvalues = new Float64Array(width * height);
    for (let j = 0; j < height; j++) {
      const opposite = ((height - j) % height) * width;
      for (let i = 0; i < width; i++) {
        const mirrored = data[LANES * (opposite + (i === 0 ? 0 : width - i))];
        eigenvalues[j * width + i] = (data[LANES * (j * width + i)] + mirrored) / 2;
      }
    }
    return eigenvalues;
  }

  /** Multiplies both lanes of `data` by the matrix with these eigenvalues, as far as `columns`. */
  multiply(eigenvalues: Float64Array, columns?: number): void {
    const { data, transform } = this;
    transform.apply(data);
    for (let k = 0; k < eigenvalues.length; k++) {
      const factor = eigenvalues[k] / eigenvalues.length;
      data[LANES * k] *= factor;
      data[LANES * k + 1] *= factor;
    }
    transform.apply(data, columns);
  }

  private lay(source: 'borehole' | 'cell', x: number, y: number, lane: number): void {
    const { data, table } = this;
    const { dx, dy } = this.lattice;
    const { width, height } = this.torus;
    const west = Math.ceil(x / dx - table.width / 2);
    const south = Math.ceil(y / dy - table.height / 2);
    table.fill(source, west * dx - x, south * dy - y);

    const { values, stride } = table;
    const { constant } = this.extension;
    for (let at = lane; at < data.length; at += LANES) data[at] = constant;
    for (let j = 0; j < table.height; j++) {
      const row = LANES * width * modulo(south + j, height) + lane;
      for (let i = 0, column = modulo(west, width); i < table.width; i++) {
        data[row + LANES * column] += values[j * stride + i];
        if (++column === width) column = 0;
      }
    }
  }
}

/** What it costs to set negative eigenvalues to zero (Wood and Chan 1994, section 4). */
export interface Clipping {
  /** The magnitude of the negative eigenvalues, over M: the variance that clipping adds. */
  readonly clippedVariance: number;
  /** rho_1 of their equation 4.2: the factor on the field that minimises the error. */
  readonly scale: number;
  /** The variance of the error in one cell, their equation 4.4. */
  readonly errorVariance: number;
}

export function measureClipping(eigenvalues: Float64Array): Clipping {
  let positive = 0;
  let negative = 0;
  for (const eigenvalue of eigenvalues) {
    if (eigenvalue > 0) positive += eigenvalue;
    else negative -= eigenvalue;
  }
  const trace = positive - negative;
  const scale = positive > 0 ? trace / positive : 1;
  return {
    clippedVariance: negative / eigenvalues.length,
    scale,
    errorVariance: ((1 - scale) ** 2 * trace + scale ** 2 * negative) / eigenvalues.length,
  };
}

/** With probability 0.95 no cell is off by more than this: their equation 4.3, solved for x. */
export function clippingErrorBound({ errorVariance }: Clipping, cells: number): number {
  const chancePerCell = -Math.expm1(Math.log(0.95) / cells);
  return Math.sqrt(errorVariance) * upperQuantile(chancePerCell / 2);
}
