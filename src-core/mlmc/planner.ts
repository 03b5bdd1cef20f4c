// Giles's (2008) adaptive loop, one round at a time: given the samples so far, how many should
// each level have next? It is a pure function, which is what makes a run repeatable and resumable.
import { bisect } from '../numerics/bisect';
import { roundUp } from '../numerics/kernels';
import type { Ladder, Rung } from '../run/planning/hierarchy';
import { rootMeanSquareError, type Estimate, type MeanEstimate } from './mean-estimate';
import { AGREEMENT, CLEAR, errorDecay, TAIL_CORRECTIONS } from './richardson';

export const LEAST_LEVELS = TAIL_CORRECTIONS + 1;

const PILOT = { least: 16, most: 256, cost: 80e6 };
/** The bias is itself an estimate, so it may use up only this share of the tolerance. */
const MOST_BIAS = 0.8;
/** Early variances are rough, so no round multiplies a level's samples by more than this. */
const MOST_GROWTH = 16;
/** More samples on the levels so far are worth this share of a finer level's cost, if they may spare it. */
const SHARPENING_SHARE = 0.5;
/** With fewer than the least, the intervals of the 5% and 95% quantiles are open, however narrow the distribution. */
const BASE = { least: 96, usual: 256, cost: 1.5e9 };
const ASSUMED_VARIANCE_DECAY = 2.5;

export interface Round {
  /** The number of samples that each level should have when the round ends. */
  readonly targets: readonly number[];
  /** The same for the whole run, as far as can be foreseen. */
  readonly forecast: readonly number[];
  /** Whether the tolerance looks out of reach on the levels that fit in memory. */
  readonly isOutOfReach: boolean;
}

function pilotSamples({ sample, batchSize }: Rung): number {
  return roundUp(Math.min(PILOT.most, Math.max(PILOT.least, PILOT.cost / sample)), batchSize);
}

export function fixedRound(targets: readonly number[]): Round {
  return { targets, forecast: targets, isOutOfReach: false };
}

export function pilotRound(ladder: Ladder): Round {
  const isPlain = ladder.length === 1;
  const leastPlain = roundUp(4 * PILOT.least, ladder[0].batchSize);
  const pilots = ladder.slice(0, LEAST_LEVELS).map(pilotSamples);
  return fixedRound(isPlain ? [Math.max(leastPlain, pilots[0])] : pilots);
}

export function meetsTolerance({ releases }: Estimate, tolerance: number): boolean {
  return releases.every(
    (release) =>
      rootMeanSquareError(release) <= tolerance && (release.bias ?? 0) <= MOST_BIAS * tolerance,
  );
}

/** The next round, or nothing if the run is over. `ladder` holds only the affordable levels. */
export function planRound(
  estimate: Estimate,
  ladder: Ladder,
  tolerance: number,
): Round | undefined {
  const counts = estimate.releases[0].levels.map(({ fine }) => fine.count);
  if (meetsTolerance(estimate, tolerance))
    return distributionRound(estimate, ladder, counts, tolerance);
  const depths = Array.from({ length: ladder.length - counts.length + 1 }, (_, extra) =>
    ladder.slice(0, counts.length + extra),
  );
  const plans = depths.map((rungs) => planDepth(estimate, rungs, counts, tolerance));
  const feasible = plans.filter((plan) => !plan.isOutOfReach);
  const { forecast, isOutOfReach } =
    feasible.length > 0
      ? feasible.reduce((a, b) => (b.cost < a.cost ? b : a))
      : plans[plans.length - 1];

  const isDeeper = forecast.length > counts.length;
  let wanted = forecast;
  if (isDeeper) {
    // A finer level is costly, and may seem needed only because the corrections are still noisy.
    const next = ladder[counts.length];
    const allowance = SHARPENING_SHARE * (next.setUp + pilotSamples(next) * next.sample);
    wanted = sharpened(
      estimate,
      ladder,
      neededAnyway(estimate, ladder, counts, tolerance),
      allowance,
    );
  } else if (isOutOfReach) {
    wanted = sharpened(estimate, ladder, forecast, costOf(counts, ladder));
  }
  const targets = counts.map((count, level) =>
    Math.max(count, roundUp(Math.min(wanted[level], MOST_GROWTH * count), ladder[level].batchSize)),
  );
  const isReady = counts.every((count, level) => 1.25 * count >= wanted[level]);
  if (isDeeper && isReady) targets.push(pilotSamples(ladder[counts.length]));
  const hasWork = targets.some((target, level) => target > (counts[level] ?? 0));
  return hasWork
    ? {
        targets,
        forecast: forecast.map((count, level) => Math.max(count, targets[level] ?? 0)),
        isOutOfReach,
      }
    : undefined;
}

function costOf(counts: readonly number[], ladder: Ladder): number {
  return counts.reduce((sum, count, level) => sum + count * ladder[level].sample, 0);
}

