// Sums of the measurements' covariances with many targets, each times its weight (Fritz, Neuweiler
// and Nowak 2009, equation 25). Weights and sums are wide quads.
import type { Point } from '../../grid/geometry';
import type { Lattice } from '../../grid/lattice';
import { LANES, QUAD } from '../../numerics/kernels';
import type { Covariance } from '../covariance/covariance';
import { GridProduct } from '../covariance/grid-product';
import { PointKernel } from '../covariance/point-kernel';
import { NEAR_CELLS, PATCH, Patches, spread, STENCIL, stencilOf, type Stencil } from './stencils';
import type { Targets } from './targets';

/** Points times targets: about half a second of direct sums. */
const MOST_DIRECT = 1e8;
/** A crease is interpolated poorly, so longer direct sums are worth their time. */
const CREASE_PATIENCE = 10;
/** Points further outside a map than these many nodes can reach are summed directly. */
const MOST_NODES = 2 ** 22;

export function sumDirectly(
  covariance: Covariance,
  points: readonly Point[],
  weights: Float64Array,
  targets: Targets,
): Float64Array {
  const kernel = new PointKernel(covariance, points);
  const sums = new Float64Array(QUAD * targets.count);
  kernel.weights.set(weights);
  for (let target = 0; target < targets.count && points.length > 0; target++) {
    const four = kernel.sumAt(targets.at(target));
    for (let lane = 0; lane < QUAD; lane++) sums[QUAD * target + lane] = four[lane];
  }
  return sums;
}

export function isSummedByFft(
  covariance: Covariance,
  points: number,
  { lattice, count }: Targets,
): boolean {
  return (
    lattice !== undefined &&
    points * count > MOST_DIRECT * (covariance.hasCrease ? CREASE_PATIENCE : 1)
  );
}

export function sumByFft(
  covariance: Covariance,
  points: readonly Point[],
  weights: Float64Array,
  lanes: number,
  targets: Targets & { lattice: Lattice },
): Float64Array {
  const { lattice } = targets;
  const { nx, ny, dx, dy, first } = lattice;
  const margin = Math.max(STENCIL, (Math.sqrt((nx - ny) ** 2 + 4 * MOST_NODES) - nx - ny) / 4);
  const stencils = points.map((point) => stencilOf(lattice, point));
  const isNear = ({ west, south }: Stencil): boolean =>
    Math.min(west, south) >= -margin && Math.max(west - nx, south - ny) + STENCIL <= margin;
  const far = points.flatMap((_, k) => (isNear(stencils[k]) ? [] : [k]));
  const farWeights = new Float64Array(QUAD * far.length).map(
    (_, k) => weights[QUAD * far[k >> 2] + (k % QUAD)],
  );
  const sums = sumDirectly(
    covariance,
    far.map((k) => points[k]),
    farWeights,
    targets,
  );

  let [west, south, east, north] = [0, 0, nx, ny];
  for (const stencil of stencils.filter(isNear)) {
    [west, east] = [Math.min(west, stencil.west), Math.max(east, stencil.west + STENCIL)];
    [south, north] = [Math.min(south, stencil.south), Math.max(north, stencil.south + STENCIL)];
  }
  const product = new GridProduct(covariance, {
    nx: east - west,
    ny: north - south,
    dx,
    dy,
    first,
    support: 'centre',
  });
  for (let lane = 0; lane < lanes; lane += LANES) {
    product.data.fill(0);
    stencils.forEach((stencil, k) => {
      const moved = { ...stencil, west: stencil.west - west, south: stencil.south - south };
      if (isNear(stencil))
        spread(product, moved, weights[QUAD * k + lane], weights[QUAD * k + lane + 1]);
    });
    product.multiply();
    for (let cell = 0; cell < nx * ny; cell++) {
      const node = product.at((cell % nx) - west, Math.floor(cell / nx) - south);
      for (let k = 0; k < LANES; k++) sums[QUAD * cell + lane + k] += product.data[node + k];
    }
  }

  const patches = new Patches(covariance, lattice);
  stencils.forEach((stencil, k) => {
    if (!isNear(stencil)) return;
    const weight = weights.subarray(QUAD * k, QUAD * k + lanes);
    correctNearField(
      sums,
      covariance,
      lattice,
      points[k],
      stencil,
      patches.around(stencil),
      weight,
    );
  });
  return sums;
}

function correctNearField(
  sums: Float64Array,
  covariance: Covariance,
  { nx, ny, dx, dy, first }: Lattice,
  point: Point,
  stencil: Stencil,
  patch: Float64Array,
  weight: Float64Array,
): void {
  const [west, south] = [stencil.west - NEAR_CELLS, stencil.south - NEAR_CELLS];
  for (let j = Math.max(0, south); j < Math.min(ny, south + PATCH); j++) {
    for (let i = Math.max(0, west); i < Math.min(nx, west + PATCH); i++) {
      const exact = covariance.at(first.x - point.x + i * dx, first.y - point.y + j * dy);
      const error = exact - patch[(j - south) * PATCH + i - west];
      for (let lane = 0; lane < weight.length; lane++)
        sums[QUAD * (j * nx + i) + lane] += error * weight[lane];
    }
  }
}
