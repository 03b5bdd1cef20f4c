import { memoise } from '../../base/memoise';
import type { SubgridRock } from '../../geostat/covariance/subgrid';
import type { FieldModel } from '../../geostat/kriging/field-model';
import { meanSquare } from '../../geostat/simulation/mixed-fields';
import { inputsOfProject, type ProjectInputs } from '../../project/realised';
import { fieldModelOf, fieldModelWith } from '../../project/survey';
import type { FieldPlan, Job } from './job';
import { rockOf } from './rock';

export interface JobModel extends FieldPlan {
  readonly model: FieldModel;

  /** The factors on a field's error, where the sill is uncertain. */
  readonly scales?: readonly number[];
}

/** The laws that a job's fields are drawn from, in equal shares: the project's own, or one a stratum. */
export const modelsOf = memoise(
  ({ project, unconditional, embedding, isSeparated, parameters }: Job): JobModel[] =>
    parameters
      ? parameters.strata.map(({ field, ...rest }) => ({
          ...rest,
          model: fieldModelWith(project, field, unconditional),
        }))
      : [{ model: fieldModelOf(project, unconditional), embedding, isSeparated }],
);

export const rocksOf = memoise((job: Job): SubgridRock[] =>
  modelsOf(job).map(({ model, scales }) =>
    rockOf(job.project, model.covariance, scales ? meanSquare(scales) : 1),
  ),
);

export const uncertainInputsOf = memoise((job: Job): ProjectInputs =>
  inputsOfProject(job.project, job.joint ? 'calibrated' : 'drawn'),
);
