// The water levels that a project's boreholes give.
import { boxContains, type Point } from '../grid/geometry';
import type { Borehole, Project } from '../project/schema';

/** The error (m) of a head that states none: a tape reading, from a levelled casing. */
export const ASSUMED_HEAD_ERROR = 0.1;
/** No head is believed more closely than this (m), which keeps the equations regular. */
const LEAST_HEAD_ERROR = 1e-3;
const MOST_NAMED = 5;

export interface HeadObservation extends Point {
  readonly name: string;
  /** Its place in the project's list. */
  readonly borehole: number;
  readonly head: number;
  readonly error: number;
}

export function hasHead({ head, excluded }: Borehole): boolean {
  return head !== undefined && !excluded;
}

/** Flow is solved only in the domain, so heads outside it cannot be used. */
export function observationsOf({
  boreholes = [],
  domain,
}: Pick<Project, 'boreholes' | 'domain'>): HeadObservation[] {
  return boreholes.flatMap((entry, borehole) => {
    const { name, x, y, head = NaN, headError = ASSUMED_HEAD_ERROR } = entry;
    if (!hasHead(entry) || !boxContains(domain, entry)) return [];
    return [{ name, borehole, x, y, head, error: Math.max(LEAST_HEAD_ERROR, headError) }];
  });
}

export function headsOf(observations: readonly HeadObservation[]): Float64Array {
  return Float64Array.from(observations, ({ head }) => head);
}

/** The diagonal of R: a head differs from a grid's by the error of each. */
export function errorVariances(
  observations: readonly HeadObservation[],
  gridErrors: Float64Array,
): Float64Array {
  return gridErrors.map((gridError, k) => gridError ** 2 + observations[k].error ** 2);
}

/** The data plus a draw of their errors, from standard normal `scores`. */
export function perturbed(
  data: Float64Array,
  variances: Float64Array,
  scores: Float64Array,
): Float64Array {
  return data.map((value, k) => value + scores[k] * Math.sqrt(variances[k]));
}

export function listNames(named: readonly { name: string }[]): string {
  const names = named.slice(0, MOST_NAMED).map(({ name }) => `"${name}"`);
  const more = named.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** What was left out, or assumed. */
export function* observationWarnings({ boreholes = [], domain }: Project): Generator<string> {
  const excluded = boreholes.filter(({ head, excluded }) => head !== undefined && excluded);
  if (excluded.length > 0)
    yield `The heads of excluded boreholes are not used: ${listNames(excluded)}.`;
  const measured = boreholes.filter(hasHead);
  const outside = measured.filter((borehole) => !boxContains(domain, borehole));
  if (outside.length > 0) {
    yield `Heads outside the domain are not used: ${listNames(outside)}. Widen it to use them.`;
  }
  const bare = measured.filter(
    (borehole) => boxContains(domain, borehole) && borehole.headError === undefined,
  );
  if (bare.length > 0) {
    yield `Heads with no headError are taken to be good to ${ASSUMED_HEAD_ERROR} m: ${listNames(bare)}.`;
  }
}
