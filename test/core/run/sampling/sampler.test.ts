import { describe, expect, it } from 'vitest';
import { SECONDS_PER_YEAR } from '../../../../src-core/base/units';
import { cellVariance } from '../../../../src-core/geostat/covariance/cell-average';
import { Covariance } from '../../../../src-core/geostat/covariance/covariance';
import { pickCentres } from '../../../../src-core/grid/nesting';
import { levelStatistics, standardError } from '../../../../src-core/mlmc/statistics';
import { estimateMaps } from '../../../../src-core/run/findings/maps';
import { createJob, uniformJob } from '../../../../src-core/run/job/create-job';
import { mapLevel } from '../../../../src-core/run/sampling/map-sums';
import { logTravelTime } from '../../../../src-core/run/sampling/quantities';
import { Sampler } from '../../../../src-core/run/sampling/sampler';
import { head, noflow, strip, wipp } from '../../../support/projects';

describe.each([
  ['graded', [8000, 3000, 600]],
  ['uniform', [8000, 3000, 600]],
  ['paper', [8000, 2000, 400]],
])('on WIPP, in the %s scheme', (scheme, counts) => {
  const job = createJob(wipp, { scheme });
  const sampler = new Sampler(job);
  const levels = counts.map((count, level) =>
    levelStatistics(logTravelTime(job, 0)(sampler.sample({ level, first: 0, count }))),
  );
  const gap = (a, b) => Math.abs(a.mean - b.mean) / Math.hypot(standardError(a), standardError(b));

  it.each([1, 2])("level %i's coarse mean is the level before's fine mean", (level) => {
    expect(gap(levels[level].coarse, levels[level - 1].fine)).toBeLessThan(3);
  });

  it("level 1's fine mean is not", () => {
    expect(gap(levels[1].fine, levels[0].fine)).toBeGreaterThan(3);
  });

  it('antithetic pairs cut the variance of a sample to under a third', () => {
    expect(levels[2].fine.variance).toBeLessThan(levels[2].realisationVariance / 3);
  });
});

it("gives each of the paper's two grids the values at its own centres", () => {
  const [fine, coarse] = [new Float64Array(8), new Float64Array(2)];
  // Each of the 7 x 3 points holds 10 x + y, in fine cells from the grid's corner.
  const points = new Float64Array(21).map(
    (_, k) => 5 * (1 + (k % 7)) + (1 + Math.floor(k / 7)) / 2,
  );
  pickCentres(points, { nx: 4, ny: 2 }, fine, coarse);
  expect([...coarse]).toEqual([11, 31]);
  expect([...fine.subarray(3, 5)]).toEqual([35.5, 6.5]);
});

it.each([true, false])('a sample does not depend on its batch (antithetic: %s)', (antithetic) => {
  const job = createJob(strip(), { antithetic });
  const whole = new Sampler(job).sample({ level: 1, first: 0, count: 9 });
  const other = new Sampler(job);
  const parts = [
    [5, 4],
    [0, 3],
    [3, 2],
  ].map(([first, count]) => other.sample({ level: 1, first, count }));
  for (const key of ['fine', 'coarse', 'ends']) {
    expect([1, 2, 0].flatMap((part) => [...parts[part][key]])).toEqual([...whole[key]]);
  }
  expect(new Set(whole.fine).size).toBe(whole.fine.length);
});

it("in an earlier scheme's job, gives a release in the well's own cell the time of radial flow", () => {
  const project = strip({ wells: [{ name: 'P', x: 252, y: 310, rate: -0.05 }] });
  const { fine } = new Sampler({ ...uniformJob(project), hasPointWells: false }).sample({
    level: 0,
    first: 0,
    count: 2,
  });
  expect(fine[0]).toBeCloseTo(Math.log10((Math.PI * 4 * 2) / 0.05 / SECONDS_PER_YEAR), 9);
});

it.each([
  [{ releases: [{ name: 'Edge', x: 900, y: 300 }] }, /"Edge" lies on the site boundary/],
  [{ wells: [{ name: 'P', x: 250, y: 310, rate: -1 }] }, /at the pumping well "P"/],
])('refuses a release whose travel time can be zero (%#)', (changes, message) => {
  expect(() => createJob(strip(changes))).toThrow(message);
});

