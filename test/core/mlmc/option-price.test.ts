// The estimator on a problem with no groundwater in it: Giles's (2008) share price, which follows
// dS = r S dt + sigma S dW from S = 1 for a year, by Milstein's scheme with 2^level steps.
import { mean, range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { DensityEstimator } from '../../../src-core/mlmc/density';
import { estimateDistribution, quantileOf } from '../../../src-core/mlmc/distribution';
import { estimateMeans } from '../../../src-core/mlmc/mean-estimate';
import { meetsTolerance, pilotRound, planRound } from '../../../src-core/mlmc/planner';
import { normalDensity, upperQuantile, upperTail } from '../../../src-core/numerics/normal';
import { drawNormals } from '../../../src-core/numerics/random';

const [RATE, VOLATILITY] = [0.05, 0.2];
const HIERARCHY = range(10).map((level) => ({
  sample: 1e5 * 2 ** level,
  realisation: 1e5 * 2 ** level,
  setUp: 0,
  batchSize: 16,
  errorScale: 2 ** -level,
  biasFloor: 0,
}));

function finalPrice(increments) {
  const dt = 1 / increments.length;
  const growth = (dW) => 1 + RATE * dt + VOLATILITY * dW + (VOLATILITY ** 2 / 2) * (dW * dW - dt);
  return increments.reduce((price, dW) => price * growth(dW), 1);
}

/** Final prices on one level, and from the same Brownian paths with steps twice as long. */
function simulate(seed, level, count) {
  const steps = 2 ** level;
  const noise = drawNormals(count * steps, { seed, stream: level }, 0).map((z) => z / steps ** 0.5);
  const paths = range(count).map((k) => noise.subarray(k * steps, (k + 1) * steps));
  const paired = (path) => range(steps / 2).map((k) => path[2 * k] + path[2 * k + 1]);
  return {
    fine: paths.map(finalPrice),
    coarse: level > 0 ? paths.map(paired).map(finalPrice) : [],
  };
}

const quantityOf =
  (payoff) =>
  ({ fine, coarse }) => ({
    twins: 1,
    fine: Float64Array.from(fine, payoff),
    coarse: Float64Array.from(coarse, payoff),
  });

function run(payoffs, tolerance, seed) {
  for (let round = pilotRound(HIERARCHY); ;) {
    const samples = round.targets.map((count, level) => simulate(seed, level, count));
    const estimates = estimateMeans(payoffs.map(quantityOf), samples, HIERARCHY);
    round = planRound(estimates, HIERARCHY, tolerance);
    if (!round) return estimates;
  }
}

// Black and Scholes's (1973) formulas, for a strike of 1, in percent of the starting price.
const below = (z) => upperTail(-z);
const d2 = RATE / VOLATILITY - VOLATILITY / 2;
const CALL = {
  payoff: (price) => 100 * Math.exp(-RATE) * Math.max(0, price - 1),
  exact: 100 * (below(d2 + VOLATILITY) - Math.exp(-RATE) * below(d2)),
  tolerance: 0.2,
};
const RISE = { payoff: (price) => Number(price > 1), exact: below(d2), tolerance: 0.01 };

describe.each([
  ['the price of a call option', CALL],
  ['an indicator: that the price rises', RISE],
])('%s', (_, { payoff, exact, tolerance }) => {
  it('is estimated to the tolerance, over 40 seeds', () => {
    const estimates = range(40).map((seed) => run([payoff], tolerance, seed)[0]);
    expect(meetsTolerance(estimates, tolerance)).toBe(true);
    // Forty runs measure a root mean square to 11%.
    const rmse = Math.sqrt(mean(estimates, (estimate) => (estimate.mean - exact) ** 2));
    expect(rmse).toBeLessThan(1.22 * tolerance);
  });
});

it("the price's distribution and density are lognormal", () => {
  const [, estimate] = run([RISE.payoff, Math.log], 0.004, 1);
  const centre = RATE - VOLATILITY ** 2 / 2;
  const distribution = estimateDistribution(estimate);
  for (const share of [0.05, 0.5, 0.95]) {
    const { estimate: found, low, high } = quantileOf(distribution, share);
    // The interval spans at least 3.9 standard errors.
    expect(Math.abs(found - centre + VOLATILITY * upperQuantile(share))).toBeLessThan(high - low);
    expect(high - low).toBeLessThan(0.05);
  }
  const { points, values } = new DensityEstimator(estimate).estimate();
  const errors = values.map(
    (value, k) => value - normalDensity((points[k] - centre) / VOLATILITY) / VOLATILITY,
  );
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.15);
});
