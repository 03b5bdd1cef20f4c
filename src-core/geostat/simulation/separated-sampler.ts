// Conditional realisations on a graded lattice: the kriged mean, plus the error that kriging makes on an unconditional
// draw. The kriged surface is subtracted from the noise, so neither a torus nor a map for each borehole is needed.
import { sum } from 'd3-array';
import { blockCentre, blockCount, blockShape, type Blocks } from '../../grid/blocks';
import { findCell } from '../../grid/grid';
import type { Lattice } from '../../grid/lattice';
import { QUAD } from '../../numerics/kernels';
import type { RandomStream } from '../../numerics/random';
import { cellAverager } from '../covariance/cell-average';
import { isGaussianMixture } from '../covariance/gaussian-mixture';
import { footprintPoints, SampledPoints } from '../covariance/measurement';
import type { FieldModel } from '../kriging/field-model';
import { fillKrigingBasis } from '../kriging/kriging-basis';
import { EXACT, EXACT_MISFIT, type Exactness } from './exactness';
import { FieldSource, meanOf } from './field-source';
import { SeparatedField } from './separated-field';

/** Beyond this, windows on a torus are the cheaper. */
const MOST_POINTS = 300;
/** An error of 1e-7 of the sill in each covariance must leave the mean log10 T good to 1e-3. */
const MOST_MAGNIFICATION = 1e4;
const CHECKED_POINTS = 4;

export function canSeparate({ covariance, kriging }: FieldModel): boolean {
  const { measurements, coefficients } = kriging;
  const magnification =
    covariance.variance * sum(coefficients.subarray(0, measurements.length), Math.abs);
  return (
    covariance.variance > 0 &&
    isGaussianMixture(covariance) &&
    sum(measurements, (one) => footprintPoints(one).length) <= MOST_POINTS &&
    magnification <= MOST_MAGNIFICATION
  );
}

export class SeparatedSampler extends FieldSource {
  readonly mean: Float64Array;
  readonly exactness: Exactness;
  private readonly field: SeparatedField;
  /** Distant boreholes are points like any others. */
  private readonly sampled: SampledPoints;
  /** The kriging system's right-hand sides, and then its solutions, as wide quads. */
  private readonly terms: Float64Array;
  /** For each cell, the trend's terms. */
  private readonly trend: Float64Array;

  /** The lattice's values must be cell averages. */
  constructor(
    private readonly model: FieldModel,
    lattice: Lattice,
    blocks: Blocks,
  ) {
    super(blockCount(blocks));
    const { covariance, kriging } = model;
    const { points } = (this.sampled = new SampledPoints(kriging.measurements, covariance.nugget));

    this.field = new SeparatedField(covariance, lattice, blocks, points);
    this.terms = new Float64Array(QUAD * kriging.size);
    const trendTerms = kriging.size - kriging.measurements.length;
    this.trend = new Float64Array(this.cells * trendTerms);
    fillKrigingBasis(model, lattice, blocks, this.trend, trendTerms, kriging.measurements.length);

    // The noise is still zero.
    kriging.coefficients.forEach((value, term) => (this.terms[QUAD * term] = value));
    this.mean = meanOf(model, lattice, blocks, this.subtractKriged());

    const misfit = Math.max(this.field.remainder.misfit, this.measureMisfit(lattice, blocks));
    this.exactness = {
      ...EXACT,
      isExact: misfit <= EXACT_MISFIT * covariance.variance,
      boreholeMisfit: misfit,
      gaussianTerms: this.field.terms.length,
    };
  }

  protected describe(): undefined {
    return undefined;
  }

  protected drawFour(stream: RandomStream, draw: number): Float64Array {
    const { field, terms } = this;
    field.draw(stream, draw);
    terms.fill(0).set(this.sampled.average(field.points));
    this.model.kriging.solve(terms, QUAD);
    return this.subtractKriged();
  }

  /** The field's cells, less the surfaces whose coefficients are in `terms`. */
  private subtractKriged(): Float64Array {
    const { field, terms, trend } = this;
    const measured = QUAD * this.model.kriging.measurements.length;
    field.points.set(this.sampled.spread(terms.subarray(0, measured)));
    field.subtractCovariances();
    const errors = field.cells();
    for (let cell = 0, at = 0; at < trend.length; cell += QUAD) {
      for (let term = measured; term < terms.length; term += QUAD, at++)
        for (let lane = 0; lane < QUAD; lane++)
          errors[cell + lane] -= trend[at] * terms[term + lane];
    }
    return errors;
  }

  /** The largest error, beside quadrature, in the variance of some cells and in their covariances with boreholes in and beyond them. */
  private measureMisfit(lattice: Lattice, blocks: Blocks): number {
    const { first, dx, dy } = lattice;
    const { columns, rows } = blocks;
    const { nx, ny } = blockShape(blocks);
    const points = this.sampled.points.slice(0, CHECKED_POINTS);
    const misfitIn = (i: number, j: number): number => {
      const [width, height] = [dx * (columns[i + 1] - columns[i]), dy * (rows[j + 1] - rows[j])];
      const centre = blockCentre(lattice, blocks, j * nx + i);
      const [own, fromPoint] = (['tent', 'box'] as const).map((kind) =>
        cellAverager(this.model.covariance, width, height, kind),
      );
      const errors = points.map(
        ({ x, y }, k) =>
          this.field.covariance([i, j], [nx + k, ny + k]) - fromPoint(centre.x - x, centre.y - y),
      );
      return Math.max(
        Math.abs(this.field.covariance([i, j], [i, j]) - own(0, 0)),
        ...errors.map(Math.abs),
      );
    };
    const holding = points.map(({ x, y }) =>
      misfitIn(
        findCell(Float64Array.from(columns), (x - first.x) / dx + 0.5),
        findCell(Float64Array.from(rows), (y - first.y) / dy + 0.5),
      ),
    );
    return Math.max(misfitIn(nx >> 1, ny >> 1), ...holding);
  }
}
