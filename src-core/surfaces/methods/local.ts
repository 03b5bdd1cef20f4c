// Small interpolants round each sample, blended by Shepard's weights. With a kernel alone that is the local
// method of Cavoretto and De Rossi (2010), and with a trend too it is De Rossi's hybrid one.
import { cross } from 'd3-array';
import {
  inverseMultiquadric,
  logarithmicSpline,
  type OfSquare,
} from '../../geostat/covariance/radial-functions';
import { evaluateBordered, solveBordered } from '../bordered';
import type { Geometry, Place } from '../geometry';
import { polynomialTerms } from '../polynomials';
import { pointwise, type Interpolant, type Method, type Sample } from '../surface';
import { LOG_WEIGHTS, type LogWeight } from './shepard';

export interface LocalOptions {
  readonly kernel: OfSquare;
  /** The degree of the trend, or -1 for none. */
  readonly degree: number;
  /** How many samples each interpolant goes through, and how many interpolants are blended. */
  readonly fitted: number;
  readonly blended: number;
  readonly logWeight: LogWeight;
}

export function fitLocally(
  geometry: Geometry,
  samples: readonly Sample[],
  options: LocalOptions,
): Interpolant {
  const { kernel, degree, fitted, blended, logWeight } = options;
  const nearest = geometry.search(samples);
  const pieces = new Map<number, (place: Place) => number>();
  const pieceAt = (own: number): ((place: Place) => number) => {
    const known = pieces.get(own);
    if (known) return known;
    const centres = nearest(samples[own], fitted).map((k) => samples[k]);
    const system = {
      kernel,
      centres,
      terms: polynomialTerms(geometry, degree, samples[own], centres),
    };
    const coefficients = solveBordered(
      system,
      centres.map(({ value }) => value),
    );
    const piece = (place: Place): number => evaluateBordered(system, coefficients, place);
    pieces.set(own, piece);
    return piece;
  };

  return pointwise((place) => {
    const near = nearest(place, blended + 1);
    const logs = near.map((k) => logWeight(geometry.distance(place, samples[k])));
    if (logs[0] === Infinity) return samples[near[0]].value;
    // Unlike the papers', a weight is less that of the first sample left out, so the surface has no steps.
    const floor = (1 - 1e-9) * Math.exp((logs[blended] ?? -Infinity) - logs[0]);
    let [total, sum] = [0, 0];
    near.slice(0, blended).forEach((own, k) => {
      const weight = Math.exp(logs[k] - logs[0]) - floor;
      total += weight;
      sum += weight * pieceAt(own)(place);
    });
    return sum / total;
  });
}

export const LOCAL_SHEPARD_SIZES = { fitted: 16, blended: 9 };
export const LOCAL_HYBRID_SIZES = { fitted: 15, blended: 10 };
/** The lengths of the kernels, in usual spacings. */
const LENGTHS = [4, 1, 12];
const TRENDS = ['constant', 'linear', 'quadratic'];

export const LOCAL_SHEPARD: Method = {
  counts: [20, Infinity],
  suitsSphere: true,
  settings: ({ geometry, spacing }) =>
    LENGTHS.map((length) => ({
      description: `length ${length}`,
      fit: (samples) =>
        fitLocally(geometry, samples, {
          ...LOCAL_SHEPARD_SIZES,
          kernel: logarithmicSpline(length * spacing),
          degree: -1,
          logWeight: LOG_WEIGHTS.power(2),
        }),
    })),
};

export const LOCAL_HYBRID: Method = {
  counts: [20, Infinity],
  suitsSphere: true,
  settings: ({ geometry, spacing }) =>
    cross([1, 0, 2], LENGTHS, (degree, length) => ({
      description: `${TRENDS[degree]} trend, length ${length}`,
      fit: (samples) =>
        fitLocally(geometry, samples, {
          ...LOCAL_HYBRID_SIZES,
          kernel: inverseMultiquadric(length * spacing),
          degree,
          logWeight: LOG_WEIGHTS.power(1),
        }),
    })),
};
