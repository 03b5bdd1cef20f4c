// The sources of a job's fields, before any heads are honoured.
import { DenseSampler, isDrawnDensely } from '../../geostat/simulation/dense-sampler';
import { FieldSampler } from '../../geostat/simulation/field-sampler';
import type { Fields, FieldSource } from '../../geostat/simulation/field-source';
import { MixedFields } from '../../geostat/simulation/mixed-fields';
import { SeparatedSampler } from '../../geostat/simulation/separated-sampler';
import { WaveSampler } from '../../geostat/simulation/wave-sampler';
import type { Grid } from '../../grid/grid';
import type { Job } from '../job/job';
import { modelsOf, type JobModel } from '../job/job-models';
import { waveScaleOf } from '../job/joint-job';
import { fieldLayout, levelGrid } from '../job/levels';
import { scaleOf } from '../job/meshing';

export function createFields(job: Job, level: number): Fields {
  return mixed(job, ({ model, embedding, isSeparated }) => {
    if (!embedding && !isSeparated)
      return new WaveSampler(model, levelGrid(job, level), { scale: scaleOf(job) });
    const { lattice, refinement, blocks } = fieldLayout(job, level);
    if (isDrawnDensely(blocks)) return new DenseSampler(model, lattice, blocks);
    return embedding
      ? new FieldSampler(model, lattice, embedding, refinement, blocks)
      : new SeparatedSampler(model, lattice, blocks);
  });
}

/** On any grid, a stream and a sample give the same rock. */
export function waveFields(job: Job, grid: Grid): Fields {
  return mixed(job, ({ model }) => new WaveSampler(model, grid, { scale: waveScaleOf(job) }));
}

function mixed(job: Job, sourceOf: (model: JobModel) => FieldSource): Fields {
  const strata = modelsOf(job).map((one) => ({ scales: one.scales ?? [], source: sourceOf(one) }));
  return job.parameters ? new MixedFields(strata) : strata[0].source;
}
