import { describe, expect, it } from 'vitest';
import { krigedMoments } from '../../../../src-core/geostat/kriging/kriged-moments';
import { DenseSampler } from '../../../../src-core/geostat/simulation/dense-sampler';
import { planEmbedding } from '../../../../src-core/geostat/simulation/embedding-search';
import { FieldSampler } from '../../../../src-core/geostat/simulation/field-sampler';
import { simulateFields } from '../../../../src-core/geostat/simulation/simulate';
import { everyCell } from '../../../../src-core/grid/blocks';
import { createLattice, latticePoint } from '../../../../src-core/grid/lattice';
import { fieldModelOf } from '../../../../src-core/project/survey';
import { describeWarning } from '../../../../src-core/wording/warnings';
import { ensembleOf, krigingCovariance, predict, worstScore } from '../../../support/ensembles';
import { strip, wipp } from '../../../support/projects';

const SHAPE = { nx: 10, ny: 6 };
/** Of 1,830 covariances, none should be this many standard errors off by chance. */
const LIMIT = 4.7;

const boreholes = [
  { name: 'A', x: 212, y: 133, log10T: -3.2 },
  { name: 'B', x: 231, y: 140, log10T: -3.4 },
  { name: 'C', x: 777, y: 421, log10T: -5.1, log10TError: 0.4 },
  { name: 'D', x: 503, y: 588, log10T: -4.4 },
  { name: 'Outside', x: -60, y: 310, log10T: -2.9 },
];
const distant = [
  { name: 'Far', x: 2600, y: -400, log10T: -6 },
  { name: 'Farther', x: -40_000, y: 90_000, log10T: -3 },
];
const site = (mean, covariance, list = boreholes) =>
  strip({
    boreholes: list,
    field: { mean, covariance: { variance: 1.5, length: 400, ...covariance } },
  });

function samplerOf(project, support = 'point', shape = SHAPE, blocks = everyCell(shape)) {
  const model = fieldModelOf(project);
  return new FieldSampler(
    model,
    createLattice(project.domain, shape, support),
    planEmbedding(model, shape, support),
    1,
    blocks,
  );
}

function denseSamplerOf(project, support = 'point', shape = SHAPE, blocks = everyCell(shape)) {
  const lattice = createLattice(project.domain, shape, support);
  return new DenseSampler(fieldModelOf(project), lattice, blocks);
}

const SAMPLERS = [
  ['by FFT', samplerOf],
  ['by a dense factor', denseSamplerOf],
];

describe.each(SAMPLERS)(
  '%s, an ensemble has the mean and covariance of kriging, and not one 10% off',
  (_, make) => {
    it.each([
      ['exponential, known mean', site(-4, { model: 'exponential' })],
      [
        'very long exponential, constant mean',
        site('constant', { model: 'exponential', length: 5000 }),
      ],
      [
        'rotated spherical with a nugget',
        site('linear', {
          model: 'spherical',
          length: 700,
          minorLength: 250,
          azimuth: 60,
          nugget: 0.2,
        }),
      ],
      ['gaussian', site(-4, { model: 'gaussian', length: 250 })],
      ['Matérn', site('constant', { model: 'matern', length: 200, smoothness: 1.5 })],
      [
        'rotated stable',
        site('linear', { model: 'stable', minorLength: 100, azimuth: -40, smoothness: 1.4 }),
      ],
      ['separable', site(-4, { model: 'separable', minorLength: 150 })],
      [
        'distant boreholes',
        site('linear', { model: 'exponential', length: 2000 }, [...boreholes, ...distant]),
      ],
      ['only distant boreholes', site('constant', { model: 'exponential', length: 2000 }, distant)],
      ['no boreholes', site(-4, { model: 'exponential' }, [])],
      ['WIPP', wipp],
    ])('%s', (_name, project) => {
      const sampler = make(project);
      const model = fieldModelOf(project);
      const lattice = createLattice(project.domain, SHAPE, 'point');
      const points = Array.from(sampler.mean, (_, cell) => latticePoint(lattice, cell));
      points.forEach((point, cell) =>
        expect(sampler.mean[cell]).toBeCloseTo(predict(model.kriging, point).mean, 8),
      );

      const ensemble = ensembleOf(sampler);
      // Only the FFT serves `simulate`, whose points have the nugget.
      const expected = krigingCovariance(model, points, make === samplerOf);
      expect(sampler.exactness.isExact).toBe(true);
      expect(worstScore(ensemble, expected)).toBeLessThan(LIMIT);
      for (const factor of [0.9, 1.1]) {
        expect(worstScore(ensemble, (a, b) => factor * expected(a, b))).toBeGreaterThan(LIMIT);
      }
    });
  },
);

