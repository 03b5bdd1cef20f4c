// Products with the covariance matrix of scattered points, in time and memory nearly linear in them.
import { boxAround, boxHeight, boxWidth, type Point } from '../../grid/geometry';
import type { Lattice } from '../../grid/lattice';
import { Neighbours } from '../../grid/neighbours';
import type { Operator } from '../../numerics/conjugate-gradients';
import { LANES, QUAD } from '../../numerics/kernels';
import type { Covariance } from '../covariance/covariance';
import { GridProduct } from '../covariance/grid-product';
import { PointKernel } from '../covariance/point-kernel';
import { interpolate, NEAR_CELLS, PATCH, Patches, spread, STENCIL, stencilOf } from './stencils';
import { spreadIndices } from './targets';

/** Lattices to try, in nodes for each point. Clustered points need a finer one. */
const NODES_PER_POINT = [8, 32, 128];
const MOST_NODES = 2 ** 21;
/** Each takes 12 bytes. */
const MOST_PAIRS = 3e7;
const PAIR_SAMPLES = 400;

/** A product by FFT, or else one covariance at a time if the points are too tightly clustered for that. */
export function scatteredProduct(covariance: Covariance, points: readonly Point[]): Operator {
  for (const density of NODES_PER_POINT) {
    const lattice = latticeOver(covariance, points, Math.min(MOST_NODES, density * points.length));
    const nearby = new Neighbours(points, Float64Array.of(1 / lattice.dx, 0, 0, 1 / lattice.dy));
    const samples = spreadIndices(points.length, PAIR_SAMPLES);
    const found = samples.reduce((sum, k) => sum + nearby.within(points[k], NEAR_CELLS).length, 0);
    if ((found / samples.length) * points.length <= 2 * MOST_PAIRS) {
      return precorrectedProduct(covariance, points, lattice, nearby);
    }
  }
  return directProduct(covariance, points);
}

/** The lattice's cells are square as the covariance measures them. */
function latticeOver(covariance: Covariance, points: readonly Point[], nodes: number): Lattice {
  const box = boxAround(points);
  const [perX, perY] = [covariance.scaledLength(1, 0), covariance.scaledLength(0, 1)];
  const [width, height] = [boxWidth(box) * perX, boxHeight(box) * perY];
  const size =
    Math.max(Math.sqrt((width * height) / nodes), (2 * STENCIL * (width + height)) / nodes) || 1;
  const [dx, dy] = [size / perX, size / perY];
  const [nx, ny] = [width, height].map((length) => Math.ceil(length / size) + STENCIL + 2);
  const first = { x: box.x[0] - (STENCIL / 2) * dx, y: box.y[0] - (STENCIL / 2) * dy };
  return { nx, ny, dx, dy, first, support: 'centre' };
}

function precorrectedProduct(
  covariance: Covariance,
  points: readonly Point[],
  lattice: Lattice,
  nearby: Neighbours,
): Operator {
  const product = new GridProduct(covariance, lattice);
  const patches = new Patches(covariance, lattice);
  const stencils = points.map((point) => stencilOf(lattice, point));
  const corrections = points.map((point, k) => {
    const patch = patches.around(stencils[k]);
    const others = Int32Array.from(nearby.within(point, NEAR_CELLS - 1e-6).filter((j) => j <= k));
    const amounts = Float64Array.from(others, (j) => {
      const [east, north] = [
        stencils[j].west - stencils[k].west,
        stencils[j].south - stencils[k].south,
      ];
      const corner = (NEAR_CELLS + north) * PATCH + NEAR_CELLS + east;
      const exact = covariance.at(point.x - points[j].x, point.y - points[j].y);
      // The diagonal is added from both its sides below.
      return (exact - interpolate(stencils[j], patch, corner, 1, PATCH)) / (j === k ? 2 : 1);
    });
    return { others, amounts };
  });

  return (target, source) => {
    product.data.fill(0);
    stencils.forEach((stencil, k) =>
      spread(product, stencil, source[LANES * k], source[LANES * k + 1]),
    );
    product.multiply();
    for (let lane = 0; lane < LANES; lane++) {
      stencils.forEach((stencil, k) => {
        const corner = product.at(stencil.west, stencil.south) + lane;
        const { others, amounts } = corrections[k];
        const at = LANES * k + lane;
        target[at] = interpolate(stencil, product.data, corner, LANES, LANES * product.stride);
        for (let n = 0; n < others.length; n++) {
          target[at] += amounts[n] * source[LANES * others[n] + lane];
          target[LANES * others[n] + lane] += amounts[n] * source[at];
        }
      });
    }
  };
}

function directProduct(covariance: Covariance, points: readonly Point[]): Operator {
  const kernel = new PointKernel(covariance, points);
  return (target, source) => {
    points.forEach((_, k) =>
      kernel.weights.set(source.subarray(LANES * k, LANES * (k + 1)), QUAD * k),
    );
    points.forEach((point, k) => target.set(kernel.sumAt(point).subarray(0, LANES), LANES * k));
  };
}
