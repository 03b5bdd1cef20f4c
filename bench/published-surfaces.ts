// The test problems of the papers behind the surfaces. Their points were never published, so these are
// drawn afresh in the same way. The tests and the benchmark share them.
import { cross, max, mean, range } from 'd3-array';
import {
  inverseMultiquadric,
  logarithmicSpline,
  thinPlate,
} from '../src-core/geostat/covariance/radial-functions';
import { upperTail } from '../src-core/numerics/normal';
import { drawNormals } from '../src-core/numerics/random';
import { solveFast } from '../src-core/surfaces/fast/solve';
import { SPHERE, type Place } from '../src-core/surfaces/geometry';
import {
  fitLocally,
  LOCAL_HYBRID_SIZES,
  LOCAL_SHEPARD_SIZES,
} from '../src-core/surfaces/methods/local';
import { fitRegularised } from '../src-core/surfaces/methods/regularised';
import { fitShepard, LOG_WEIGHTS, type LogWeight } from '../src-core/surfaces/methods/shepard';
import { fitShifted } from '../src-core/surfaces/methods/shifted-spline';
import { fitSpline } from '../src-core/surfaces/methods/spline';
import { radialSum } from '../src-core/surfaces/radial-sum';
import type { Interpolant, Sample } from '../src-core/surfaces/surface';

type Truth = (place: Place) => number;

function uniforms(count: number, seed: number, stream: number): Float64Array {
  return drawNormals(count, { seed, stream }, 0).map(upperTail);
}

export function randomInSquare(count: number, low: number, high: number, seed: number): Place[] {
  const [x, y] = [0, 1].map((stream) =>
    uniforms(count, seed, stream).map((u) => low + u * (high - low)),
  );
  return range(count).map((k) => ({ x: x[k], y: y[k], z: 0 }));
}

function squareGrid(side: number, low: number, high: number): Place[] {
  const ticks = range(side).map((k) => low + (k * (high - low)) / (side - 1));
  return cross(ticks, ticks, (x, y) => ({ x, y, z: 0 }));
}

function sampled(
  places: readonly Place[],
  truth: Truth,
  noise: number = 0,
  seed: number = 1,
): Sample[] {
  const normals = drawNormals(places.length, { seed, stream: 2 }, 0);
  return places.map((place, k) => ({
    ...place,
    value: truth(place) + noise * normals[k],
    errorVariance: 0,
  }));
}

function residuals(surface: Interpolant, places: readonly Place[], truth: Truth): Float64Array {
  return surface.at(places).map((value, k) => Math.abs(value - truth(places[k])));
}

function rms(values: Iterable<number>): number {
  return Math.sqrt(mean(values, (value) => value * value) ?? NaN);
}

function largest(values: Iterable<number>): number {
  return max(values) ?? NaN;
}

export function franke({ x, y }: Pick<Place, 'x' | 'y'>): number {
  const [u, v] = [9 * x, 9 * y];
  return (
    0.75 * Math.exp(-((u - 2) ** 2 + (v - 2) ** 2) / 4) +
    0.75 * Math.exp(-((u + 1) ** 2) / 49 - (v + 1) ** 2 / 10) +
    0.5 * Math.exp(-((u - 7) ** 2 + (v - 3) ** 2) / 4) -
    0.2 * Math.exp(-((u - 4) ** 2) - (v - 7) ** 2)
  );
}

