// Points between a lattice's nodes, for FFT products (the precorrected FFT of Phillips and White 1997).
//
// A covariance is smooth away from zero lag, so a point can be replaced by Lagrange weights on the
// nodes around it. Near the point that is wrong, by an amount that is computed and put right.
import type { Point } from '../../grid/geometry';
import type { Lattice } from '../../grid/lattice';
import { LANES } from '../../numerics/kernels';
import type { Covariance } from '../covariance/covariance';
import type { GridProduct } from '../covariance/grid-product';

export const STENCIL = 8;
/** Beyond this many cells, an exponential covariance is interpolated to 1e-9 of its sill. */
export const NEAR_CELLS = 12;
/** A patch covers the stencil of every point that is near. */
export const PATCH = 2 * NEAR_CELLS + STENCIL;
const LAGS = PATCH + STENCIL - 1;

export interface Stencil {
  /** The stencil's south-west node. */
  readonly west: number;
  readonly south: number;
  readonly alongX: Float64Array;
  readonly alongY: Float64Array;
}

function lagrangeWeights(position: number): Float64Array {
  return new Float64Array(STENCIL).map((_, node) => {
    let weight = 1;
    for (let other = 0; other < STENCIL; other++) {
      if (other !== node) weight *= (position - other) / (node - other);
    }
    return weight;
  });
}

export function stencilOf({ first, dx, dy }: Lattice, { x, y }: Point): Stencil {
  const [u, v] = [(x - first.x) / dx, (y - first.y) / dy];
  const [west, south] = [u, v].map((position) => Math.floor(position) - STENCIL / 2 + 1);
  return { west, south, alongX: lagrangeWeights(u - west), alongY: lagrangeWeights(v - south) };
}

/** Adds a point's pair of values to the nodes of its stencil. */
export function spread(
  product: GridProduct,
  stencil: Stencil,
  first: number,
  second: number,
): void {
  const { data } = product;
  const { west, south, alongX, alongY } = stencil;
  for (let j = 0; j < STENCIL; j++) {
    for (let i = 0, at = product.at(west, south + j); i < STENCIL; i++, at += LANES) {
      data[at] += alongX[i] * alongY[j] * first;
      data[at + 1] += alongX[i] * alongY[j] * second;
    }
  }
}

/** The value at a stencil's point, from a table whose entry for its first node is at `corner`. */
export function interpolate(
  { alongX, alongY }: Stencil,
  values: Float64Array,
  corner: number,
  step: number,
  stride: number,
): number {
  let sum = 0;
  for (let j = 0; j < STENCIL; j++) {
    let row = 0;
    for (let i = 0; i < STENCIL; i++) row += alongX[i] * values[corner + j * stride + i * step];
    sum += alongY[j] * row;
  }
  return sum;
}

/** What the FFT gives for one point's covariance with the nodes near it. */
export class Patches {
  private readonly lags: Float64Array;
  private readonly halfDone = new Float64Array(LAGS * PATCH);
  private readonly patch = new Float64Array(PATCH * PATCH);

  constructor(covariance: Covariance, { dx, dy }: Lattice) {
    const middle = (LAGS - 1) / 2;
    this.lags = new Float64Array(LAGS * LAGS).map((_, k) =>
      covariance.at(((k % LAGS) - middle) * dx, (Math.floor(k / LAGS) - middle) * dy),
    );
  }

  /** The patch's first node lies `NEAR_CELLS` west and south of the stencil's. The next call overwrites it. */
  around({ alongX, alongY }: Stencil): Float64Array {
    const { lags, halfDone, patch } = this;
    for (let j = 0; j < LAGS; j++) {
      for (let i = 0; i < PATCH; i++) {
        let sum = 0;
        for (let k = 0; k < STENCIL; k++) sum += alongX[k] * lags[j * LAGS + i + STENCIL - 1 - k];
        halfDone[j * PATCH + i] = sum;
      }
    }
    for (let at = 0; at < patch.length; at++) {
      let sum = 0;
      for (let k = 0; k < STENCIL; k++) sum += alongY[k] * halfDone[at + (STENCIL - 1 - k) * PATCH];
      patch[at] = sum;
    }
    return patch;
  }
}
