// Conditional realisations of log10 T on a lattice: the kriged mean, plus the error that kriging
// makes on an unconditional draw (Dietrich and Newsam 1996, equation 7). With an estimated trend,
// that error includes the trend's.
import { blockCount, blockShape, everyCell, type Blocks } from '../../grid/blocks';
import type { Lattice } from '../../grid/lattice';
import { createWorkspace, float64, QUAD, quads, roundUp, wideQuads } from '../../numerics/kernels';
import { fillNormals, RANDOM_LAYOUT, type RandomStream } from '../../numerics/random';
import { DRAW_PARTS } from '../../numerics/streams';
import { clippingErrorBound } from '../covariance/circulant';
import type { FieldModel } from '../kriging/field-model';
import { fillKrigingBasis } from '../kriging/kriging-basis';
import { isSpreadByFft } from './conditioning';
import { DistantBoreholes } from './distant-boreholes';
import type { Embedding } from './embedding';
import { embed, type EmbeddingPlan } from './embedding-search';
import type { Exactness } from './exactness';
import type { FieldRecipe } from './field-recipe';
import { FieldSource, meanOf } from './field-source';

export class FieldSampler extends FieldSource {
  readonly mean: Float64Array;
  readonly exactness: Exactness;
  private readonly workspace;
  private readonly embedding: Embedding;
  private readonly distant: DistantBoreholes | undefined;
  /** The kriging terms before this one are applied by FFT. The rest have columns in the basis. */
  private readonly firstInBasis: number;
  private readonly scale: number;
  private readonly nuggetDeviation: number;

  /** `refinement` is how many times finer the lattice is than the coarsest of a nested set. */
  constructor(
    private readonly model: FieldModel,
    readonly lattice: Lattice,
    plan: EmbeddingPlan,
    refinement: number = 1,
    private readonly blocks: Blocks = everyCell(lattice),
  ) {
    const cells = blockCount(blocks);
    super(cells);
    const { kriging, covariance, nearCount } = model;
    const choice = embed(model, lattice, blocks, plan, refinement);
    const { embedding, clipping, isExact } = choice;
    const distantCount = kriging.measurements.length - nearCount;
    this.embedding = embedding;
    this.distant = distantCount > 0 ? new DistantBoreholes(model, lattice) : undefined;
    this.scale = isExact ? 1 : clipping.scale;
    // The nugget averages out of a cell, but not out of a point.
    this.nuggetDeviation = lattice.support === 'point' ? Math.sqrt(covariance.nugget) : 0;

    const { width, height } = embedding.torus;
    const isSpread = isSpreadByFft(covariance, cells, width * height, embedding.windows.length);
    this.firstInBasis = isSpread ? nearCount : 0;
    const columns = kriging.size - this.firstInBasis;
    this.workspace = createWorkspace({
      ...RANDOM_LAYOUT,
      errors: wideQuads(cells),
      basis: float64(roundUp(cells, QUAD) * columns),
      terms: wideQuads(kriging.size),
      nuggetNoise: quads(this.nuggetDeviation > 0 ? cells : 0),
    });
    fillKrigingBasis(model, lattice, blocks, this.workspace.basis, columns, this.firstInBasis);
    this.mean = this.krigeMean();
    this.exactness = {
      extension: choice.kind,
      torus: [width, height],
      isExact,
      clippedVariance: clipping.clippedVariance,
      errorBound: clippingErrorBound(clipping, cells),
      boreholeMisfit: choice.misfit,
      windowedBoreholes: embedding.windows.length,
      distantBoreholes: distantCount,
      distantVarianceError: this.distant?.varianceError ?? 0,
    };
  }

  /** Distant boreholes, and so many that they are kriged by FFT, have no maps of their weights. */
  protected describe(): FieldRecipe | undefined {
    const { embedding, scale } = this;
    if (this.distant || this.firstInBasis > 0 || this.nuggetDeviation > 0) return undefined;
    // An array cannot be empty, so a field with no boreholes gets one of no weight.
    const terms = Math.max(1, this.model.sampled.points.length);
    const remainder = new Float64Array(QUAD * terms);
    return {
      ...blockShape(this.blocks),
      terms,
      maps: () => this.krigingWeights(terms),
      termNoise(stream, draw) {
        embedding.remainder.addTo(remainder.fill(0), 0, stream, draw, DRAW_PARTS.nearBoreholes);
        return remainder;
      },
      embedded: { ...embedding.recipe(terms), scale },
    };
  }

  /** Each sampled point's weight in every cell: the kriged surface through a 1 there, four at a time. */
  private krigingWeights(count: number): Float32Array {
    const { cells, embedding, model } = this;
    const { errors, terms } = this.workspace;
    const weights = new Float32Array(count * cells);
    embedding.cells.fill(0);
    for (let first = 0; first < model.sampled.points.length; first += QUAD) {
      const lanes = Math.min(QUAD, count - first);
      const units = new Float64Array(QUAD * count);
      for (let lane = 0; lane < lanes; lane++) units[QUAD * (first + lane) + lane] = 1;
      terms.fill(0).set(model.sampled.average(units));
      model.kriging.solve(terms, QUAD);
      this.subtractKriged();
      for (let lane = 0; lane < lanes; lane++) {
        for (let cell = 0; cell < cells; cell++)
          weights[(first + lane) * cells + cell] = -errors[QUAD * cell + lane];
      }
    }
    return weights;
  }

  protected drawFour(stream: RandomStream, draw: number): Float64Array {
    const { workspace, embedding, scale, nuggetDeviation } = this;
    const { errors, terms, nuggetNoise } = workspace;
    embedding.draw(stream, draw);
    terms.fill(0).set(this.model.sampled.average(embedding.boreholes));
    this.distant?.draw(stream, draw, embedding, terms);
    this.model.kriging.solve(terms, QUAD);
    this.subtractKriged();

    if (scale !== 1) for (let k = 0; k < errors.length; k++) errors[k] *= scale;
    if (nuggetDeviation === 0) return errors;
    fillNormals(workspace, nuggetNoise, stream, draw, DRAW_PARTS.nugget);
    for (let k = 0; k < errors.length; k++) errors[k] += nuggetDeviation * nuggetNoise[k];
    return errors;
  }

  /** `errors` becomes the embedding's cells, less the surfaces whose coefficients are in `terms`. */
  private subtractKriged(): void {
    const { embedding, firstInBasis } = this;
    const { kernels, errors, basis, terms } = this.workspace;
    if (firstInBasis > 0) {
      embedding.boreholes.set(this.model.sampled.spread(terms.subarray(0, QUAD * firstInBasis)));
      embedding.subtractCovariances();
    }
    errors.set(embedding.cells);
    const columns = this.model.kriging.size - firstInBasis;
    kernels.subtractProduct(
      errors.byteOffset,
      basis.byteOffset,
      columns,
      errors.length / QUAD,
      terms.byteOffset + QUAD * firstInBasis * terms.BYTES_PER_ELEMENT,
      columns,
    );
  }

  /** Kriges the mean. It must run before the first draw, while the embedding's cells are still zero. */
  private krigeMean(): Float64Array {
    const { model, lattice, blocks } = this;
    const { errors, terms } = this.workspace;
    model.kriging.coefficients.forEach((value, term) => (terms[QUAD * term] = value));
    this.subtractKriged();
    return meanOf(model, lattice, blocks, errors);
  }
}
