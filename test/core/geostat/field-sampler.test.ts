import { describe, expect, it } from 'vitest';
import { distance } from '../../../src-core/geometry/polygon';
import { planEmbedding } from '../../../src-core/geostat/embedding-search';
import { createFieldModel } from '../../../src-core/geostat/field-model';
import { FieldSampler } from '../../../src-core/geostat/field-sampler';
import { createLattice, latticePoint } from '../../../src-core/geostat/lattice';
import { simulateFields } from '../../../src-core/geostat/simulate';
import { dot } from '../../../src-core/numerics/dense';
import { strip, wipp } from '../../support/projects';

const SHAPE = { nx: 10, ny: 6 };
const COUNT = 20_000;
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

function samplerOf(project, support = 'point', shape = SHAPE) {
  const model = createFieldModel(project);
  return new FieldSampler(
    model,
    createLattice(project.domain, shape, support),
    planEmbedding(model, shape, support),
  );
}

/** One array of errors for each cell. */
function ensembleOf(sampler, cells = [...sampler.mean.keys()]) {
  const ensemble = cells.map(() => new Float64Array(COUNT));
  for (let draw = 0; draw < COUNT / 2; draw++) {
    sampler.draw({ seed: 5, stream: 0 }, draw);
    cells.forEach((cell, k) =>
      ensemble[k].set(sampler.errors.subarray(2 * cell, 2 * cell + 2), 2 * draw),
    );
  }
  return ensemble;
}

/** The kriging formula for the covariance of two points' errors. */
function krigingCovariance({ kriging, covariance }, points) {
  const count = kriging.measurements.length;
  const bases = points.map((point) =>
    Float64Array.from(kriging.coefficients, (_, k) =>
      k < count
        ? covariance.at(point.x - kriging.measurements[k].x, point.y - kriging.measurements[k].y)
        : kriging.trendTerm(k - count, point),
    ),
  );
  const weights = bases.map((basis) => basis.slice());
  weights.forEach((values) => kriging.solve(values));
  return (a, b) =>
    covariance.at(points[a].x - points[b].x, points[a].y - points[b].y) +
    (a === b ? covariance.nugget : 0) -
    dot(bases[a], weights[b]);
}

/** The largest miss of a mean or a covariance, in standard errors. */
function worstScore(ensemble, expected) {
  let worst = 0;
  ensemble.forEach((errors, a) => {
    worst = Math.max(
      worst,
      Math.abs(errors.reduce((x, y) => x + y)) / Math.sqrt(COUNT * expected(a, a)),
    );
    for (let b = 0; b <= a; b++) {
      const deviation = Math.sqrt((expected(a, a) * expected(b, b) + expected(a, b) ** 2) / COUNT);
      worst = Math.max(
        worst,
        Math.abs(dot(errors, ensemble[b]) / COUNT - expected(a, b)) / deviation,
      );
    }
  });
  return worst;
}

describe('an ensemble has the mean and covariance of kriging, and not a covariance 10% off', () => {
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
    const sampler = samplerOf(project);
    const model = createFieldModel(project);
    const points = Array.from(sampler.mean, (_, cell) => latticePoint(sampler.lattice, cell));
    points.forEach((point, cell) =>
      expect(sampler.mean[cell]).toBeCloseTo(model.kriging.predict(point).mean, 8),
    );

    const ensemble = ensembleOf(sampler);
    const expected = krigingCovariance(model, points);
    expect(sampler.exactness.isExact).toBe(true);
    expect(worstScore(ensemble, expected)).toBeLessThan(LIMIT);
    for (const factor of [0.9, 1.1]) {
      expect(worstScore(ensemble, (a, b) => factor * expected(a, b))).toBeGreaterThan(LIMIT);
    }
  });
});

it('has the covariance of kriging beside boreholes that have windows, and beside those that do not', () => {
  const central = [
    { name: 'E', x: 412, y: 293, log10T: -3.2 },
    { name: 'F', x: 419, y: 296, log10T: -3.3 },
  ];
  const project = site('linear', { model: 'exponential', length: 2000 }, [
    ...boreholes,
    ...central,
  ]);
  const [model, shape] = [createFieldModel(project), { nx: 50, ny: 30 }];
  const lattice = createLattice(project.domain, shape, 'point');
  const sampler = new FieldSampler(model, lattice, {
    ...planEmbedding(model, shape, 'point'),
    windowsFrom: 1,
  });
  expect(sampler.exactness).toMatchObject({ isExact: true, windowedBoreholes: 3 });

  const isBeside = (cell) =>
    project.boreholes.some((borehole) => distance(borehole, latticePoint(lattice, cell)) < 30);
  const cells = [...sampler.mean.keys()].filter((cell) => isBeside(cell) || cell % 97 === 0);
  const ensemble = ensembleOf(sampler, cells);
  const expected = krigingCovariance(
    model,
    cells.map((cell) => latticePoint(lattice, cell)),
  );
  expect(worstScore(ensemble, expected)).toBeLessThan(LIMIT);
  expect(worstScore(ensemble, (a, b) => 1.1 * expected(a, b))).toBeGreaterThan(LIMIT);
});

it('cell averages have the covariance of kriged points averaged over the cells, less the nugget', () => {
  const project = site('constant', { model: 'exponential', nugget: 0.5 });
  const shape = { nx: 3, ny: 2 };
  const fine = createLattice(project.domain, { nx: 48, ny: 32 }, 'point');
  const points = Array.from({ length: 48 * 32 }, (_, k) => latticePoint(fine, k));
  const pointwise = krigingCovariance(createFieldModel(project), points);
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

it('honours an error-free borehole that lies on a cell centre', () => {
  const project = site(-4, { model: 'exponential' }, [
    ...boreholes,
    { name: 'On', x: 450, y: 250, log10T: -7 },
  ]);
  const simulation = simulateFields(project, SHAPE, 1);
  for (const index of [0, 1, 2])
    expect(simulation.realisation(index).values[24]).toBeCloseTo(-7, 5);
});

it('an unconditional field varies about the fitted trend, with the whole sill', () => {
  const project = site('constant', { model: 'exponential' }, boreholes.slice(0, 1));
  const model = createFieldModel(project, true);
  expect(model.baseline({ x: 0, y: 0 })).toBeCloseTo(-3.2, 12);
  expect(model.kriging.predict(boreholes[0]).variance).toBe(1.5);
});

describe('the embedding', () => {
  it('is exact for WIPP on under seven times the domain, where plain padding needs 36', () => {
    const plan = planEmbedding(createFieldModel(wipp), { nx: 64, ny: 64 }, 'cell');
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
      site(-4, { model: 'gaussian', length: 20_000 }, []),
      SHAPE,
      1,
    );
    expect(exactness.isExact).toBe(false);
    expect(exactness.errorBound).toBeGreaterThan(0);
    expect(warnings[0]).toContain(`off by more than ${exactness.errorBound.toPrecision(2)}`);
  });
});
