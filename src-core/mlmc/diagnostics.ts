// The checks of a multilevel run that Giles (2015) recommends, and what it saved.
import type { MeanEstimate } from './mean-estimate';
import type { Hierarchy } from './problem';
import { standardError, type LevelStatistics } from './statistics';

/** A mean's logarithm counts for less in a fitted rate as its relative variance grows past this. */
const NOISE_FLOOR = 0.01;

/** Above this, a level's variance rests on a few rare samples. */
export const HIGH_KURTOSIS = 100;

/** Exponents in the cell size h: mean corrections ~ h^alpha, variances ~ h^beta, cost ~ h^-gamma. */
export interface Rates {
  readonly alpha: number | null;
  readonly beta: number | null;
  readonly gamma: number | null;
}

/** The weighted least-squares slope of log2 `value` against level, if two levels have one. */
function slope(points: readonly { level: number; value: number; weight: number }[]): number | null {
  const usable = points.filter(({ value, weight }) => value > 0 && weight > 0);
  if (usable.length < 2) return null;
  const sum = (term: (point: (typeof usable)[number]) => number): number =>
    usable.reduce((total, point) => total + point.weight * term(point), 0);
  const middle = sum(({ level }) => level) / sum(() => 1);
  return (
    sum(({ level, value }) => (level - middle) * Math.log2(value)) /
    sum(({ level }) => (level - middle) ** 2)
  );
}

/** Fitted to the last three corrections. They are reported, and the bias does not rest on them. */
export function fitRates(levels: readonly LevelStatistics[], hierarchy: Hierarchy): Rates {
  const last = levels
    .flatMap(({ correction }, level) => (correction ? [{ level, ...correction }] : []))
    .slice(-3);
  const means = last.map((moments) => {
    const value = Math.abs(moments.mean);
    return {
      level: -moments.level,
      value,
      weight: 1 / (NOISE_FLOOR + (standardError(moments) / value) ** 2),
    };
  });
  return {
    alpha: slope(means),
    beta: slope(last.map(({ level, variance }) => ({ level: -level, value: variance, weight: 1 }))),
    gamma: slope(last.map(({ level }) => ({ level, value: hierarchy[level].sample, weight: 1 }))),
  };
}

/**
 * The gap between a level's coarse mean and the level before's fine mean, which estimate the same
 * thing, over three times their standard errors. Above 1, the levels are wrongly coupled.
 */
export function consistency(levels: readonly LevelStatistics[], level: number): number | null {
  const { coarse } = levels[level];
  if (!coarse) return null;
  const { fine } = levels[level - 1];
  const allowed = 3 * (standardError(coarse) + standardError(fine)) + 1e-9;
  return Math.abs(coarse.mean - fine.mean) / allowed;
}

/**
 * The modelled cost of plain Monte Carlo on the finest grid, with no antithetic pairs, to the same
 * standard error, over the modelled cost of this run.
 */
export function savingOverPlain(
  { levels, standardError, base }: MeanEstimate,
  hierarchy: Hierarchy,
): number | null {
  if (levels.length < 2 || standardError === 0) return null;
  const variance = levels
    .slice(base + 1)
    .reduce(
      (sum, level) => sum + (level.varianceCorrection?.mean ?? 0),
      levels[base].realisationVariance,
    );
  const plain =
    (Math.max(0, variance) / standardError ** 2) * hierarchy[levels.length - 1].realisation;
  return (
    plain / levels.reduce((sum, { fine }, level) => sum + fine.count * hierarchy[level].sample, 0)
  );
}
