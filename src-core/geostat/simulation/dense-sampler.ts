// Conditional fields on a small grid, from the Cholesky factor of the cells' conditional covariance.
// That is exact for every model, and a draw costs the same however many boreholes there are.
import { blockCount, blockShape, type Blocks } from '../../grid/blocks';
import type { Lattice } from '../../grid/lattice';
import { CorrelatedNormals } from '../../numerics/correlated-normals';
import { QUAD } from '../../numerics/kernels';
import type { RandomStream } from '../../numerics/random';
import { DRAW_PARTS } from '../../numerics/streams';
import { conditionalLaw } from '../kriging/conditional-law';
import type { FieldModel } from '../kriging/field-model';
import { EXACT, EXACT_MISFIT, type Exactness } from './exactness';
import type { FieldRecipe } from './field-recipe';
import { FieldSource } from './field-source';

/** Beyond this, the factor takes longer to make and to apply than an FFT. */
const MOST_DENSE_CELLS = 1300;
/** Pivots below this share of the sill are about the error of the cell averages' quadrature. */
const SMALLEST_PIVOT = 1e-8;

export function isDrawnDensely(blocks: Blocks): boolean {
  return blockCount(blocks) <= MOST_DENSE_CELLS;
}

export class DenseSampler extends FieldSource {
  readonly mean: Float64Array;
  readonly exactness: Exactness;
  private readonly normals: CorrelatedNormals;
  private readonly quads: Float64Array;

  constructor(
    model: FieldModel,
    lattice: Lattice,
    private readonly blocks: Blocks,
  ) {
    const cells = blockCount(blocks);
    super(cells);
    const { variance } = model.covariance;
    const { mean, covariance } = conditionalLaw(model, lattice, blocks);
    this.mean = mean;
    this.normals = new CorrelatedNormals(cells, covariance, SMALLEST_PIVOT * variance);
    this.quads = new Float64Array(QUAD * cells);
    this.exactness = {
      ...EXACT,
      isExact: this.normals.misfit <= EXACT_MISFIT * variance,
      boreholeMisfit: this.normals.misfit,
    };
  }

  protected describe(): FieldRecipe | undefined {
    const { normals } = this;
    if (normals.rank === 0) return undefined;
    return {
      ...blockShape(this.blocks),
      terms: normals.rank,
      maps: () => normals.columns(),
      termNoise: (stream, draw) => normals.noise(stream, draw, DRAW_PARTS.cells),
    };
  }

  protected drawFour(stream: RandomStream, draw: number): Float64Array {
    this.normals.addTo(this.quads.fill(0), 0, stream, draw, DRAW_PARTS.cells);
    return this.quads;
  }
}
