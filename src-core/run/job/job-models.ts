import { remembered } from '../../base/memoise';
import { createFieldModel, type FieldModel } from '../../geostat/kriging/field-model';
import type { EmbeddingPlan } from '../../geostat/simulation/embedding-search';
import type { Job } from './job';

export interface JobModel {
  readonly model: FieldModel;
  readonly embedding: EmbeddingPlan;
  /** Only where the sill is uncertain. */
  readonly scales?: readonly number[];
}

/** The laws that a job's fields are drawn from, in equal shares: the project's own, or one a stratum. */
export const modelsOf = remembered(
  ({ project, unconditional, embedding, parameters }: Job): JobModel[] =>
    parameters
      ? parameters.strata.map(({ field, ...rest }) => ({
          ...rest,
          model: createFieldModel({ ...project, field }, unconditional),
        }))
      : [{ model: createFieldModel(project, unconditional), embedding }],
);
