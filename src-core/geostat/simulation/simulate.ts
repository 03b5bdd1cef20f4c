import type { Warning } from '../../base/warnings';
import type { GridShape } from '../../grid/grid';
import { createLattice } from '../../grid/lattice';
import type { Raster } from '../../grid/raster';
import { STREAMS } from '../../numerics/streams';
import type { FieldModel } from '../kriging/field-model';
import { planEmbedding } from './embedding-search';
import { exactnessWarnings, type Exactness } from './exactness';
import { FieldSampler } from './field-sampler';

export interface Simulation {
  readonly exactness: Exactness;
  readonly warnings: readonly Warning[];
  /** Independent realisations of log10 T at the cell centres, counted from 0. */
  realisation(index: number): Raster;
}

export function simulateFields(model: FieldModel, shape: GridShape, seed: number): Simulation {
  const lattice = createLattice(model.domain, shape, 'point');
  const sampler = new FieldSampler(model, lattice, planEmbedding(model, shape, 'point'));
  const stream = { seed, stream: STREAMS.simulate };
  return {
    exactness: sampler.exactness,
    warnings: [...exactnessWarnings([sampler.exactness], model.covariance.variance)],
    realisation(index) {
      const values = sampler.write(new Float64Array(sampler.cells), stream, index);
      return { ...shape, box: model.domain, values };
    },
  };
}
