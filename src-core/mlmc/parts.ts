// The part of a quantity's distribution in which some event happens, such as ending at one receptor.
import { mean, sum } from 'd3-array';
import type { CdfTerm } from './cdf';
import {
  fitDistribution,
  wilsonLimit,
  type Distribution,
  type Interval,
  type Shifted,
} from './distribution';
import { estimateFrom, type MeanEstimate } from './mean-estimate';
import type { Hierarchy, LevelValues } from './problem';
import { momentsOf } from './statistics';

export interface Part {
  readonly probability: Interval;
  /** P(the event, and Q <= t). It is absent if the event was never seen. */
  readonly distribution: Distribution | undefined;
}

/** `indicators` are 1 where the event happens, level by level as the quantity's values are. */
export function estimatePart(
  whole: MeanEstimate,
  indicators: readonly LevelValues[],
  hierarchy: Hierarchy,
): Part {
  const chance = estimateFrom(indicators, hierarchy, whole.base);
  const estimate = Math.min(1, Math.max(0, chance.mean));
  const samples = whole.levels[whole.base].fine.count;
  const limit = (side: -1 | 1): number =>
    wilsonLimit(estimate, chance.standardError ** 2, samples, side) + side * (chance.bias ?? 0);
  const probability = { estimate, low: Math.max(0, limit(-1)), high: Math.min(1, limit(1)) };
  const { terms, lastShift } = termsOf(whole, indicators);
  const sorted = Float64Array.from(
    terms.flatMap(({ fine, fineShift }) =>
      Array.from(fine.filter(Number.isFinite), (value) => value + fineShift),
    ),
  ).sort();
  if (sorted.length === 0) return { probability, distribution: undefined };

  const deviation = Math.sqrt(momentsOf(sorted).variance);
  const curve = fitDistribution(terms, sorted, deviation, () =>
    Math.max(lastShift, whole.bias ?? 0),
  );
  // The chance itself has the smoother corrections, so each curve is brought to end at its value.
  const endingAt = (values: Float64Array, end: number): Float64Array => {
    const last = values[values.length - 1];
    return values.map((value) => (last > 0 ? (value * end) / last : 0));
  };
  const middle = endingAt(curve.probability, estimate);
  const distribution = {
    points: curve.points,
    probability: middle,
    low: endingAt(curve.low, probability.low).map((value, k) => Math.min(value, middle[k])),
    high: curve.high.map((value, k) => Math.min(probability.high, Math.max(value, middle[k]))),
  };
  return { probability, distribution };
}

/**
 * For events that exclude each other and cover every case. Much of a correction to the mean is then a
 * change in their chances, which moves no mode. So each event's values take their own shift.
 */
export function shiftByParts(
  whole: MeanEstimate,
  events: readonly (readonly LevelValues[])[],
): Shifted {
  const parts = events.map((indicators) => termsOf(whole, indicators).terms);
  const terms = parts[0].map(({ twins, fine, coarse }, index) => {
    const own = parts.map((part) => part[index]);
    return {
      twins,
      fine: fine.map((_, k) => Math.min(...own.map((one) => one.fine[k] + one.fineShift))),
      coarse: coarse.map((_, k) => Math.min(...own.map((one) => one.coarse[k] + one.coarseShift))),
      fineShift: 0,
      coarseShift: 0,
    };
  });
  const squares = sum(parts, ([{ fine }]) => {
    const { count, variance } = momentsOf(fine.filter(Number.isFinite));
    return count > 1 ? count * variance : 0;
  });
  return {
    terms,
    sorted: terms[0].fine.toSorted(),
    breadth: Math.sqrt(squares / terms[0].fine.length),
  };
}

/** Values outside the event never arrive. Each grid is shifted by what the finer ones change within the event. */
function termsOf(
  { values, base, extrapolation }: MeanEstimate,
  indicators: readonly LevelValues[],
): { terms: CdfTerm[]; lastShift: number } {
  const within = (all: Float64Array, happens: Float64Array): Float64Array =>
    all.map((value, k) => (happens[k] ? value : Infinity));
  const terms: CdfTerm[] = [];
  let fineShift = extrapolation;
  for (let level = values.length - 1; level >= base; level--) {
    const fine = within(values[level].fine, indicators[level].fine);
    const coarse = within(values[level].coarse, indicators[level].coarse);
    const change = mean(coarse.map((value, k) => fine[k] - value).filter(Number.isFinite)) ?? 0;
    terms.unshift({
      twins: values[level].twins,
      fine,
      coarse,
      fineShift,
      coarseShift: fineShift + change,
    });
    fineShift += change;
  }
  const last = terms[terms.length - 1];
  return { terms, lastShift: Math.abs(last.coarseShift - last.fineShift) };
}