it('cell averages have the covariance of kriged points averaged over the cells, less the nugget', () => {
  const project = site('constant', { model: 'exponential', nugget: 0.5 });
  const shape = { nx: 3, ny: 2 };
  const fine = createLattice(project.domain, { nx: 48, ny: 32 }, 'point');
  const points = Array.from({ length: 48 * 32 }, (_, k) => latticePoint(fine, k));
  const pointwise = krigingCovariance(fieldModelOf(project), points);
  const cellOf = (k) => Math.floor(k / (48 * 16)) * 3 + Math.floor((k % 48) / 16);
  const expected = new Float64Array(36);
  for (let a = 0; a < points.length; a++) {
    for (let b = 0; b < points.length; b++) {
      expected[6 * cellOf(a) + cellOf(b)] += (pointwise(a, b) - (a === b ? 0.5 : 0)) / 256 ** 2;
    }
  }
  const ensemble = ensembleOf(samplerOf(project, 'cell', shape));
  expect(worstScore(ensemble, (a, b) => expected[6 * a + b])).toBeLessThan(4);
  expect(worstScore(ensemble, (a, b) => 1.1 * expected[6 * a + b])).toBeGreaterThan(4);
});

describe('merged cells have the law of the averages of their parts', () => {
  const project = site('linear', { model: 'exponential', minorLength: 150, azimuth: 30 });
  const shape = { nx: 12, ny: 6 };
  const parts = krigedMoments(
    fieldModelOf(project),
    createLattice(project.domain, { nx: 3, ny: 2 }, 'cell'),
  );
  const blocks = { columns: Uint32Array.of(0, 4, 5, 8, 12), rows: Uint32Array.of(0, 1, 3, 6) };

  it.each(SAMPLERS)('%s', (_, make) => {
    const sampler = make(project, 'cell', shape, blocks);
    const ensemble = ensembleOf(sampler);
    // The top middle cell of a uniform 3 x 2 grid is a quarter of one block and three quarters of the next.
    const middle = ensemble[9].map((value, k) => (value + 3 * ensemble[10][k]) / 4);
    const variance = (values) => values.reduce((sum, value) => sum + value ** 2, 0) / values.length;
    expect(sampler.mean[8]).toBeCloseTo(parts.mean[3], 6);
    expect((sampler.mean[9] + 3 * sampler.mean[10]) / 4).toBeCloseTo(parts.mean[4], 6);
    expect(Math.abs(variance(ensemble[8]) / parts.variance[3] - 1)).toBeLessThan(0.04);
    expect(Math.abs(variance(middle) / parts.variance[4] - 1)).toBeLessThan(0.04);
  });
});

it('honours an error-free borehole that lies on a cell centre', () => {
  const project = site(-4, { model: 'exponential' }, [
    ...boreholes,
    { name: 'On', x: 450, y: 250, log10T: -7 },
  ]);
  const simulation = simulateFields(fieldModelOf(project), SHAPE, 1);
  for (const index of [0, 1, 2])
    expect(simulation.realisation(index).values[24]).toBeCloseTo(-7, 5);
});

it('an unconditional field varies about the fitted trend, with the whole sill', () => {
  const project = site('constant', { model: 'exponential' }, boreholes.slice(0, 1));
  const model = fieldModelOf(project, true);
  expect(model.baseline({ x: 0, y: 0 })).toBeCloseTo(-3.2, 12);
  expect(predict(model.kriging, boreholes[0]).variance).toBe(1.5);
});

describe('the embedding', () => {
  it('is exact for WIPP on under seven times the domain, where plain padding needs 36', () => {
    const plan = planEmbedding(fieldModelOf(wipp), { nx: 64, ny: 64 }, 'cell');
    expect(plan.isExact).toBe(true);
    expect(plan.areaRatio).toBeLessThan(7);
  });

  it('does not grow for distant boreholes, and measures what they cost in accuracy', () => {
    const of = (list) =>
      samplerOf(site(-4, { model: 'exponential', length: 2000 }, list), 'cell', { nx: 100, ny: 60 })
        .exactness;
    const exactness = of([...boreholes, ...distant]);
    expect(exactness.torus).toEqual(of(boreholes).torus);
    expect(exactness.distantBoreholes).toBe(2);
    expect(exactness.distantVarianceError).toBeGreaterThan(0);
    expect(exactness.distantVarianceError).toBeLessThan(1e-4);
  });

  it('says when it is approximate, and by how much', () => {
    const { exactness, warnings } = simulateFields(
      fieldModelOf(site(-4, { model: 'gaussian', length: 20_000 }, [])),
      SHAPE,
      1,
    );
    expect(exactness.isExact).toBe(false);
    expect(exactness.errorBound).toBeGreaterThan(0);
    expect(describeWarning(warnings[0])).toContain(
      `off by more than ${exactness.errorBound.toPrecision(2)}`,
    );
  });
});
