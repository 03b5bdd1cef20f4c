// Greedy thinning of a dense survey (Schaback and Wendland 2000, algorithm 2): krige from the boreholes
// kept so far, and keep those with the largest residuals, until none is above a tolerance.
import { greatestIndex, max, mean } from 'd3-array';
import { LIMITS } from '../../base/limits';
import { boxAround } from '../../grid/geometry';
import { Neighbours } from '../../grid/neighbours';
import type { Measurement } from '../covariance/measurement';
import type { FieldSpec } from '../covariance/spec';
import { Survey } from '../kriging/survey';
import { Kriger } from '../mapping/kriger';
import { pointTargets } from '../mapping/targets';

/** Each round keeps at most this share more, so that a large survey takes dozens of rounds. */
const GROWTH = 0.15;

/** Three boreholes whose angle has a smaller sine than this are on one line. */
const LEAST_SINE = 1e-3;

export interface Thinning {
  readonly tolerance: number;
  /** Places in the project's list: those kept, in the order chosen, and those left out. */
  readonly kept: readonly number[];
  readonly dropped: readonly number[];
  /** After each round, the largest residual of a borehole that is left out, in log10 T. */
  readonly rounds: readonly { readonly kept: number; readonly largestMiss: number }[];
  /** This is false if thinning stopped at the most boreholes that a run can take. */
  readonly isWithinTolerance: boolean;
}

export function thinSurvey(
  field: FieldSpec,
  measurements: readonly Measurement[],
  tolerance: number,
): Thinning {
  const most = LIMITS.krigedBoreholes.most;
  let kept: Measurement[] = [];
  let rest = measurements;
  const rounds = [];
  for (;;) {
    const residuals = residualsOf(field, kept, rest, measurements);
    const largestMiss = max(residuals) ?? 0;
    rounds.push({ kept: kept.length, largestMiss });
    // Until the trend can be estimated, what is kept is no model at all.
    const isEnough =
      largestMiss <= tolerance && (canEstimateTrend(field, kept) || rest.length === 0);
    if (isEnough || kept.length >= most) {
      const [keptPlaces, dropped] = [kept, rest].map((list) =>
        list.map(({ borehole }) => borehole),
      );
      return { tolerance, kept: keptPlaces, dropped, rounds, isWithinTolerance: isEnough };
    }
    const room = Math.min(most - kept.length, Math.ceil(GROWTH * kept.length));
    const added = new Set(worstApart(kept, rest, residuals, tolerance, room));
    kept = [...kept, ...added];
    rest = rest.filter((measurement) => !added.has(measurement));
  }
}

function canEstimateTrend({ mean }: FieldSpec, kept: readonly Measurement[]): boolean {
  if (mean !== 'linear') return typeof mean === 'number' || kept.length > 0;
  const [a, b] = kept;
  const isOffLine = (c: Measurement): boolean =>
    Math.abs((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)) >
    LEAST_SINE * Math.hypot(b.x - a.x, b.y - a.y) * Math.hypot(c.x - a.x, c.y - a.y);
  return kept.slice(2).some(isOffLine);
}

function residualsOf(
  field: FieldSpec,
  kept: readonly Measurement[],
  rest: readonly Measurement[],
  all: readonly Measurement[],
): Float64Array {
  const usable = canEstimateTrend(field, kept)
    ? field
    : { ...field, mean: mean(all, ({ value }) => value) ?? 0 };
  const survey = new Survey(boxAround(all), usable, kept);
  const { values } = new Kriger(survey, { solver: 'dense' }).at(pointTargets(rest)).mean;
  return values.map((estimate, k) => Math.abs(rest[k].value - estimate));
}

/** The worst of all, and the worst beside each kept borehole: two neighbours would remove the same residual. */
function worstApart(
  kept: readonly Measurement[],
  rest: readonly Measurement[],
  residuals: Float64Array,
  tolerance: number,
  room: number,
): Measurement[] {
  if (room <= 1) return [rest[greatestIndex(residuals, (residual) => residual) ?? 0]];
  const neighbours = new Neighbours(kept);
  const taken = new Set<number>();
  const worstFirst = [...rest.keys()].sort((a, b) => residuals[b] - residuals[a]);
  const chosen: Measurement[] = [];
  for (const k of worstFirst) {
    if (chosen.length === room || (chosen.length > 0 && residuals[k] <= tolerance)) break;
    const nearest = neighbours.nearest(rest[k], 2);
    if (nearest.some((index) => taken.has(index))) continue;
    for (const index of nearest) taken.add(index);
    chosen.push(rest[k]);
  }
  return chosen;
}
