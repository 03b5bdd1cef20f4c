// How well the data fix each parameter: its 90% profile-likelihood interval, and a warning where it is open.
import { caution, type Warning } from '../../base/warnings';
import type { Objective, Parameter, Parameters, Scored, SearchSpace } from './search-space';

/** The 90% point of chi-squared with one degree of freedom. */
const DEVIANCE_90 = 2.7055;
const HALVINGS = 5;
const TOLERANCE = 0.02;
/** A range known no better than this factor between its two ends is not pinned down. */
const VAGUE_FACTOR = 10;

/** An end is null if the interval runs on to the limit of the search. */
export type OpenInterval = readonly [low: number | null, high: number | null];

export interface Intervals {
  readonly practicalRange: OpenInterval;
  readonly nuggetShare?: OpenInterval;
  readonly smoothness?: OpenInterval;
  readonly anisotropyRatio?: OpenInterval;
}

export function profileIntervals(
  space: SearchSpace,
  objective: Objective,
  best: Scored,
): Intervals {
  const endOf = (name: Parameter, side: 0 | 1): number | null => {
    const excessAt = (value: number, from: Parameters): Scored => {
      const { parameters, score } = space.descend(
        objective,
        { ...from, [name]: value },
        TOLERANCE,
        name,
      );
      return { parameters, score: score - best.score };
    };
    let inside: Scored = { parameters: best.parameters, score: 0 };
    let outside = excessAt(space.bounds[name][side], best.parameters);
    if (outside.score <= DEVIANCE_90) return null;
    for (let step = 0; step < HALVINGS; step++) {
      const middle = excessAt(
        (inside.parameters[name] + outside.parameters[name]) / 2,
        inside.parameters,
      );
      if (middle.score <= DEVIANCE_90) inside = middle;
      else outside = middle;
    }
    const share = (DEVIANCE_90 - inside.score) / (outside.score - inside.score);
    return inside.parameters[name] + share * (outside.parameters[name] - inside.parameters[name]);
  };
  const interval = (
    name: Parameter,
    shown: (value: number) => number,
  ): OpenInterval | undefined => {
    if (!space.free.includes(name)) return undefined;
    const [low, high] = [endOf(name, 0), endOf(name, 1)].map((end) =>
      end === null ? null : shown(end),
    );
    return [low, high];
  };
  return {
    practicalRange: interval('logRange', Math.exp) ?? [null, null],
    nuggetShare: interval('nuggetShare', (share) => share),
    smoothness: interval('logSmoothness', Math.exp),
    anisotropyRatio: interval('logRatio', Math.exp),
  };
}

export function* intervalWarnings(intervals: Intervals): Generator<Warning> {
  const { practicalRange, nuggetShare, smoothness, anisotropyRatio } = intervals;
  const [low, high] = practicalRange;
  if (low === null || nuggetShare?.[1] === null) yield caution({ code: 'no-correlation' });
  else if (high === null) yield caution({ code: 'range-open', low });
  else if (high > VAGUE_FACTOR * low) yield caution({ code: 'range-vague', low, high });
  if (nuggetShare?.[0] === null) yield caution({ code: 'nugget-optional' });
  if (smoothness?.includes(null)) yield caution({ code: 'smoothness-open' });
  if (anisotropyRatio?.[0] === null) yield caution({ code: 'anisotropy-optional' });
  else if (anisotropyRatio?.[1] === null) yield caution({ code: 'anisotropy-open' });
}