describe('running maps', () => {
  const mapsOf = (project, count, scheme = 'uniform') => {
    const job = createJob(project, { scheme });
    const sampler = new Sampler(job);
    const levels = [0, 1].map((finer) =>
      sampler.sample({ level: mapLevel(job) + finer, first: 0, count: count >> (3 * finer) }),
    );
    return estimateMaps({ job, levels: levels.map((samples) => ({ samples })) });
  };

  it('give the mean and the variance of a cell', () => {
    const project = strip();
    const { log10TMean, log10TVariance, realisations } = mapsOf(project, 800);
    const { nx, ny, values } = log10TVariance;
    const expected = cellVariance(new Covariance(project.field.covariance), 1000 / nx, 600 / ny);
    expect(realisations).toBe(1800);
    expect(log10TMean.values.every((value) => Math.abs(value + 4) < 1e-12)).toBe(true);
    expect(values.reduce((a, b) => a + b) / values.length / expected).toBeCloseTo(1, 1);
  });

  it('are the same from graded grids as from uniform ones', () => {
    const [graded, uniform] = ['graded', 'uniform'].map((scheme) => mapsOf(wipp, 640, scheme));
    const at = ({ nx, ny, values }, u, v) => values[Math.floor(v * ny) * nx + Math.floor(u * nx)];
    expect([graded.isKriged, uniform.isKriged]).toEqual([true, false]);
    for (const [u, v] of [
      [0.2, 0.8],
      [0.5, 0.45],
      [0.75, 0.2],
    ]) {
      expect(Math.abs(at(graded.log10TMean, u, v) - at(uniform.log10TMean, u, v))).toBeLessThan(
        0.15,
      );
      expect(Math.abs(at(graded.headMean, u, v) - at(uniform.headMean, u, v))).toBeLessThan(1);
      // The graded grid's outer cells blur the heads, and at the first place take a quarter off their variance.
      for (const [key, limit] of [
        ['log10TVariance', 0.3],
        ['headVariance', 0.45],
      ] as const)
        expect(Math.abs(Math.log(at(graded[key], u, v) / at(uniform[key], u, v)))).toBeLessThan(
          limit,
        );
    }
  });

  it('show one straight path and no doubt in the heads, in uniform rock', () => {
    const maps = mapsOf(
      strip({ field: { mean: -4, covariance: { model: 'exponential', variance: 0, length: 1 } } }),
      16,
    );
    const { nx, values } = maps.pathProbability[0];
    // Cells of 12.5 m from (100, 100): the path runs along row 16, from column 12.
    values.forEach((value, k) =>
      expect(value).toBe(Math.floor(k / nx) === 16 && k % nx >= 12 ? 1 : 0),
    );
    expect(maps.headMean.values[0]).toBeCloseTo(20 - 5 / maps.headMean.nx, 9);
    expect(Math.max(...maps.headVariance.values)).toBeLessThan(1e-10);
  });
});

it("gives the same samples in an earlier job's memory as in its own", () => {
  const request = { level: 1, first: 0, count: 4 };
  const river = {
    name: 'R',
    line: [
      [100, 500],
      [900, 450],
    ],
    stage: 14,
    conductance: 1e-5,
  };
  const sides = { west: head(30), east: head(10), south: noflow, north: head(12) };
  let earlier;
  for (const changes of [
    {},
    { boundaries: sides, recharge: 1e-9 },
    {},
    { rivers: [river] },
    {
      rivers: [
        {
          ...river,
          line: [
            [100, 100],
            [900, 250],
          ],
        },
      ],
    },
  ]) {
    const job = uniformJob(strip(changes));
    const sampler = new Sampler(job, earlier);
    expect(sampler.sample(request)).toEqual(new Sampler(job).sample(request));
    earlier = sampler;
  }
  const { network } = earlier.flow(1).solver;
  expect(new Sampler(earlier.job, earlier).flow(1).solver.network).toBe(network);
});

it('frees a fine level once a job has gone without it', () => {
  const job = createJob(wipp);
  const deep = new Sampler(job);
  deep.sample({ level: 4, first: 0, count: 1 });
  const next = new Sampler(job, deep);
  expect(next.inputs.fields[4]).toBe(deep.inputs.fields[4]);
  next.sample({ level: 1, first: 0, count: 1 });
  expect(new Sampler(job, next).inputs.fields[4]).toBeUndefined();
});
