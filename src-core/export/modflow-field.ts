import { InputError } from '../errors';
import type { Raster } from '../formats/raster';
import { BestEstimator } from '../preview/best-estimate';
import { Realisations } from '../preview/realisations';
import type { Project } from '../project/schema';

/** A realisation, counted from 1 as the app shows them, or with none the best estimate. */
export interface FieldChoice {
  readonly realisation?: number;
  readonly twin?: boolean;
}

export function chosenField(project: Project, { realisation, twin = false }: FieldChoice): Raster {
  if (realisation !== undefined)
    return new Realisations(project).snapshot(realisation - 1, twin).log10T;
  const { log10T, fault } = new BestEstimator().estimate(project, {
    field: true,
    flow: false,
    particles: false,
  });
  if (!log10T) throw new InputError(fault);
  return log10T;
}
