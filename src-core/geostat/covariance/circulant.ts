// A lattice's covariance matrix, embedded in a circulant one on a torus (Dietrich and Newsam 1993;
// Wood and Chan 1994). With H the Hartley transform and M nodes, C = H diag(lambda) H / M.
import type { Point } from '../../grid/geometry';
import type { Lattice } from '../../grid/lattice';
import { hartleyLayout, HartleyTransform, type Torus } from '../../numerics/hartley';
import { float64, LANES, pairs, type ArraySpec } from '../../numerics/kernels';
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
  private readonly table: CovarianceTable<Record<'data' | 'eigenvalues', ArraySpec<Float64Array>>>;

  constructor(
    readonly covariance: Covariance,
    private readonly extension: Pick<Extension, 'kernel' | 'constant' | 'reach'>,
    readonly lattice: Lattice,
    readonly torus: Torus,
  ) {
    // A kernel that ends is tabulated whole, with a cell to spare for averaging over.
    const { reach, kernel } = extension;
    const width = reach ? 2 * Math.ceil(reach.x / lattice.dx) + 3 : torus.width;
    const height = reach ? 2 * Math.ceil(reach.y / lattice.dy) + 3 : torus.height;
    const table = new CovarianceTable(covariance, kernel, lattice, width, height, {
      ...hartleyLayout(torus),
      data: pairs(torus.width * torus.height),
      eigenvalues: float64(torus.width * torus.height),
    });
    this.table = table;
    this.data = table.workspace.data;
    this.transform = new HartleyTransform(torus, table.workspace);
  }

  /** Writes every node's covariance with a borehole into one lane of `data`. */
  layBorehole(borehole: Point, lane: number): void {
    const { first } = this.lattice;
    this.lay('borehole', borehole.x - first.x, borehole.y - first.y, lane);
  }

  /** The eigenvalues, lambda = H c, where c is the first column of the matrix. */
  eigenvalues(): Float64Array {
    const { kernels, data, eigenvalues } = this.table.workspace;
    const { width, height } = this.torus;
    data.fill(0);
    this.lay('cell', 0, 0, 0);
    this.transform.apply(data);
    // The even part: at exactly half the period, a rotated covariance has two values.
    kernels.takeEvenPart(eigenvalues.byteOffset, data.byteOffset, width, height);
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

    table.workspace.kernels.wrapTable(
      data.byteOffset + lane * data.BYTES_PER_ELEMENT,
      width,
      height,
      this.extension.constant,
      table.values.byteOffset,
      table.stride,
      table.width,
      table.height,
      modulo(west, width),
      modulo(south, height),
    );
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
  for (let k = 0; k < eigenvalues.length; k++) {
    if (eigenvalues[k] > 0) positive += eigenvalues[k];
    else negative -= eigenvalues[k];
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
