import { InputError } from '../base/errors';
import { serious, type Warning } from '../base/warnings';
import type { FieldSpec } from '../geostat/covariance/spec';
import { fitField } from '../geostat/fitting/fit';
import { proposeField } from './proposals';
import type { Project } from './schema';
import { measurementsOf } from './survey';

/** The model that a new project starts with. Where none can be fitted, it is a proposal, and says why. */
export function startingField(project: Project): {
  field: FieldSpec;
  isFitted: boolean;
  warnings: readonly Warning[];
} {
  try {
    const { field, warnings } = fitField(measurementsOf(project));
    return { field, isFitted: true, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const text = `The model is not fitted. ${error.message}`;
    return {
      field: proposeField(project),
      isFitted: false,
      warnings: [serious({ code: 'message', text })],
    };
  }
}
