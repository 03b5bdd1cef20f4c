import { everyCell } from '../../grid/blocks';
import type { GridShape } from '../../grid/grid';
import { createLattice } from '../../grid/lattice';
import type { RandomStream } from '../../numerics/random';
import type { FieldModel } from '../kriging/field-model';
import { DenseSampler, isDrawnDensely } from './dense-sampler';
import { planEmbedding } from './embedding-search';
import { FieldSampler } from './field-sampler';

/** Independent realisations of the averages over a uniform grid's cells, by their number. */
export function cellFields(
  model: FieldModel,
  shape: GridShape,
  stream: RandomStream,
): (index: number) => Float64Array {
  const lattice = createLattice(model.domain, shape, 'cell');
  const source = isDrawnDensely(everyCell(shape))
    ? new DenseSampler(model, lattice, everyCell(shape))
    : new FieldSampler(model, lattice, planEmbedding(model, shape, 'cell'));
  return (index) => source.write(new Float64Array(source.cells), stream, index);
}
