// How well a calibration fits, as `seepline calibrate --json` prints it. These keys are a public interface.
import { max, mean, sum } from 'd3-array';
import type { GridShape } from '../flow/grid';
import type { Point } from '../geometry/polygon';
import { plus } from '../numerics/dense';
import type { Project } from '../project/schema';
import { fitWarnings, judgeFit, type Verdict } from './verdict';
import { headsOf, observationsOf, observationWarnings } from './observations';
import type { PcgaFit } from './pcga';

/** Of simulated less observed heads, in metres. */
export interface Misfit {
  readonly rms: number;
  readonly mean: number;
  readonly largest: number;
}

export interface FittedHead extends Point {
  readonly name: string;
  /** Its place in the project's list. */
  readonly borehole: number;
  readonly observed: number;
  /** Standard deviations: of the measurement, and of the grid's head there. */
  readonly error: number;
  readonly gridError: number;
  /** In the kriged field, and in the calibrated one. */
  readonly before: number;
  readonly simulated: number;
  readonly residual: number;
  /** The residual over both errors together. */
  readonly z: number;
}

export interface FitSummary {
  readonly verdict: Verdict;
  readonly grid: GridShape;
  readonly rank: number;
  readonly steps: number;
  readonly before: Misfit;
  readonly after: Misfit;
  /** Each is over the number of heads. If the model is right, their sum is about 1. */
  readonly chiSquare: { readonly heads: number; readonly field: number };
  readonly heads: readonly FittedHead[];
  readonly warnings: readonly string[];
}

export function misfitOf(observed: Float64Array, simulated: Float64Array): Misfit {
  const residuals = plus(simulated, observed, -1);
  return {
    rms: Math.sqrt(mean(residuals, (residual) => residual ** 2) ?? 0),
    mean: mean(residuals) ?? 0,
    largest: max(residuals, Math.abs) ?? 0,
  };
}

export function summariseFit(
  project: Project,
  grid: GridShape,
  fit: PcgaFit & { steps: number },
  before: Float64Array,
  gridErrors: Float64Array,
): FitSummary {
  const observations = observationsOf(project);
  const heads = observations.map(({ name, borehole, x, y, head, error }, k): FittedHead => {
    const [simulated, gridError] = [fit.simulated[k], gridErrors[k]];
    const residual = simulated - head;
    const z = residual / Math.hypot(error, gridError);
    return {
      name,
      borehole,
      x,
      y,
      observed: head,
      error,
      gridError,
      before: before[k],
      simulated,
      residual,
      z,
    };
  });
  const ofHeads = sum(heads, ({ z }) => z * z);
  const chiSquare = {
    heads: ofHeads / heads.length,
    field: (2 * fit.objective - ofHeads) / heads.length,
  };
  const findings = {
    verdict: judgeFit(chiSquare, heads.length),
    grid,
    rank: fit.rank,
    steps: fit.steps,
    before: misfitOf(headsOf(observations), before),
    after: misfitOf(headsOf(observations), fit.simulated),
    chiSquare,
    heads,
  };
  return {
    ...findings,
    warnings: [...fitWarnings(project, findings, fit), ...observationWarnings(project)],
  };
}
