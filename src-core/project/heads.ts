// The water levels that a project's boreholes give, and the problem of calibrating to them.
import { InputError } from '../base/errors';
import { checkLimit } from '../base/limits';
import { caution, type Warning } from '../base/warnings';
import type { CalibrationModel, HeadObservation } from '../calibrate/observations';
import { boxContains } from '../grid/geometry';
import type { GridShape } from '../grid/grid';
import { transportModelOf } from './models';
import type { Borehole, Project } from './schema';
import { fieldModelOf, fieldOf } from './survey';

/** The error (m) of a head that states none: a tape reading, from a levelled casing. */
export const ASSUMED_HEAD_ERROR = 0.1;
/** No head is believed more closely than this (m), which keeps the equations regular. */
const LEAST_HEAD_ERROR = 1e-3;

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

function* observationWarnings({ boreholes: all = [], domain }: Project): Generator<Warning> {
  const named = (isMeant: (one: Borehole) => unknown): string[] =>
    all.filter((one) => one.head !== undefined && isMeant(one)).map(({ name }) => name);
  const excluded = named((one) => one.excluded);
  const outside = named((one) => !one.excluded && !boxContains(domain, one));
  const boreholes = named(
    (one) => !one.excluded && boxContains(domain, one) && one.headError === undefined,
  );
  if (excluded.length > 0) yield caution({ code: 'heads-excluded', boreholes: excluded });
  if (outside.length > 0) yield caution({ code: 'heads-outside', boreholes: outside });
  if (boreholes.length > 0)
    yield caution({ code: 'head-error-assumed', boreholes, error: ASSUMED_HEAD_ERROR });
}

export function calibrationModelOf(project: Project): CalibrationModel {
  return {
    flow: transportModelOf(project),
    prior: fieldModelOf(project),
    observations: observationsOf(project),
    warnings: [...observationWarnings(project)],
  };
}

export function checkCalibratable(project: Project, { nx, ny }: GridShape): void {
  const count = observationsOf(project).length;
  if (count === 0) {
    throw new InputError(
      'boreholes: none in the domain has a head. Import water levels, or widen the domain.',
    );
  }
  if (fieldOf(project).covariance.variance === 0) {
    throw new InputError(
      'field.covariance: with no variance, heads cannot change the field. Give it a variance.',
    );
  }
  checkLimit('heads', count);
  checkLimit('calibratedCells', nx * ny);
  checkLimit('sensitivities', nx * ny * (count + fieldModelOf(project).kriging.size));
}
