import { InputError } from '../base/errors';
import { fitField } from '../geostat/fitting/fit';
import { proposeField } from './proposals';
import type { FieldSpec, Project } from './schema';
import { measurementsOf } from './survey';

/** The model that a new project starts with. Where none can be fitted, it is a proposal, and says why. */
export function startingField(project: Project): {
  field: FieldSpec;
  isFitted: boolean;
  warnings: readonly string[];
} {
  try {
    const { field, warnings } = fitField(measurementsOf(project));
    return { field, isFitted: true, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      field: proposeField(project),
      isFitted: false,
      warnings: [`The model is not fitted. ${error.message}`],
    };
  }
}
