// Each method beside its paper. The points differ from the papers', so each allows what its paper's own scatter does.
import { deviation, max, mean, range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import * as problems from '../../../bench/published-surfaces';
import { wendland } from '../../../src-core/geostat/covariance/radial-functions';
import { LOG_WEIGHTS } from '../../../src-core/surfaces/methods/shepard';

function expectWithinFactor(ours, theirs, factor) {
  expect(ours).toBeLessThan(theirs * factor);
  expect(ours).toBeGreaterThan(theirs / factor);
}

/** A published figure is one draw from its paper's points or noise, so it should lie among our draws. */
function expectAmong(published, errorOf, draws) {
  const errors = range(1, draws + 1).map(errorOf);
  expect(Math.abs(published - mean(errors))).toBeLessThan(2.5 * deviation(errors));
  // A method that failed now and then would have a scatter wide enough to hold anything.
  expect(max(errors)).toBeLessThan(2 * published);
}

describe('Grzhibovskis and others', () => {
  it("match on Franke's function through 1,000 points, in less room and fewer steps", () => {
    const { delta, largest, gradient, percentStored, steps } = problems.fastSpline(1000);
    expectWithinFactor(delta, 3.4e-6, 4);
    expectWithinFactor(largest, 5.32e-3, 4);
    expectWithinFactor(gradient, 8.897e-5, 4);
    expect(percentStored).toBeLessThan(33.8);
    expect(steps).toBeLessThan(25);
  });
});

describe('Yoon', () => {
  it('is bettered in example 6.1, on each of 20 sets of points', () => {
    expect(max(range(1, 21), (seed) => problems.shiftedExact(seed)[0])).toBeLessThan(0.0397);
  });

  it('is matched in example 6.2, over 20 sets of points', () => {
    expectAmong(0.101, (seed) => problems.shiftedNoisy(seed)[0], 20);
  });
});

describe('Schaback', () => {
  it('has our Wendland function and its slope', () => {
    const { value, slope } = wendland(3, 1);
    for (const r of [0, 0.2, 0.55, 0.9]) {
      expect(value(r * r)).toBeCloseTo((1 - r) ** 8 * (32 * r ** 3 + 25 * r ** 2 + 8 * r + 1), 10);
      expect(-slope(r * r)).toBeCloseTo(22 * (1 - r) ** 7 * (16 * r ** 2 + 7 * r + 1), 9);
    }
  });
});

describe('Cavoretto and De Rossi', () => {
  it.each([
    ['global', 'power', 2, 3.6498e-2],
    ['global', 'gamma', 3.1, 2.8308e-3],
    ['global', 'delta', 5.5, 1.7977e-3],
    ['local', 'power', 2, 5.551e-7],
  ])('are matched by the %s method with a %s weight', (kind, weight, parameter, published) => {
    const ours = problems.shepard(kind, problems.ON_SPHERE.f1, LOG_WEIGHTS[weight](parameter));
    expect(Math.abs(ours / published - 1)).toBeLessThan(0.2);
  });
});

describe('De Rossi', () => {
  it.each([
    [-1, 3.4759e-4],
    [0, 2.5466e-4],
    [1, 1.0109e-4],
    [2, 2.3277e-5],
  ])('is matched or bettered with harmonics of degree %i', (degree, published) => {
    const ours = problems.localHybrid(1000, degree);
    expect(ours).toBeLessThan(published);
    expect(ours).toBeGreaterThan(published / 3);
  });
});

describe('Zhou', () => {
  it.each(problems.ZHOU_CASES)(
    'is matched with $count values and a noise of $noise, over 12 turns of the points',
    (problem) => expectAmong(problem.published, (seed) => problems.regularised(problem, seed), 12),
  );
});