/** Tables 1 and 2 of Grzhibovskis and others, whose deltas are root sums of squares over the 40,000 targets. */
export function fastSpline(
  count: number,
): Record<'delta' | 'largest' | 'gradient' | 'percentStored' | 'steps', number> {
  const centres = randomInSquare(count, -0.1, 1.1, 1);
  const kernel = thinPlate();
  const { coefficients, steps, storedBytes } = solveFast(
    { kernel: kernel.value, centres },
    Float64Array.from(centres, franke),
  );
  const [surface, targets] = [radialSum(kernel, centres, coefficients), squareGrid(200, -0.1, 1.1)];
  const [byX, byY] = surface.slopes(targets);
  const slope = ({ x, y }: Place, dx: number, dy: number): number =>
    (franke({ x: x + dx, y: y + dy }) - franke({ x: x - dx, y: y - dy })) / (2 * (dx + dy));
  const slopeErrors = targets.map((place, k) =>
    Math.hypot(byX[k] - slope(place, 1e-6, 0), byY[k] - slope(place, 0, 1e-6)),
  );
  const errors = residuals(surface, targets, franke);
  return {
    delta: rms(errors) / 200,
    largest: largest(errors),
    gradient: rms(slopeErrors) / 200,
    percentStored: (100 * storedBytes) / (8 * count ** 2),
    steps,
  };
}

const sinc = (t: number): number => (t === 0 ? 1 : Math.sin(t) / t);

/** The centred cardinal B-spline of this order. */
function bSpline(order: number, t: number): number {
  if (order === 1) return t >= -0.5 && t < 0.5 ? 1 : 0;
  return (
    ((order / 2 + t) * bSpline(order - 1, t + 0.5) +
      (order / 2 - t) * bSpline(order - 1, t - 0.5)) /
    (order - 1)
  );
}

/** Yoon's example 6.1: the largest errors of his scheme and of the thin-plate spline. */
export function shiftedExact(seed: number): [shifted: number, plain: number] {
  const truth: Truth = ({ x, y }) => (sinc(x) * sinc(y)) ** 5 - Math.exp(-x * x - y * y);
  const [samples, targets] = [
    sampled(randomInSquare(200, -3, 3, seed), truth),
    squareGrid(41, -1, 1),
  ];
  const options = { step: 0.6, rho: 2, cutOff: 4, valueDegree: 4, neighbours: 24, kernelDegree: 7 };
  return [
    largest(residuals(fitShifted(samples, options), targets, truth)),
    largest(residuals(fitSpline(thinPlate(), samples), targets, truth)),
  ];
}

/** His example 6.2, with noise. The smoothing spline is given the best of several smoothings. */
export function shiftedNoisy(seed: number): [shifted: number, smoothing: number] {
  const truth: Truth = ({ x, y }) =>
    (1.4 * bSpline(4, 1.2 * (x - 0.8)) + bSpline(3, 1.2 * (x + 0.8))) * Math.exp(-y * y);
  const [samples, targets] = [
    sampled(randomInSquare(160, -1, 1, seed), truth, 0.05, seed),
    squareGrid(41, -1, 1),
  ];
  const options = {
    step: 0.1,
    rho: 5,
    cutOff: 1.5,
    valueDegree: 1,
    neighbours: 12,
    kernelDegree: 5,
  };
  const errorOf = (surface: Interpolant): number => largest(residuals(surface, targets, truth));
  const smoothed = [0.01, 0.03, 0.1, 0.3].map((amount) =>
    errorOf(fitSpline(thinPlate(), samples, amount)),
  );
  return [errorOf(fitShifted(samples, options)), Math.min(...smoothed)];
}

/** From a height and a share of a turn, each from 0 to 1. Equal areas stay equal. */
function wrapped(height: number, turn: number): Place {
  const z = 2 * height - 1;
  const radius = Math.sqrt(1 - z * z);
  return { x: radius * Math.cos(2 * Math.PI * turn), y: radius * Math.sin(2 * Math.PI * turn), z };
}

function halton(index: number, base: number): number {
  return index === 0 ? 0 : ((index % base) + halton(Math.floor(index / base), base)) / base;
}

/** Fibonacci's, in place of the papers' spirals and equal-area points. */
function spiral(count: number): Place[] {
  return range(count).map((k) => wrapped((k + 0.5) / count, k * 0.6180339887498949));
}

export const ON_SPHERE = {
  f1: ({ x, y, z }: Place): number => (Math.exp(x) + 2 * Math.exp(y + z)) / 10,
  f2: ({ x, y, z }: Place): number => Math.sin(x) * Math.sin(y) * Math.sin(z),
};

