import { range } from 'd3-array';
import { expect, it } from 'vitest';
import { extrapolate } from '../../../src-core/mlmc/richardson';

const HALVING = [8, 4, 2, 1];

function judge(means, unresolved = HALVING, error = 0) {
  const corrections = means.map((mean) => ({ mean, variance: error ** 2, count: 1, kurtosis: 3 }));
  const { weights, bias } = extrapolate(corrections, unresolved);
  return { bias, added: weights.reduce((sum, weight, k) => sum + weight * means[k], 0) };
}

it('adds a first-order remainder, and counts a quarter of it as bias', () => {
  expect(judge([-0.04, -0.02, -0.01])).toEqual({
    added: expect.closeTo(-0.01, 12),
    bias: expect.closeTo(0.0025, 12),
  });
});

it('follows the slower decay of a rough field', () => {
  const unresolved = [1, 0.8, 0.64, 0.512];
  expect(judge([0.2, 0.16, 0.128], unresolved).added).toBeCloseTo(0.512, 12);
});

it('is not fooled by a last correction of zero', () => {
  const { added, bias } = judge([-0.12, -0.02, 0]);
  expect(added).toBe(0);
  expect(bias).toBeGreaterThan(0.01);
});

it('does not extrapolate corrections that change sign, or that are only noise', () => {
  expect(judge([0.04, 0.02, -0.01]).added).toBe(0);
  expect(judge([0.004, 0.002, 0.001], HALVING, 0.003).added).toBe(0);
});

it('puts no bias below the floor, unless it extrapolates', () => {
  const biasOf = (means) =>
    extrapolate(
      means.map((mean) => ({ mean, variance: 0, count: 1 })),
      HALVING,
      0.008,
    ).bias;
  expect([biasOf([0.002, 0, -0.001]), biasOf([0.016, 0.008, 0.004])]).toEqual([
    0.008,
    expect.closeTo(0.001, 12),
  ]);
});

it('covers the true error for any mix of first- and second-order terms, wherever they cancel', () => {
  for (const angle of range(0, Math.PI, 1e-4)) {
    const errorAt = (h) => Math.cos(angle) * h + Math.sin(angle) * h * h;
    const { added, bias } = judge([4, 2, 1].map((h) => errorAt(h) - errorAt(2 * h)));
    expect(Math.abs(errorAt(1) + added)).toBeLessThan(bias);
  }
});
