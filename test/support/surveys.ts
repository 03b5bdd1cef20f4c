import { Covariance } from '../../src-core/geostat/covariance/covariance';
import { cholesky, dot } from '../../src-core/numerics/dense';
import { upperTail } from '../../src-core/numerics/normal';
import { measurementsOf } from '../../src-core/project/survey';
import { normals } from './normals';
import { readFixture, wipp } from './projects';

/** Random places in the strip's domain. */
export function places(count, seed = 1) {
  const scores = normals(2 * count, seed, 7);
  return Array.from({ length: count }, (_, k) => ({
    x: 1000 * upperTail(scores[2 * k]),
    y: 600 * upperTail(scores[2 * k + 1]),
  }));
}

/** Synthetic boreholes whose values are drawn from a model with a mean of -4. */
export function simulated(points, spec, seed = 1) {
  const covariance = new Covariance(spec);
  const entry = (i, j) =>
    covariance.at(points[i].x - points[j].x, points[i].y - points[j].y) +
    (i === j ? covariance.nugget : 0);
  const noise = normals(points.length, seed, 8);
  return cholesky(points.length, entry, 0).map((row, k) => ({
    name: `S${k}`,
    ...points[k],
    log10T: -4 + dot(row, noise),
  }));
}

/** Synthetic boreholes on a smooth surface, for when they are too many to simulate. */
export function wavy(points) {
  return points.map(({ x, y }, k) => ({
    name: `W${k}`,
    x,
    y,
    log10T: -4 + Math.sin(x / 130) * Math.cos(y / 90) + 0.2 * Math.sin((x + y) / 23),
  }));
}

export const measured = (boreholes) => measurementsOf({ boreholes });

export const gstatRows = (name) =>
  readFixture(`gstat/${name}.csv`)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));

/** The fixtures of gstat's kriging, and the models that they are under. */
export const GSTAT_FIELDS = [
  ['simple-exponential', wipp.field],
  [
    'ordinary-spherical-rotated',
    {
      mean: 'constant',
      covariance: {
        model: 'spherical',
        variance: 3,
        length: 15000,
        minorLength: 7500,
        azimuth: 30,
        nugget: 0.1,
      },
    },
  ],
];
