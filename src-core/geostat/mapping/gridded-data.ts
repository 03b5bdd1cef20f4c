// Measurements on the nodes of a regular grid, whose matrix the FFT both multiplies by and
// preconditions (Fritz, Neuweiler and Nowak 2009, sections 4.3 to 4.5).
import { extent, mean, min, pairs } from 'd3-array';
import type { Operator } from '../../numerics/conjugate-gradients';
import { LANES } from '../../numerics/kernels';
import type { Covariance } from '../covariance/covariance';
import { GridProduct } from '../covariance/grid-product';
import { noiseOf, type Measurement } from '../covariance/measurement';

/** The least share of the grid's nodes that must have a measurement. */
const LEAST_FILL = 0.25;
/** Fritz's equation 40 holds the preconditioner's condition number to this. */
const CONDITION = 1e5;
/** A point within this many cells of a node is on it. */
const ROUNDING = 1e-9;

interface Axis {
  readonly first: number;
  readonly step: number;
  readonly nodes: number;
}

function regularAxis(coordinates: readonly number[]): Axis | undefined {
  const places = [...new Set(coordinates)].sort((a, b) => a - b);
  const span = places[places.length - 1] - places[0];
  const nodes = 1 + Math.round(span / (min(pairs(places), ([a, b]) => b - a) ?? 1));
  const step = span / (nodes - 1) || 1;
  const isOnNode = (place: number): boolean => {
    const node = (place - places[0]) / step;
    return Math.abs(node - Math.round(node)) <= ROUNDING;
  };
  return places.every(isOnNode) ? { first: places[0], step, nodes } : undefined;
}

/** FFT operators, if the measurements fill much of a grid. `precondition` is absent where it would do poorly. */
export function griddedOperators(
  covariance: Covariance,
  measurements: readonly Measurement[],
): { multiply: Operator; precondition?: Operator } | undefined {
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    regularAxis(measurements.map((point) => point[axis])),
  );
  if (!x || !y || measurements.length < LEAST_FILL * x.nodes * y.nodes) return undefined;
  const first = { x: x.first, y: y.first };
  const product = new GridProduct(covariance, {
    nx: x.nodes,
    ny: y.nodes,
    dx: x.step,
    dy: y.step,
    first,
    support: 'centre',
  });
  const places = measurements.map((point) =>
    product.at(Math.round((point.x - x.first) / x.step), Math.round((point.y - y.first) / y.step)),
  );
  const withSpectrum =
    (spectrum: Float64Array): Operator =>
    (target, source) => {
      const data = product.data.fill(0);
      for (let k = 0; k < source.length; k++) data[places[k >> 1] + (k % LANES)] += source[k];
      product.multiply(spectrum);
      for (let k = 0; k < source.length; k++) target[k] = data[places[k >> 1] + (k % LANES)];
    };

  const noise = mean(measurements, (measurement) => noiseOf(covariance, measurement)) ?? 0;
  const [least = 0, most = 0] = extent(product.eigenvalues, (value) => value + noise);
  const shift = noise + Math.max(0, (most - CONDITION * least) / (CONDITION - 1));
  return {
    multiply: withSpectrum(product.eigenvalues),
    // A negative eigenvalue calls for a shift that would swamp the small ones.
    precondition:
      least > 0 ? withSpectrum(product.eigenvalues.map((value) => 1 / (value + shift))) : undefined,
  };
}
