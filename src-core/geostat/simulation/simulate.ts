import type { GridShape } from '../../grid/grid';
import { createLattice } from '../../grid/lattice';
import type { Raster } from '../../grid/raster';
import { LANES } from '../../numerics/kernels';
import type { Project } from '../../project/schema';
import { createFieldModel } from '../kriging/field-model';
import { planEmbedding } from './embedding-search';
import { exactnessWarnings, type Exactness } from './exactness';
import { FieldSampler } from './field-sampler';

export interface Simulation {
  readonly exactness: Exactness;
  readonly warnings: readonly string[];
  /** Independent realisations of log10 T at the cell centres, counted from 0. */
  realisation(index: number): Raster;
}

/** Apart from the streams of a run, which are numbered by level. */
const STREAM = 1000;

export function simulateFields(
  project: Project,
  shape: GridShape,
  seed: number,
  unconditional: boolean = false,
): Simulation {
  const model = createFieldModel(project, unconditional);
  const lattice = createLattice(project.domain, shape, 'point');
  const sampler = new FieldSampler(model, lattice, planEmbedding(model, shape, 'point'));
  let drawn: number | undefined;
  return {
    exactness: sampler.exactness,
    warnings: exactnessWarnings([sampler.exactness], model.covariance.variance),
    realisation(index) {
      const draw = Math.floor(index / LANES);
      if (draw !== drawn) sampler.draw({ seed, stream: STREAM }, draw);
      drawn = draw;
      const values = sampler.mean.map(
        (mean, cell) => mean + sampler.errors[LANES * cell + (index % LANES)],
      );
      return { ...shape, box: project.domain, values };
    },
  };
}
