// Giles's (2008) adaptive loop, one round at a time: given the samples so far, how many should
// each level have next? It is a pure function, which is what makes a run repeatable and resumable.
import { bisect } from '../numerics/bisect';
import { roundUp } from '../numerics/kernels';
import type { Ladder, Rung } from './ladder';
import { rootMeanSquareError, type Estimate, type MeanEstimate } from './mean-estimate';
import { AGREEMENT, errorDecay, TAIL_CORRECTIONS } from './tail';

export const LEAST_LEVELS = TAIL_CORRECTIONS + 1;

const PILOT = { least: 16, most: 256, cost: 80e6 };
/** The bias is itself an estimate, so it may use up only this share of the tolerance. */
const MOST_BIAS = 0.8;
/** Early variances are rough, so no round multiplies a level's samples by more than this. */
const MOST_GROWTH = 16;
/** A finer level is added only once the others have about this share of their samples. */
const SHARE_BEFORE_REFINING = 0.3;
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

  // Until the finest level has samples the forecast is loose, so only part of it is committed to.
  const levelsInView = forecast.length - counts.length;
  const share = levelsInView > 0 ? SHARE_BEFORE_REFINING ** levelsInView : 1;
  const targets = counts.map((count, level) => {
    const wanted = Math.min(share * forecast[level], MOST_GROWTH * count);
    return Math.max(count, roundUp(wanted, ladder[level].batchSize));
  });
  const isReady = counts.every((count, level) => 2 * count >= targets[level]);
  if (levelsInView > 0 && isReady) targets.push(pilotSamples(ladder[counts.length]));
  const hasWork = targets.some((target, level) => target > (counts[level] ?? 0));
  return hasWork ? { targets, forecast, isOutOfReach } : undefined;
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
  const wanted = roundUp(spread / tolerance ** 2 / 2, ladder[base].batchSize);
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
