import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Covariance } from '../../../../src-core/geostat/covariance/covariance';
import { GridProduct } from '../../../../src-core/geostat/covariance/grid-product';
import { DenseSystem } from '../../../../src-core/geostat/kriging/dense-system';
import { Kriging } from '../../../../src-core/geostat/kriging/kriging';
import { Survey } from '../../../../src-core/geostat/kriging/survey';
import { krigeAt } from '../../../../src-core/geostat/mapping/kriged-maps';
import { Kriger } from '../../../../src-core/geostat/mapping/kriger';
import { scatteredProduct } from '../../../../src-core/geostat/mapping/scattered-product';
import { sumByFft, sumDirectly } from '../../../../src-core/geostat/mapping/superposition';
import { latticeTargets, pointTargets } from '../../../../src-core/geostat/mapping/targets';
import { boxAround } from '../../../../src-core/grid/geometry';
import { createLattice, latticePoint, mapLattice } from '../../../../src-core/grid/lattice';
import { surveyOf } from '../../../../src-core/project/survey';
import { describeAccuracy } from '../../../../src-core/wording/survey';
import { predict } from '../../../support/ensembles';
import { normals } from '../../../support/normals';
import { strip, wipp } from '../../../support/projects';
import { GSTAT_FIELDS, gstatRows, measured, places, wavy } from '../../../support/surveys';

const { domain } = strip();
const exponential = { model: 'exponential', variance: 1, length: 400 };
const largestGap = (a, b) =>
  a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);

/** The pairs `source` times the points' covariance matrix. */
function denseProduct(covariance, points, source) {
  return source.map((_, k) => {
    const { x, y } = points[k >> 1];
    return points.reduce(
      (sum, other, j) => sum + covariance.at(x - other.x, y - other.y) * source[2 * j + (k % 2)],
      0,
    );
  });
}

it.each(GSTAT_FIELDS)("matches gstat's %s", (name, field) => {
  const rows = gstatRows(name).map((row) => row.map(Number));
  const { mean, variance, method } = krigeAt(
    surveyOf({ ...wipp, field }),
    pointTargets(rows.map(([x, y]) => ({ x, y }))),
  );
  expect(
    largestGap(
      mean,
      rows.map((row) => row[2]),
    ),
  ).toBeLessThan(1e-9);
  expect(
    largestGap(
      variance,
      rows.map((row) => row[3]),
    ),
  ).toBeLessThan(1e-9);
  expect(describeAccuracy(method)).toBe('Nothing is approximated.');
});

it('matches the bordered system for every mean, and no variance is negative, even at a borehole', () => {
  const model = fc.constantFrom(
    { model: 'exponential' },
    { model: 'spherical' },
    { model: 'matern', smoothness: 1.5 },
  );
  fc.assert(
    fc.property(
      model,
      fc.constantFrom(-4, 'constant', 'linear'),
      fc.constantFrom(0, 0.1),
      fc.nat(),
      (shape, mean, nugget, seed) => {
        const field = { mean, covariance: { ...shape, variance: 2, length: 150, nugget } };
        const measurements = measured(wavy(places(12, seed)));
        const points = [...places(6, seed + 1), ...measurements, { x: -5e4, y: 9e4 }];
        const kriged = new Kriger(new Survey(boxAround(points), field, measurements)).at(
          pointTargets(points),
        );
        const bordered = new Kriging(
          new DenseSystem(new Covariance(field.covariance), measurements),
          mean,
        );
        kriged.variance().values.forEach((variance, k) => {
          const expected = predict(bordered, points[k]);
          expect(variance).toBeGreaterThanOrEqual(0);
          expect(Math.abs(variance - expected.variance)).toBeLessThan(1e-7 * (1 + variance));
          expect(kriged.mean.values[k]).toBeCloseTo(expected.mean, 5);
        });
      },
    ),
    { numRuns: 30 },
  );
});

it('an uncertain mean is a known one under a covariance that is larger by its variance', () => {
  const [measurements, points] = [measured(wavy(places(9))), [...places(5, 2), { x: 9e3, y: 0 }]];
  const kriged = new Kriger(
    new Survey(boxAround(points), { mean: -3, covariance: exponential }, measurements),
    {
      meanError: 0.5,
    },
  ).at(pointTargets(points));
  const covariance = new Covariance(exponential);
  const widened = new Kriging(
    new DenseSystem(
      { variance: 1.25, nugget: 0, at: (x, y) => covariance.at(x, y) + 0.25 },
      measurements,
    ),
    -3,
  );
  expect(
    largestGap(
      kriged.mean.values,
      points.map((point) => predict(widened, point).mean),
    ),
  ).toBeLessThan(1e-10);
  expect(
    largestGap(
      kriged.variance().values,
      points.map((point) => predict(widened, point).variance),
    ),
  ).toBeLessThan(1e-10);
});

