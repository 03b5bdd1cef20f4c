// Shepard's weighted average, with the three weights of Cavoretto and De Rossi (2010). It never leaves
// the range of the values.
import type { Geometry } from '../geometry';
import { pointwise, type Interpolant, type Method, type Sample } from '../surface';

/** The logarithm of the weight at a distance. */
export type LogWeight = (distance: number) => number;

export const LOG_WEIGHTS = {
  power:
    (p: number): LogWeight =>
    (d) =>
      -p * Math.log(d),
  gamma:
    (gamma: number): LogWeight =>
    (d) =>
      -gamma * (Math.log(d) + d ** gamma),
  /** The delta weight is finite at a sample, and so smooths. */
  delta:
    (delta: number): LogWeight =>
    (d) =>
      -delta * delta * d,
};

export function fitShepard(
  geometry: Geometry,
  samples: readonly Sample[],
  logWeight: LogWeight,
): Interpolant {
  return pointwise((place) => {
    // Weights are kept relative to the largest so far, so that none overflows.
    let [largest, total, sum] = [-Infinity, 0, 0];
    for (const sample of samples) {
      const own = logWeight(geometry.distance(place, sample));
      if (own === Infinity) return sample.value;
      if (own > largest) {
        const shrink = Math.exp(largest - own);
        [largest, total, sum] = [own, total * shrink, sum * shrink];
      }
      const weight = Math.exp(own - largest);
      total += weight;
      sum += weight * sample.value;
    }
    return sum / total;
  });
}

export const SHEPARD: Method = {
  counts: [1, 2000],
  suitsSphere: true,
  settings({ geometry, spacing }) {
    const weights: Record<string, LogWeight> = {
      'inverse distance squared': LOG_WEIGHTS.power(2),
      'inverse distance to the power 3.5': LOG_WEIGHTS.power(3.5),
      'damped inverse distance': LOG_WEIGHTS.gamma(3),
      'weights that fall by e in a spacing': LOG_WEIGHTS.delta(Math.sqrt(1 / spacing)),
      'weights that fall by e in half a spacing': LOG_WEIGHTS.delta(Math.sqrt(2 / spacing)),
    };
    return Object.entries(weights).map(([description, weight]) => ({
      description,
      fit: (samples) => fitShepard(geometry, samples, weight),
    }));
  },
};
