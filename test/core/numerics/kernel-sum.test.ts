import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chebyshevSeries, economise } from '../../../src-core/numerics/chebyshev';
import { KernelSum, TERMS } from '../../../src-core/numerics/kernel-sum';
import { normals } from '../../support/normals';

const KERNELS = {
  gaussian: (x) => Math.exp(-10 * x * x),
  multiquadric: (x) => Math.sqrt(x * x + 0.001),
  thinPlate: (x) => (x === 0 ? 0 : x * x * Math.log(x)),
};
const targets = Float64Array.from({ length: 201 }, (_, k) => k / 200);

/** The largest error, over the sum of the weights' magnitudes. */
function errorOf(phi, positions, weights, tolerance) {
  const fast = new KernelSum(positions, weights, 0, 1).evaluate(phi, targets, tolerance);
  const direct = targets.map((t) =>
    positions.reduce((sum, x, n) => sum + weights[n] * phi(Math.abs(t - x)), 0),
  );
  const total = weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  return Math.max(...fast.map((value, k) => Math.abs(value - direct[k]))) / total;
}

const clustered = (count, seed) => normals(count, seed).map((z) => 1 / (1 + Math.exp(-z)));

it.each(Object.keys(KERNELS))('matches direct summation to the tolerance: %s', (name) => {
  const positions = clustered(6400, 1);
  const errors = [1e-4, 1e-7, 1e-10].map(
    (tolerance) =>
      errorOf(
        KERNELS[name],
        positions,
        positions.map(() => 1),
        tolerance,
      ) / tolerance,
  );
  expect(Math.max(...errors)).toBeLessThan(1);
  // It is an approximation, and not direct summation by another name.
  expect(errors[0]).toBeGreaterThan(1e-3);
});

it('holds for signed weights, at any bandwidth', () => {
  const cases = fc.tuple(
    fc.integer({ min: 1, max: 3000 }),
    fc.integer({ min: -30, max: 3 }),
    fc.nat(1000),
  );
  fc.assert(
    fc.property(cases, ([count, tenths, seed]) => {
      const phi = (x) => Math.exp(-0.5 * (x / 10 ** (tenths / 10)) ** 2);
      expect(errorOf(phi, clustered(count, seed), normals(count, seed, 1), 1e-9)).toBeLessThan(
        1e-9,
      );
    }),
    { numRuns: 40 },
  );
});

it('takes sources that coincide, or lie on the ends', () => {
  const positions = [0, 1, ...Array(500).fill(0.5)];
  expect(
    errorOf(
      KERNELS.gaussian,
      positions,
      positions.map(() => 1),
      1e-10,
    ),
  ).toBeLessThan(1e-10);
});

it('needs the degrees of Beatson and Newsam’s Table 2, in 52 of its 54 entries', () => {
  // Each interval's ends as powers of 2, and the degrees for 1e-4, 1e-8 and 1e-12.
  const intervals = [
    [-2, 0],
    [-5, -3],
    [-8, -6],
    [-1, 0],
    [-4, -3],
    [-7, -6],
  ];
  const printed = {
    gaussian: ['8/14/20', '3/6/9', '2/3/5', '5/11/14', '3/5/8', '1/3/4'],
    multiquadric: ['3/11/19', '4/8/15', '2/5/8', '1/6/12', '2/7/11', '2/4/7'],
    thinPlate: ['4/10/17', '3/7/14', '1/5/11', '3/7/12', '2/5/10', '1/4/8'],
  };
  const differences = Object.entries(KERNELS).flatMap(([name, phi]) =>
    intervals.flatMap((powers, k) => {
      const [a, b] = powers.map((power) => 2 ** power);
      const series = chebyshevSeries((s) => phi((a + b + s * (b - a)) / 2), TERMS);
      const degrees = [1e-4, 1e-8, 1e-12]
        .map((error) => economise(series, error).length - 1)
        .join('/');
      return degrees === printed[name][k] ? [] : [`${name}: ${degrees} for ${printed[name][k]}`];
    }),
  );
  expect(differences).toEqual(['multiquadric: 4/9/16 for 4/8/15']);
});
