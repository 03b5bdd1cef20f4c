// Conditional realisations of log10 T on a lattice: the kriged mean, plus the error that kriging
// makes on an unconditional draw (Dietrich and Newsam 1996, equation 7). With an estimated trend,
// that error includes the trend's.
import { createWorkspace, float32, float64, LANES, pairs, roundUp } from '../numerics/kernels';
import { fillNormals, NORMAL_BLOCK, RANDOM_LAYOUT, type RandomStream } from '../numerics/random';
import { clippingErrorBound } from './circulant';
import { DistantBoreholes } from './distant-boreholes';
import { DRAW_PARTS, type Embedding } from './embedding';
import { embed, type EmbeddingPlan } from './embedding-search';
import type { Exactness } from './exactness';
import type { FieldModel } from './field-model';
import { latticePoint, type Lattice } from './lattice';

export class FieldSampler {
  /** The conditional mean of each cell. */
  readonly mean: Float64Array;
  /** After `draw`, two independent errors as pairs. Mean + error and mean - error are twins. */
  readonly errors: Float64Array;
  readonly exactness: Exactness;
  private readonly workspace;
  private readonly embedding: Embedding;
  private readonly distant: DistantBoreholes | undefined;
  /** For each lane: values at the boreholes, which kriging turns into coefficients. */
  private readonly terms: readonly Float64Array[];
  private readonly scale: number;
  private readonly nuggetDeviation: number;

  /** `refinement` is how many times finer the lattice is than the coarsest of a nested set. */
  constructor(
    private readonly model: FieldModel,
    readonly lattice: Lattice,
    plan: EmbeddingPlan,
    refinement: number = 1,
  ) {
    const { kriging, covariance } = model;
    const cells = lattice.nx * lattice.ny;
    const paddedCells = roundUp(cells, NORMAL_BLOCK);
    // The nugget averages out of a cell, but not out of a point.
    this.nuggetDeviation = lattice.support === 'point' ? Math.sqrt(covariance.nugget) : 0;
    this.workspace = createWorkspace({
      ...RANDOM_LAYOUT,
      errors: pairs(paddedCells),
      basis: float64(paddedCells * kriging.size),
      coefficients: pairs(kriging.size),
      nuggetNoise: float32(this.nuggetDeviation > 0 ? LANES * paddedCells : 0),
    });
    const { basis } = this.workspace;
    this.errors = this.workspace.errors.subarray(0, LANES * cells);
    this.terms = Array.from({ length: LANES }, () => new Float64Array(kriging.size));

    this.fillTrendTerms();
    const { embedding, clipping, isExact, kind } = embed(model, lattice, plan, basis, refinement);
    const distantCount = kriging.measurements.length - model.nearCount;
    this.embedding = embedding;
    this.distant = distantCount > 0 ? new DistantBoreholes(model, lattice, basis) : undefined;
    this.scale = isExact ? 1 : clipping.scale;
    this.mean = this.krigeMean();
    this.exactness = {
      extension: kind,
      torus: [embedding.torus.width, embedding.torus.height],
      isExact,
      clippedVariance: clipping.clippedVariance,
      errorBound: clippingErrorBound(clipping, cells),
      boreholeMisfit: Math.max(
        embedding.remainder.misfit,
        ...[...embedding.windows.values()].map(({ misfit }) => misfit),
      ),
      windowedBoreholes: embedding.windows.size,
      distantBoreholes: distantCount,
      distantVarianceError: this.distant?.varianceError ?? 0,
    };
  }

  /** A draw is a pure function of the stream and its number, and allocates nothing. */
  draw(stream: RandomStream, draw: number): void {
    const { errors, terms, workspace, scale, nuggetDeviation } = this;
    const { kriging } = this.model;
    this.embedding.draw(stream, draw, errors, terms);
    this.distant?.draw(stream, draw, errors, terms);
    for (const values of terms) {
      values.fill(0, kriging.measurements.length);
      kriging.solve(values);
    }
    this.subtractKriged();

    if (scale !== 1) for (let k = 0; k < errors.length; k++) errors[k] *= scale;
    if (nuggetDeviation === 0) return;
    fillNormals(workspace, workspace.nuggetNoise, stream, draw, DRAW_PARTS.nugget);
    for (let k = 0; k < errors.length; k++) errors[k] += nuggetDeviation * workspace.nuggetNoise[k];
  }

  /** Subtracts from `errors` the surfaces whose coefficients are in `terms`. */
  private subtractKriged(): void {
    const { kernels, errors, basis, coefficients } = this.workspace;
    const { size } = this.model.kriging;
    for (let lane = 0; lane < LANES; lane++) {
      for (let k = 0; k < size; k++) coefficients[LANES * k + lane] = this.terms[lane][k];
    }
    kernels.subtractBasis(
      errors.byteOffset,
      errors.length / LANES,
      basis.byteOffset,
      size,
      coefficients.byteOffset,
    );
  }

  /** A linear trend's average over a cell is its value at the centre. */
  private fillTrendTerms(): void {
    const { kriging } = this.model;
    const { lattice } = this;
    const first = kriging.measurements.length;
    for (let term = first; term < kriging.size; term++) {
      for (let cell = 0; cell < lattice.nx * lattice.ny; cell++) {
        const value = kriging.trendTerm(term - first, latticePoint(lattice, cell));
        this.workspace.basis[cell * kriging.size + term] = value;
      }
    }
  }

  private krigeMean(): Float64Array {
    const { model, lattice, errors } = this;
    this.terms[0].set(model.kriging.coefficients);
    this.subtractKriged();
    const mean = new Float64Array(lattice.nx * lattice.ny);
    for (let cell = 0; cell < mean.length; cell++) {
      mean[cell] = model.baseline(latticePoint(lattice, cell)) - errors[LANES * cell];
    }
    return mean;
  }
}
