// Smoothing by shifted thin-plate splines, with no large system to solve (Yoon 2001). Local polynomials carry
// the values to a grid that runs past them, a filter gives a kernel's coefficient at each node, and each
// of those kernels is traded for kernels at the samples nearby.
import { thinPlate } from '../../geostat/covariance/radial-functions';
import { boxAround, boxCentre, boxHeight, boxWidth, distance } from '../../grid/geometry';
import { nextFastLength } from '../../numerics/hartley';
import { PLANE, type Place } from '../geometry';
import { PlaneFitter } from '../plane';
import { radialSum } from '../radial-sum';
import { reproducingWeights } from '../reproducing-weights';
import type { Interpolant, Method, Sample } from '../surface';
import { kernelCoefficients } from './shifted-filter';

/** The margins, in nodes: the bells that are kept beyond the samples, and the rim beyond those. */
const MARGIN = 8;
const RIM = 5;

export interface ShiftedOptions {
  /** The grid's spacing, and the kernel's shift as a multiple of it. */
  readonly step: number;
  readonly rho: number;
  readonly cutOff: number;
  /** The degree of the polynomials that carry values to the grid, and how many samples each is fitted to. */
  readonly valueDegree: number;
  readonly neighbours: number;
  /** The degree of the polynomials that trade kernels. */
  readonly kernelDegree: number;
}

/** The side of a square for each sample. */
function meanSpacing(samples: readonly Place[]): number {
  const box = boxAround(samples);
  const longer = Math.max(boxWidth(box), boxHeight(box));
  return Math.max(
    longer / samples.length,
    Math.sqrt((boxWidth(box) * boxHeight(box)) / samples.length),
  );
}

export function fitShifted(samples: readonly Sample[], options: ShiftedOptions): Interpolant {
  const { step, rho, cutOff, valueDegree, neighbours, kernelDegree } = options;
  const box = boxAround(samples);
  const [nx, ny] = [boxWidth(box), boxHeight(box)].map((length) =>
    nextFastLength(length / step + 2 * (MARGIN + RIM)),
  );
  const centre = boxCentre(box);
  const nodes = Array.from({ length: nx * ny }, (_, k) => ({
    x: centre.x + ((k % nx) - (nx - 1) / 2) * step,
    y: centre.y + (Math.floor(k / nx) - (ny - 1) / 2) * step,
    z: 0,
  }));
  const nearest = PLANE.search(samples);
  const around = nodes.map((node) => nearest(node, neighbours));
  const reach = meanSpacing(samples);
  const isAmongSamples = nodes.map((node, k) => distance(node, samples[around[k][0]]) < reach);

  // The bells end, so they carry only what a plane does not.
  const [planes, measured] = [
    new PlaneFitter(samples),
    Float64Array.from(samples, ({ value }) => value),
  ];
  const [plane, relief] = [planes.fit(measured), planes.remove(measured)];
  const values = Float64Array.from(nodes, (node, k) => {
    const near = around[k].map((n) => samples[n]);
    const width = distance(node, near[near.length - 1]) / 2;
    const penalty = (r: number): number => Math.exp((r / width) ** 2);
    const weights = reproducingWeights(node, near, isAmongSamples[k] ? valueDegree : 1, penalty);
    return weights.reduce((sum, weight, n) => sum + weight * relief[around[k][n]], 0);
  });
  const onGrid = kernelCoefficients(values, { nx, ny }, { rho, cutOff, rim: RIM }).map(
    (value) => value / step ** 2,
  );

  // A node with no sample near it is a centre itself.
  const centres = [...samples, ...nodes.filter((_, k) => !isAmongSamples[k])];
  const coefficients = new Float64Array(centres.length + plane.length);
  coefficients.set(
    onGrid.filter((_, k) => !isAmongSamples[k]),
    samples.length,
  );
  coefficients.set(plane, centres.length);
  const nearestCentres = PLANE.search(centres);
  nodes.forEach((node, k) => {
    if (!isAmongSamples[k]) return;
    const near = nearestCentres(node, (kernelDegree + 1) * (kernelDegree + 2));
    // The largest difference between two shifts of the kernel goes as the distance between them.
    const weights = reproducingWeights(
      node,
      near.map((n) => centres[n]),
      kernelDegree,
      (r) => r * r,
    );
    near.forEach((n, place) => (coefficients[n] += weights[place] * onGrid[k]));
  });
  return radialSum(thinPlate(rho * step), centres, coefficients);
}

export const SHIFTED_THIN_PLATE: Method = {
  counts: [30, 5000],
  suitsSphere: false,
  settings: () =>
    [1, 2].map((valueDegree) => ({
      description: `local polynomials of degree ${valueDegree}`,
      fit: (samples) =>
        fitShifted(samples, {
          step: 1.5 * meanSpacing(samples),
          rho: 2,
          cutOff: 4,
          valueDegree,
          neighbours: 12 * valueDegree,
          kernelDegree: 5,
        }),
    })),
};
