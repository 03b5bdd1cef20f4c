// Products with a lattice's covariance matrix, by FFT (Nowak, Tenkleve and Cirpka 2003). They are
// exact even where the embedding has negative eigenvalues, so a doubled torus always serves.
import type { Lattice } from '../../grid/lattice';
import { nextFastLength } from '../../numerics/hartley';
import { LANES } from '../../numerics/kernels';
import { Circulant } from './circulant';
import type { Covariance } from './covariance';

export class GridProduct {
  /** A pair for each node of the torus. The lattice takes its first columns and rows. */
  readonly data: Float64Array;
  /** Nodes in a row of `data`. */
  readonly stride: number;
  readonly eigenvalues: Float64Array;
  private readonly circulant: Circulant;

  constructor(
    covariance: Covariance,
    readonly lattice: Lattice,
  ) {
    // With 2n - 1 nodes, every lag has a place for each sign, as a rotated covariance needs.
    const torus = {
      width: nextFastLength(2 * lattice.nx - 1),
      height: nextFastLength(2 * lattice.ny - 1),
    };
    this.circulant = new Circulant(covariance, { kernel: covariance, constant: 0 }, lattice, torus);
    this.eigenvalues = this.circulant.eigenvalues();
    this.data = this.circulant.data.fill(0);
    this.stride = torus.width;
  }

  /** Where the pair of cell (i, j) starts in `data`. */
  at(i: number, j: number): number {
    return LANES * (j * this.stride + i);
  }

  /** Multiplies `data`, which is zero outside the lattice, by the matrix or by one with this spectrum. */
  multiply(spectrum: Float64Array = this.eigenvalues): void {
    this.circulant.multiply(spectrum, this.lattice.nx);
  }
}
