import { InputError } from '../../base/errors';
import type { Raster } from '../../grid/raster';
import type { Project } from '../../project/schema';
import { BestEstimator } from '../../run/preview/best-estimate';
import { Realisations, type RealisationOptions } from '../../run/preview/realisations';

/** A realisation, counted from 1 as the app shows them, or with none the best estimate. */
export interface FieldChoice extends Pick<RealisationOptions, 'honouring'> {
  readonly realisation?: number;
  readonly twin?: boolean;
  /** A field of log10 T, such as a calibrated one, in place of either. */
  readonly given?: Raster;
}

export function chosenField(
  project: Project,
  { realisation, twin = false, honouring, given }: FieldChoice,
): Raster {
  if (given) return given;
  if (realisation !== undefined)
    return new Realisations(project, { honouring }).snapshot(realisation - 1, twin).log10T;
  const { log10T, fault } = new BestEstimator().estimate(project, {
    field: true,
    flow: false,
    particles: false,
  });
  if (!log10T) throw new InputError(fault);
  return log10T;
}
