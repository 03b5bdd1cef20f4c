// The measurements of log10 T that a project's boreholes give.
import { InputError } from '../base/errors';
import { memoise } from '../base/memoise';
import type { Measurement } from '../geostat/covariance/measurement';
import type { FieldSpec } from '../geostat/covariance/spec';
import { createFieldModel, type FieldModel } from '../geostat/kriging/field-model';
import { Survey } from '../geostat/kriging/survey';
import type { Borehole, Project } from './schema';

export function isMeasured({ log10T, excluded }: Borehole): boolean {
  return log10T !== undefined && !excluded;
}

/** An error-free value entered twice at one place is one measurement, unless there is a nugget. */
export function measurementsOf({
  boreholes = [],
  field,
}: Pick<Project, 'boreholes' | 'field'>): Measurement[] {
  const errorFree = new Set<string>();
  return boreholes.flatMap((entry, borehole) => {
    const { name, x, y, log10T, log10TError = 0, testRadius: radius = 0, excluded } = entry;
    if (log10T === undefined || excluded) return [];
    if (log10TError === 0 && !field?.covariance.nugget) {
      const key = `${x} ${y} ${radius} ${log10T}`;
      if (errorFree.has(key)) return [];
      errorFree.add(key);
    }
    return [
      {
        name,
        borehole,
        x,
        y,
        value: log10T,
        errorVariance: log10TError ** 2,
        ...(radius > 0 && { radius }),
      },
    ];
  });
}

export function fieldOf({ field }: Pick<Project, 'field'>): FieldSpec {
  if (field) return field;
  throw new InputError(
    'field: is missing. Add the mean and covariance of log10 T, or run `seepline fit`.',
  );
}

export const surveyOf = memoise(
  (project: Project) => new Survey(project.domain, fieldOf(project), measurementsOf(project)),
);

// With thousands of boreholes, a model takes seconds to make.
const conditionalModel = memoise(createFieldModel);
const unconditionalModel = memoise((survey: Survey) => createFieldModel(survey, true));

export function fieldModelOf(project: Project, unconditional: boolean = false): FieldModel {
  return (unconditional ? unconditionalModel : conditionalModel)(surveyOf(project));
}
