// Sums of Gaussian terms, beside quadrature of the covariance itself and the dense conditional law.
import { cumsum, range } from 'd3-array';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Covariance } from '../../../../src-core/geostat/covariance/covariance';
import {
  blockCovariancesFrom,
  withBlockCovariances,
} from '../../../../src-core/geostat/covariance/lattice-covariance';
import { conditionalLaw } from '../../../../src-core/geostat/kriging/conditional-law';
import { SeparatedField } from '../../../../src-core/geostat/simulation/separated-field';
import {
  canSeparate,
  SeparatedSampler,
} from '../../../../src-core/geostat/simulation/separated-sampler';
import { createLattice } from '../../../../src-core/grid/lattice';
import { fieldModelOf } from '../../../../src-core/project/survey';
import { ensembleOf, worstScore } from '../../../support/ensembles';
import { strip, wipp } from '../../../support/projects';

function gradedLattice(domain, widths, heights) {
  const [columns, rows] = [widths, heights].map((sizes) => Uint32Array.from(cumsum([0, ...sizes])));
  return {
    blocks: { columns, rows },
    lattice: createLattice(domain, { nx: columns.at(-1), ny: rows.at(-1) }, 'cell'),
  };
}

it('gives any two cells, and any cell and point, their covariance to 1e-6 of the sill', () => {
  const within = (min, max) =>
    fc.integer({ min: 0, max: 1000 }).map((k) => min + ((max - min) * k) / 1000);
  const sizes = fc.array(fc.constantFrom(1, 1, 1, 2, 3, 5), {
    minLength: 3,
    maxLength: 24,
    size: 'max',
  });
  const spec = fc.record({
    smoothness: within(0.2, 1),
    length: within(2.3, 5).map((power) => 10 ** power),
    ratio: within(0.3, 1),
    azimuth: fc.constantFrom(0, 90, 180),
  });
  const points = fc.array(
    fc.record({ x: within(-300, 1300), y: within(-300, 900), errorVariance: fc.constant(0.01) }),
    { maxLength: 4 },
  );
  fc.assert(
    fc.property(spec, sizes, sizes, points, ({ ratio, ...rest }, widths, heights, places) => {
      const covariance = new Covariance({
        model: 'matern',
        variance: 2,
        ...rest,
        minorLength: ratio * rest.length,
      });
      const { lattice, blocks } = gradedLattice(strip().domain, widths, heights);
      const field = new SeparatedField(covariance, lattice, blocks, places);
      const [nx, ny] = [widths.length, heights.length];
      const cells = range(nx * ny).map((cell) => [cell % nx, Math.floor(cell / nx)]);
      const { matrix } = withBlockCovariances(covariance, lattice, blocks, cells.length, {});
      const fromPoint = blockCovariancesFrom(covariance, lattice, blocks);
      let worst = field.remainder.misfit;
      for (const [a, cell] of cells.entries()) {
        for (let b = a; b >= 0; b -= 1 + Math.floor((a - b) / nx))
          worst = Math.max(
            worst,
            Math.abs(field.covariance(cell, cells[b]) - matrix[a * cells.length + b]),
          );
      }
      for (const [k, place] of places.entries())
        fromPoint(place).forEach(
          (value, a) =>
            (worst = Math.max(
              worst,
              Math.abs(field.covariance(cells[a], [nx + k, ny + k]) - value),
            )),
        );
      expect(worst).toBeLessThan(2e-6);
    }),
    { numRuns: 60 },
  );
});

const boreholes = [
  { name: 'A', x: 212, y: 133, log10T: -3.2 },
  { name: 'Beside A', x: 213, y: 133, log10T: -3.25 },
  { name: 'On an edge', x: 500, y: 300, log10T: -5.1, log10TError: 0.4 },
  { name: 'Pumped', x: 703, y: 488, log10T: -4.4, testRadius: 60 },
  { name: 'Outside', x: -60, y: 310, log10T: -2.9 },
  { name: 'Far', x: -4000, y: 9000, log10T: -3 },
];
const site = (mean, covariance, list = boreholes) =>
  strip({
    boreholes: list,
    field: {
      mean,
      covariance: { model: 'exponential', variance: 1.5, length: 400, ...covariance },
    },
  });

it.each([
  ['a known mean', site(-4, {})],
  [
    'a long, anisotropic model with a nugget and a trend',
    site('linear', { length: 5000, minorLength: 1500, azimuth: 90, nugget: 0.1 }),
  ],
  [
    'a Matérn model of order 1',
    site('constant', { model: 'matern', smoothness: 1, length: 150, nugget: 0.01 }),
  ],
  ['no boreholes', site(-4, {}, [])],
  ['WIPP', wipp],
])('has the conditional law of the cells, and not one 10%% off: %s', (_, project) => {
  const model = fieldModelOf(project);
  const { lattice, blocks } = gradedLattice(
    project.domain,
    [5, 2, 1, 1, 1, 1, 2, 3, 4],
    [3, 1, 1, 1, 1, 2, 3],
  );
  const sampler = new SeparatedSampler(model, lattice, blocks);
  const law = conditionalLaw(model, lattice, blocks);
  const rows = range(sampler.cells).map((cell) => new Float64Array(cell + 1));
  rows.forEach((row, cell) => law.covariance(cell, row));

  expect(canSeparate(model)).toBe(true);
  expect(sampler.exactness.isExact).toBe(true);
  law.mean.forEach((mean, cell) => expect(sampler.mean[cell]).toBeCloseTo(mean, 4));
  const ensemble = ensembleOf(sampler, undefined, 12_000);
  expect(worstScore(ensemble, (a, b) => rows[a][b])).toBeLessThan(4.7);
  for (const factor of [0.9, 1.1])
    expect(worstScore(ensemble, (a, b) => factor * rows[a][b])).toBeGreaterThan(4.7);
});

it.each([
  ['oblique', site(-4, { minorLength: 100, azimuth: 30 })],
  ['spherical', site(-4, { model: 'spherical' })],
  ['smooth', site(-4, { model: 'matern', smoothness: 1.5, nugget: 0.1 })],
  ['all but singular', site(-4, {}, [boreholes[0], { ...boreholes[1], x: 212.02, log10T: -5 }])],
])('leaves to a torus a model that is %s', (_, project) => {
  expect(canSeparate(fieldModelOf(project))).toBe(false);
});
