// The travel time's uncertainty to first order. With g the gradient of log10 years and Q the field's
// covariance, its variance is g^T Q g (Nowak, Tenkleve and Cirpka 2003). It takes one adjoint solve and
// one FFT product. Where log10 T varies much it is only an indication, and a run gives the answer.
import { checkLimit } from '../base/limits';
import { SECONDS_PER_YEAR } from '../base/units';
import { CellCovariance } from '../geostat/kriging/cell-covariance';
import { createFieldModel } from '../geostat/kriging/field-model';
import { krigedMoments } from '../geostat/kriging/kriged-moments';
import { squareCells, type GridShape } from '../grid/grid';
import type { Raster } from '../grid/raster';
import { dot, type Matrix } from '../numerics/dense';
import { upperQuantile } from '../numerics/normal';
import { innerProducts, subtractCombinations } from '../numerics/products';
import type { Project } from '../project/schema';
import { log10Years } from '../run/sampling/batch';
import { pathAdjoint } from '../transport/pathline-adjoint';
import { ParticleTracker, type Outcome } from '../transport/tracker';
import { HeadModel } from './head-model';

/** About as many cells as the best estimate on the map has. */
const USUAL_CELLS = 6400;

/** A Gaussian field: its covariance is that given the boreholes, less E^T E for the rows E of `explained`. */
export interface GaussianField {
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  readonly covariance: CellCovariance;
  readonly explained: Matrix;
}

/** These keys are a public interface. */
export interface FirstOrder {
  readonly name: string;
  readonly outcome: Outcome;
  /** In the mean field, and its linearised standard deviation. */
  readonly log10Years: number;
  readonly standardDeviation: number;
  /** Of a normal law with those two. */
  readonly quantileYears: Record<'0.05' | '0.5' | '0.95', number>;
}

export interface Controls {
  readonly estimate: FirstOrder;
  /** d(log10 years) / d(log10 T) in each cell. */
  readonly gradient: Raster;
  /** Between log10 years and each cell's log10 T. */
  readonly correlation: Raster;
}

export function krigedField(
  project: Project,
  grid: GridShape = squareCells(project.domain, USUAL_CELLS),
): GaussianField {
  checkLimit('calibratedCells', grid.nx * grid.ny);
  checkLimit('sensitivities', grid.nx * grid.ny * createFieldModel(project).kriging.size);
  const covariance = new CellCovariance(createFieldModel(project), grid);
  const { variance } = krigedMoments(covariance.model, covariance.lattice);
  return { mean: covariance.mean, variance, covariance, explained: [] };
}

/** One for each release. */
export function firstOrder(project: Project, field: GaussianField): Controls[] {
  const { nx, ny } = field.covariance.lattice;
  const model = new HeadModel(project, { nx, ny });
  const flow = model.linearisedAt(field.mean);
  const { grid, flows } = model.solver;
  const tracker = new ParticleTracker(project, grid, flows);
  const raster = (values: Float64Array): Raster => ({ nx, ny, box: project.domain, values });

  return project.releases.map((release) => {
    const { arrival, byFlow } = pathAdjoint(tracker, grid, project.site, release);
    const perSecond = arrival.years > 0 ? 1 / (Math.LN10 * arrival.years * SECONDS_PER_YEAR) : 0;
    const gradient = flow.flowGradient(byFlow).map((seconds) => seconds * perSecond);
    const [spread] = field.covariance.multiply([gradient]);
    subtractCombinations([spread], innerProducts([gradient], field.explained), field.explained);
    const deviation = Math.sqrt(Math.max(0, dot(gradient, spread)));
    const correlation = spread.map((value, cell) => {
      const scale = deviation * Math.sqrt(field.variance[cell]);
      return scale > 0 ? value / scale : 0;
    });
    return {
      estimate: normalEstimate(
        release.name,
        arrival.outcome,
        log10Years(project, arrival),
        deviation,
      ),
      gradient: raster(gradient),
      correlation: raster(correlation),
    };
  });
}

function normalEstimate(
  name: string,
  outcome: Outcome,
  mean: number,
  deviation: number,
): FirstOrder {
  const reach = upperQuantile(0.05) * deviation;
  const quantileYears = {
    '0.05': 10 ** (mean - reach),
    '0.5': 10 ** mean,
    '0.95': 10 ** (mean + reach),
  };
  return { name, outcome, log10Years: mean, standardDeviation: deviation, quantileYears };
}