/** The samples that the levels so far would need however many more are added. */
function neededAnyway(
  { releases }: Estimate,
  ladder: Ladder,
  counts: readonly number[],
  tolerance: number,
): number[] {
  return releases.reduce(
    (wanted, release) => {
      // Where the tolerance is out of reach, no plan goes far below the bias of the last level.
      const error = Math.max(tolerance, foresee(release, ladder).bias);
      return allocate(release.variances, ladder, wanted, error ** 2);
    },
    [...counts],
  );
}

/** With the further samples that should establish each release's tail, where they cost no more than `allowance`. */
function sharpened(
  { releases }: Estimate,
  ladder: Ladder,
  counts: number[],
  allowance: number,
): number[] {
  return releases
    .filter(({ extrapolation }) => extrapolation === 0)
    .reduce((wanted, release) => {
      const sharp = wanted.map((count, level) => Math.max(count, countToSettle(release, level)));
      return costOf(sharp, ladder) - costOf(wanted, ladder) <= allowance ? sharp : wanted;
    }, counts);
}

/** Enough for a correction to stand clear of its noise, with some to spare, if the tail needs it to. */
function countToSettle({ levels }: MeanEstimate, level: number): number {
  const { correction } = levels[level];
  const isNeeded = level >= levels.length - TAIL_CORRECTIONS && level < levels.length - 1;
  if (!isNeeded || !correction?.variance) return 0;
  return (2 * CLEAR ** 2 * correction.variance) / correction.mean ** 2;
}

/**
 * Antithetic pairs can pin the mean down with too few samples to show the distribution. So the base
 * level is given enough realisations to meet the tolerance even if they were independent.
 */
function distributionRound(
  { base, releases }: Estimate,
  ladder: Ladder,
  counts: readonly number[],
  tolerance: number,
): Round | undefined {
  const spread = Math.max(...releases.map(({ levels }) => levels[base].spread));
  const affordable = Math.min(BASE.usual, BASE.cost / ladder[base].sample);
  const least = ladder.length > 1 ? Math.max(BASE.least, affordable) : 0;
  const wanted = roundUp(Math.max(least, spread / tolerance ** 2 / 2), ladder[base].batchSize);
  return wanted > counts[base] ? fixedRound(counts.with(base, wanted)) : undefined;
}

interface DepthPlan {
  readonly forecast: number[];
  readonly cost: number;
  readonly isOutOfReach: boolean;
}

/** The samples that every release needs, and their cost, if the run ends on the last of `rungs`. */
function planDepth(
  { releases }: Estimate,
  rungs: Ladder,
  counts: readonly number[],
  tolerance: number,
): DepthPlan {
  let forecast = rungs.map((rung, level) => counts[level] ?? pilotSamples(rung));
  let isOutOfReach = false;
  for (const release of releases) {
    const { bias, variances } = foresee(release, rungs);
    const isTooBiased = bias > MOST_BIAS * tolerance;
    // Beyond reach, sampling error far below the bias would be work for nothing.
    const budget = isTooBiased ? bias ** 2 * (1 / MOST_BIAS ** 2 - 1) : tolerance ** 2 - bias ** 2;
    forecast = allocate(variances, rungs, forecast, budget);
    isOutOfReach ||= isTooBiased;
  }
  const cost = rungs.reduce(
    (sum, rung, level) =>
      sum + forecast[level] * rung.sample + (level < counts.length ? 0 : rung.setUp),
    0,
  );
  return { forecast, cost, isOutOfReach };
}

/** A release's bias and variances, carried on to levels that have no samples yet. */
function foresee(release: MeanEstimate, rungs: Ladder): { bias: number; variances: number[] } {
  const variances = [...release.variances];
  let bias = release.bias ?? 0;
  const [before, last] = release.levels.slice(-2).map(({ correction }) => correction?.mean ?? 0);
  // Where corrections have begun to fall steadily, one more level should let the tail be added.
  const isSettling = release.extrapolation === 0 && before / last > 1.4 && before / last < 3;
  if (isSettling && rungs.length > variances.length) bias *= AGREEMENT;
  for (let level = variances.length; level < rungs.length; level++) {
    bias *= errorDecay(rungs[level - 1].unresolvedVariance, rungs[level].unresolvedVariance);
    variances.push(variances[level - 1] / ASSUMED_VARIANCE_DECAY);
  }
  return { bias, variances };
}

/**
 * The cheapest counts, none below `least`, with sum(V / N) within `budget`:
 * N = max(least, m sqrt(V / C)), for the smallest m that will do.
 */
function allocate(
  variances: readonly number[],
  rungs: Ladder,
  least: readonly number[],
  budget: number,
): number[] {
  const countsFor = (logMultiplier: number): number[] =>
    variances.map((variance, level) =>
      Math.max(least[level], Math.exp(logMultiplier) * Math.sqrt(variance / rungs[level].sample)),
    );
  const isEnough = (logMultiplier: number): boolean =>
    countsFor(logMultiplier).reduce((sum, count, level) => sum + variances[level] / count, 0) <=
    budget;
  return countsFor(bisect(isEnough, -100, 100)).map(Math.ceil);
}