describe('FFT products', () => {
  it.each([
    [{ ...exponential, length: 5000 }, true],
    [{ ...exponential, length: 900, minorLength: 200, azimuth: 35 }, true],
    [{ model: 'spherical', variance: 1, length: 200 }, false],
  ])('equal dense ones on a grid to 1e-10: %j (negative eigenvalues: %s)', (spec, isIndefinite) => {
    const [covariance, lattice] = [
      new Covariance(spec),
      createLattice(domain, { nx: 23, ny: 14 }, 'centre'),
    ];
    const points = Array.from({ length: 23 * 14 }, (_, cell) => latticePoint(lattice, cell));
    const source = normals(2 * points.length, 1);
    const product = new GridProduct(covariance, lattice);
    const placeOf = (k) => product.at((k >> 1) % 23, Math.floor(k / 46)) + (k % 2);
    source.forEach((value, k) => (product.data[placeOf(k)] = value));
    product.multiply();
    expect(product.eigenvalues.some((value) => value < 0)).toBe(isIndefinite);
    expect(
      largestGap(
        source.map((_, k) => product.data[placeOf(k)]),
        denseProduct(covariance, points, source),
      ),
    ).toBeLessThan(1e-10);
  });

  it.each([
    ['scattered', places(900)],
    ['on one line', places(300).map(({ x }) => ({ x, y: 7 }))],
  ])('come within 1e-7 of dense ones between points that are %s', (_, points) => {
    const covariance = new Covariance({ ...exponential, minorLength: 250, azimuth: 60 });
    const source = normals(2 * points.length, 2);
    const target = new Float64Array(source.length);
    scatteredProduct(covariance, points)(target, source);
    expect(largestGap(target, denseProduct(covariance, points, source))).toBeLessThan(1e-7);
  });

  it('and from points, however far outside, onto a grid', () => {
    const points = [...places(200), { x: -130, y: 700 }, { x: 4e5, y: 0 }];
    const [covariance, weights] = [
      new Covariance({ ...exponential, length: 1e5 }),
      normals(4 * points.length, 3),
    ];
    const targets = latticeTargets(mapLattice(domain, { nx: 70, ny: 42 }));
    expect(
      largestGap(
        sumByFft(covariance, points, weights, 4, targets),
        sumDirectly(covariance, points, weights, targets),
      ),
    ).toBeLessThan(1e-9);
  });
});

const grid = Array.from({ length: 1000 }, (_, k) => ({
  x: 25 * (k % 40),
  y: 24 * Math.floor(k / 40),
})).filter((_, k) => k % 11 > 0);
const clusters = places(900).map(({ x, y }, k) => ({ x: 300 * (k % 3) + x / 12, y: 200 + y / 9 }));

it.each([
  ['scattered', places(900), exponential, 'neighbours'],
  ['clustered', clusters, { ...exponential, nugget: 0.05 }, 'neighbours'],
  ['gridded', grid, { ...exponential, length: 80 }, 'circulant'],
  ['gridded, with a long covariance', grid, { ...exponential, length: 3000 }, 'neighbours'],
])(
  'conjugate gradients and local variances are as good as they say: %s',
  (_, points, covariance, preconditioner) => {
    const project = { domain, boreholes: wavy(points), field: { mean: 'linear', covariance } };
    const targets = latticeTargets(mapLattice(domain, { nx: 30, ny: 18 }));
    const [exact, fast] = [{ exact: true }, { solver: 'iterative' }].map((options) =>
      krigeAt(surveyOf(project), targets, options),
    );
    const { method } = fast;
    expect(method).toMatchObject({ preconditioner, neighbourhood: 160 });
    expect(method.iterations).toBeLessThan(70);
    expect(largestGap(fast.mean, exact.mean)).toBeLessThan(1e-6);
    expect(fast.variance.every((variance, k) => variance > exact.variance[k] - 1e-7)).toBe(true);
    expect(method.varianceError).toBeLessThan(0.02);
    // Twelve places are checked, so the worst of all can be a few times more.
    expect(largestGap(fast.variance, exact.variance)).toBeLessThan(10 * method.varianceError);
    expect(describeAccuracy(method)).toContain(
      `too large by at most ${method.varianceError.toPrecision(1)}`,
    );
  },
);
