// Every method is scored on the same samples, each predicted by a fit that did not see it.
import { range } from 'd3-array';
import { shuffledIndices } from '../numerics/shuffle';
import type { Sample, Scatter, Setting } from './surface';

const FOLDS = 10;
/** A larger survey is scored in patches of this many neighbours, which keep its true density. */
const PATCH = 250;
const LEAST_TO_SCORE = 5;

export interface Fold {
  readonly seen: readonly Sample[];
  readonly hidden: readonly Sample[];
}

/** The folds, of which too few samples have none. */
export function foldsOf({ geometry, samples }: Scatter): Fold[] {
  if (samples.length < LEAST_TO_SCORE) return [];
  const order = shuffledIndices(samples.length);
  const split = (indices: readonly number[], isHidden: (rank: number) => boolean): Fold => ({
    seen: indices.filter((_, rank) => !isHidden(rank)).map((k) => samples[k]),
    hidden: indices.filter((_, rank) => isHidden(rank)).map((k) => samples[k]),
  });
  if (samples.length <= PATCH) {
    return range(Math.min(FOLDS, samples.length)).map((fold) =>
      split(order, (rank) => rank % FOLDS === fold),
    );
  }
  const nearest = geometry.search(samples);
  // A patch's edge is not the survey's, so only samples well within it are hidden.
  return order
    .slice(0, FOLDS)
    .map((middle) =>
      split(nearest(samples[middle], PATCH), (rank) => rank % 7 === 0 && rank < 0.7 * PATCH),
    );
}

/** The root mean square residual. It is infinite if a prediction is not finite. */
export function crossValidate(setting: Setting, folds: readonly Fold[]): number {
  let [squares, count] = [0, 0];
  for (const { seen, hidden } of folds) {
    setting
      .fit(seen)
      .at(hidden)
      .forEach((value, k) => (squares += (value - hidden[k].value) ** 2));
    count += hidden.length;
  }
  return Number.isFinite(squares) ? Math.sqrt(squares / count) : Infinity;
}