/** Tables 1 to 3 of Cavoretto and De Rossi: root mean square errors from Halton nodes. */
export function shepard(
  kind: 'global' | 'local',
  truth: Truth,
  logWeight: LogWeight,
  count: number = 5000,
): number {
  const samples = sampled(
    range(1, count + 1).map((k) => wrapped(halton(k, 2), halton(k, 3))),
    truth,
  );
  const surface =
    kind === 'global'
      ? fitShepard(SPHERE, samples, logWeight)
      : fitLocally(SPHERE, samples, {
          ...LOCAL_SHEPARD_SIZES,
          kernel: logarithmicSpline(1),
          degree: -1,
          logWeight,
        });
  return rms(residuals(surface, spiral(600), truth));
}

/** De Rossi's table 1: the root mean square error over that of the function, as the paper prints it. */
export function localHybrid(count: number, degree: number): number {
  const truth: Truth = ({ x, y, z }) => Math.exp(x) + (2 * Math.exp(y + z)) / 10;
  const [heights, turns, targets] = [uniforms(count, 1, 0), uniforms(count, 1, 1), spiral(600)];
  const samples = sampled(
    range(count).map((k) => wrapped(heights[k], turns[k])),
    truth,
  );
  const options = {
    ...LOCAL_HYBRID_SIZES,
    kernel: inverseMultiquadric(Math.SQRT1_2),
    degree,
    logWeight: LOG_WEIGHTS.power(1),
  };
  return (
    rms(residuals(fitLocally(SPHERE, samples, options), targets, truth)) / rms(targets.map(truth))
  );
}

function frankeOnSphere({ x, y, z }: Place): number {
  const [u, v, w] = [9 * x, 9 * y, 9 * z];
  return (
    0.75 * Math.exp(-((u - 2) ** 2 + (v - 2) ** 2 + (w - 2) ** 2) / 4) +
    0.75 * Math.exp(-((u + 1) ** 2) / 49 - (v + 1) / 10 - (w + 1) / 10) +
    0.5 * Math.exp(-((u - 7) ** 2 + (v - 3) ** 2 + (w - 5) ** 2) / 4) -
    0.2 * Math.exp(-((u - 4) ** 2) - (v - 7) ** 2 - (w - 5) ** 2)
  );
}

/** The places, all turned by one uniformly random rotation: that of a unit quaternion (w, q). */
function rotated(places: readonly Place[], seed: number): Place[] {
  const normals = drawNormals(4, { seed, stream: 3 }, 0);
  const [w, i, j, k] = normals.map((part) => part / Math.hypot(...normals));
  return places.map(({ x, y, z }) => {
    const [tx, ty, tz] = [2 * (j * z - k * y), 2 * (k * x - i * z), 2 * (i * y - j * x)];
    return {
      x: x + w * tx + j * tz - k * ty,
      y: y + w * ty + k * tx - i * tz,
      z: z + w * tz + i * ty - j * tx,
    };
  });
}

/** From Zhou's tables 1 and 2, with the largest error of the l2-l1 model. */
export const ZHOU_CASES = [
  { count: 2000, centres: 400, degree: 10, noise: 0, published: 0.0433 },
  { count: 4000, centres: 800, degree: 10, noise: 0, published: 0.0165 },
  { count: 441, centres: 121, degree: 5, noise: 0.05, published: 0.1129 },
  { count: 961, centres: 256, degree: 5, noise: 0.05, published: 0.1035 },
];

/** The function has one narrow peak, and the error depends on how the centres lie round it. The seed turns them. */
export function regularised(
  { count, centres, degree, noise }: (typeof ZHOU_CASES)[number],
  seed: number,
): number {
  const samples = sampled(rotated(spiral(count), seed), frankeOnSphere, noise, seed);
  const options = { centres: rotated(spiral(centres), seed), support: 1, degree, penalty: 1 };
  return largest(
    residuals(fitRegularised(SPHERE, samples, options), spiral(10_000), frankeOnSphere),
  );
}
