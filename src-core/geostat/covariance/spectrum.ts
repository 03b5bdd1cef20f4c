// Each model's spectrum, as a way to draw from it. A correlation is the mean of cos(k . lag) over its
// wave vectors k (Bochner's theorem). Here they are in radians for each length of the model's own axes.
import { bisectLeft } from 'd3-array';
import { once } from '../../base/memoise';
import type { CovarianceSpec } from './spec';

/**
 * Writes a wave vector from four uniform numbers. The smaller `tail` is, the shorter the wave, and
 * `turn` sets its direction, within half a circle. Only some models need the other two.
 */
export type Spectrum = (
  vector: Float64Array,
  tail: number,
  turn: number,
  u: number,
  v: number,
) => void;

/** Shorter waves than this, in radians a length, would leave no trace in any cell. */
const HIGHEST = 1e12;

export function spectrumOf({ model, smoothness = 1 }: CovarianceSpec): Spectrum {
  switch (model) {
    case 'exponential':
      return radial((tail) => Math.sqrt(1 / (tail * tail) - 1));
    case 'matern':
      return radial((tail) => Math.sqrt(tail ** (-1 / smoothness) - 1));
    case 'gaussian':
      return radial(gaussianWavenumber);
    case 'stable':
      return radial((tail, u, v) => gaussianWavenumber(v) * stableFactor(smoothness / 2, tail, u));
    case 'spherical':
      return radial((tail, u) => sphericalWavenumber(tail) * Math.sqrt(1 - u * u));
    case 'separable':
      return separable;
  }
}

function radial(wavenumber: (tail: number, u: number, v: number) => number): Spectrum {
  return (vector, tail, turn, u, v) => {
    const length = Math.min(HIGHEST, wavenumber(tail, u, v));
    vector[0] = length * Math.cos(Math.PI * turn);
    vector[1] = length * Math.sin(Math.PI * turn);
  };
}

function gaussianWavenumber(tail: number): number {
  return 2 * Math.sqrt(-Math.log(tail));
}

/** exp(-r^(2 b)) is the mean of exp(-A r^2) over a positive stable A of index b. This is sqrt(A), by Kanter's (1975) formula. */
function stableFactor(index: number, tail: number, u: number): number {
  if (index === 1) return 1;
  const angle = Math.PI * u;
  const ratio = Math.sin((1 - index) * angle) / -Math.log1p(-tail);
  const scale = Math.sin(index * angle) / Math.sin(angle) ** (1 / index);
  return Math.sqrt(scale * ratio ** ((1 - index) / index));
}

const SPHERICAL_TABLE = { step: 1 / 64, end: 256 };

/**
 * The spherical model is the overlap of two balls of diameter 1, so in space z = |k| / 2 has the
 * density 6 (sin z - z cos z)^2 / (pi z^4). This is its integral, at each step.
 */
const sphericalIntegral = once(() => {
  const { step, end } = SPHERICAL_TABLE;
  const sums = new Float64Array(end / step + 1);
  for (let k = 1; k < sums.length; k++) {
    const z = (k - 0.5) * step;
    sums[k] = sums[k - 1] + (step * 6 * (Math.sin(z) - z * Math.cos(z)) ** 2) / (Math.PI * z ** 4);
  }
  return sums;
});

/** The wavenumber in space. Past the table, the tail is 3 / (pi z). */
function sphericalWavenumber(tail: number): number {
  const sums = sphericalIntegral();
  const above = Math.max(1, bisectLeft(sums, 1 - tail));
  if (above === sums.length) return 6 / (Math.PI * tail);
  const short = (sums[above] - 1 + tail) / (sums[above] - sums[above - 1]);
  return 2 * SPHERICAL_TABLE.step * (above - short);
}

/** Each axis has Cauchy's law. `tail` sets the larger component, and `turn` the other and the octant. */
const separable: Spectrum = (vector, tail, turn) => {
  const octant = Math.floor(4 * turn);
  const angle = (Math.PI / 2) * Math.sqrt(1 - tail);
  vector[octant % 2] = Math.min(HIGHEST, Math.tan(angle));
  vector[1 - (octant % 2)] = Math.tan(angle * (4 * turn - octant)) * (octant < 2 ? 1 : -1);
};
