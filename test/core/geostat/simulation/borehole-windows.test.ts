import { describe, expect, it } from 'vitest';
import { Covariance } from '../../../../src-core/geostat/covariance/covariance';
import { WindowKriging } from '../../../../src-core/geostat/simulation/borehole-windows';
import { isSpreadByFft } from '../../../../src-core/geostat/simulation/conditioning';
import { planEmbedding } from '../../../../src-core/geostat/simulation/embedding-search';
import { exactnessWarnings } from '../../../../src-core/geostat/simulation/exactness';
import { FieldSampler } from '../../../../src-core/geostat/simulation/field-sampler';
import { distance } from '../../../../src-core/grid/geometry';
import { createLattice, latticePoint } from '../../../../src-core/grid/lattice';
import { fieldModelOf } from '../../../../src-core/project/survey';
import { describeWarning } from '../../../../src-core/wording/warnings';
import { ensembleOf, krigingCovariance, predict, worstScore } from '../../../support/ensembles';
import { normals } from '../../../support/normals';
import { strip } from '../../../support/projects';

/** Two that nearly coincide, one in a corner, one outside the domain and one far away. */
const AWKWARD = [
  [412, 293],
  [419, 296],
  [998, 2],
  [-60, 310],
  [2600, -400],
];

function samplerOf(count, covariance, shape = { nx: 50, ny: 30 }, support = 'point') {
  const values = normals(count, 3);
  const boreholes = Array.from({ length: count }, (_, k) => {
    const [x, y] = AWKWARD[k] ?? [1000 * ((k * 0.7549) % 1), 600 * ((k * 0.5698) % 1)];
    return { name: `${k}`, x, y, log10T: -4 + 0.2 * values[k] };
  });
  const field = { mean: 'linear', covariance: { variance: 1.5, ...covariance } };
  const model = fieldModelOf(strip({ boreholes, field }));
  const lattice = createLattice(model.domain, shape, support);
  return { model, sampler: new FieldSampler(model, lattice, planEmbedding(model, shape, support)) };
}

describe('boreholes with windows give the mean and covariance of kriging', () => {
  it.each([
    ['through a basis', 120, false],
    ['by FFT', 1000, true],
  ])('%s', (_, count, isSpread) => {
    const { model, sampler } = samplerOf(count, { model: 'exponential', length: 5000 });
    const { lattice, exactness, mean } = sampler;
    const nodes = exactness.torus[0] * exactness.torus[1];
    expect(exactness).toMatchObject({ isExact: true, windowedBoreholes: count - 1 });
    expect(isSpreadByFft(model.covariance, mean.length, nodes, count - 1)).toBe(isSpread);

    const isBeside = (cell) =>
      AWKWARD.some(([x, y]) => distance({ x, y }, latticePoint(lattice, cell)) < 30);
    const cells = [...mean.keys()].filter((cell) => isBeside(cell) || cell % 97 === 0);
    const points = cells.map((cell) => latticePoint(lattice, cell));
    points.forEach((point, k) =>
      expect(mean[cells[k]]).toBeCloseTo(predict(model.kriging, point).mean, 3),
    );
    const ensemble = ensembleOf(sampler, cells, 8000);
    const expected = krigingCovariance(model, points);
    expect(worstScore(ensemble, expected)).toBeLessThan(4.5);
    expect(worstScore(ensemble, (a, b) => 1.1 * expected(a, b))).toBeGreaterThan(4.5);
  });
});

it.each([
  [{ model: 'exponential', length: 900, minorLength: 400, azimuth: 35 }, 79],
  [{ model: 'matern', smoothness: 1.5, length: 200 }, 79],
  [{ model: 'exponential', length: 900, minorLength: 30, azimuth: 35 }, 0],
  [{ model: 'spherical', length: 500 }, 0],
  [{ model: 'gaussian', length: 100, nugget: 0.1 }, 0],
])('keeps windows only where they are exact: %j', (covariance, windowedBoreholes) => {
  const { exactness } = samplerOf(80, covariance, { nx: 120, ny: 72 }, 'cell').sampler;
  expect(exactness).toMatchObject({ isExact: true, windowedBoreholes });
});

it('takes inexact windows where rows would not fit, and says by how much', () => {
  const { exactness } = samplerOf(
    700,
    { model: 'spherical', length: 150 },
    { nx: 500, ny: 300 },
  ).sampler;
  expect(exactness).toMatchObject({ isExact: false, windowedBoreholes: 699 });
  expect(exactness.boreholeMisfit).toBeLessThan(1e-4);
  const [warning] = exactnessWarnings([exactness], 1.5);
  expect(describeWarning(warning)).toContain(
    `off by up to ${exactness.boreholeMisfit.toPrecision(2)}`,
  );
});

it.each([
  { model: 'exponential', length: 5000 },
  { model: 'exponential', length: 900, minorLength: 400, azimuth: 35 },
  { model: 'exponential', length: 900, minorLength: 30, azimuth: 35 },
  { model: 'exponential', length: 3000, minorLength: 300, azimuth: 80 },
  { model: 'matern', smoothness: 1.5, length: 200 },
  { model: 'stable', smoothness: 0.6, length: 300 },
])("a window's worst error lies near it: %j", (spec) => {
  const { domain } = strip();
  const lattice = createLattice(domain, { nx: 200, ny: 120 }, 'cell');
  const covariance = new Covariance({ variance: 1, ...spec });
  const near = new WindowKriging(covariance, lattice).misfit(domain);
  // With a crease, every lag is tried.
  const whole = new WindowKriging(
    Object.assign(Object.create(covariance), { hasCrease: true, isRadial: true }),
    lattice,
  ).misfit(domain);
  expect(Math.abs(near - whole)).toBeLessThan(0.05 * whole + 2e-8);
});
