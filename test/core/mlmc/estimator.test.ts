// The estimator on a synthetic problem whose answer is known: on level l, with h = 2^-l,
//   Q = 3 + 0.3 a + 0.05 (a^2 - 1) + bias(h) + 0.08 h^0.75 b_l
// for standard normals a and b_l. Twins negate a and share b_l.
import { describe, expect, it } from 'vitest';
import {
  estimateDistribution,
  probabilityAt,
  quantileOf,
} from '../../../src-core/mlmc/distribution';
import { estimateMeans, rootMeanSquareError } from '../../../src-core/mlmc/mean-estimate';
import { meetsTolerance, pilotRound, planRound } from '../../../src-core/mlmc/planner';
import { Z_95 } from '../../../src-core/numerics/normal';
import { normals } from '../../support/normals';

const limit = (a) => 3 + 0.3 * a + 0.05 * (a * a - 1);
const SEEDS = Array.from({ length: 100 }, (_, seed) => seed);
const hierarchyOf = (length) =>
  Array.from({ length }, (_, level) => ({
    sample: 1e5 * 5 ** level,
    setUp: 0,
    biasFloor: 0,
    batchSize: 2,
    errorScale: 2 ** -level,
  }));

function draw(seed, level, count, bias, noise) {
  const [a, ...b] = [0, 1, 2].map((part) => normals(count, seed, level, 0, part));
  const on = (l) =>
    new Float64Array(2 * count).map(
      (_, k) =>
        limit((k % 2 ? -1 : 1) * a[k >> 1]) + bias(2 ** -l) + noise(l) * b[level - l][k >> 1],
    );
  return {
    twins: 2,
    count,
    fine: on(level),
    coarse: level > 0 ? on(level - 1) : new Float64Array(),
  };
}

function run(seed, tolerance, bias, { depth = 9, noise = (l) => 0.08 * 2 ** (-0.75 * l) } = {}) {
  const hierarchy = hierarchyOf(depth);
  for (let round = pilotRound(hierarchy); ;) {
    const levels = round.targets.map((count, level) => draw(seed, level, count, bias, noise));
    const [estimate] = estimateMeans([(values) => values], levels, hierarchy);
    round = planRound([estimate], hierarchy, tolerance);
    if (!round) return { estimate, levels, mean: estimate.mean };
  }
}

describe.each([
  ['falls steadily', (h) => 0.2 * h],
  ['passes through zero on the first levels', (h) => 0.2 * h - 0.533 * h * h],
  ['alternates in sign', (h) => 0.1 * h * Math.cos(Math.PI * Math.log2(h))],
  ['is absent', () => 0],
])('when the bias %s', (_name, bias) => {
  const runs = SEEDS.map((seed) => run(seed, 0.005, bias));
  const distributions = runs.map(({ estimate }) => estimateDistribution(estimate));

  it('the true root mean square error is within the tolerance', () => {
    const squares = runs.reduce((sum, { mean }) => sum + (mean - 3) ** 2, 0);
    expect(runs.every(({ estimate }) => meetsTolerance([estimate], 0.005))).toBe(true);
    // 100 runs measure it to 7%.
    expect(Math.sqrt(squares / runs.length)).toBeLessThan(0.005 * 1.14);
  });

  it.each([
    [0.025, -Z_95],
    [0.5, 0],
    [0.975, Z_95],
  ])('intervals cover the %f quantile, and are narrow', (share, z) => {
    const quantiles = distributions.map((distribution) => quantileOf(distribution, share));
    const chances = distributions.map((distribution) => probabilityAt(distribution, limit(z)));
    const covering = (intervals, truth) =>
      intervals.filter(({ low, high }) => low <= truth && truth <= high).length;
    expect(covering(quantiles, limit(z))).toBeGreaterThanOrEqual(90);
    expect(covering(chances, share)).toBeGreaterThanOrEqual(90);
    expect(
      quantiles.reduce((sum, { low, high }) => sum + high - low, 0) / runs.length,
    ).toBeLessThan(0.15);
  });

  it('the distribution function rises from 0 to 1 inside its band', () => {
    for (const { probability, low, high } of distributions) {
      expect(
        probability.every((p, k) => p >= (probability[k - 1] ?? 0) && low[k] <= p && p <= high[k]),
      ).toBe(true);
      expect([probability[0], probability.at(-1)]).toEqual([
        expect.closeTo(0, 2),
        expect.closeTo(1, 2),
      ]);
    }
  });
});

it('starts from a finer level when the coarsest is mostly noise', () => {
  const noise = (level) => (level === 0 ? 1 : 0.02 * 2 ** -level);
  const { estimate, levels, mean } = run(1, 0.002, () => 0, { noise });
  expect(estimate.base).toBeGreaterThan(0);
  expect(levels[0].count).toBe(pilotRound(hierarchyOf(9)).targets[0]);
  expect(Math.abs(mean - 3)).toBeLessThan(0.006);
});

it('mostly sharpens noisy corrections rather than adding a level', () => {
  const noise = (level) => 0.12 * 2 ** (-0.75 * level);
  const depths = SEEDS.map((seed) => run(seed, 0.005, (h) => 0.06 * h, { noise }).levels.length);
  expect(depths.filter((depth) => depth > 4).length).toBeLessThan(SEEDS.length / 2);
});

it('stops with an honest error when the levels run out', () => {
  const { estimate, mean } = run(1, 1e-4, (h) => 0.2 * h, { depth: 4 });
  expect(meetsTolerance([estimate], 1e-4)).toBe(false);
  expect(Math.abs(mean - 3)).toBeLessThan(2 * rootMeanSquareError(estimate));
});
