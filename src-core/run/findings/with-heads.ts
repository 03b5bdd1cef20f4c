// The job that follows a run without heads, and honours them.
import { InputError } from '../../base/errors';
import type { Calibration } from '../../calibrate/calibration';
import type { GridShape } from '../../grid/grid';
import { doubled } from '../../grid/nesting';
import { areResolved } from '../../mlmc/mean-estimate';
import type { Project } from '../../project/schema';
import { schemeOf, uniformJob, type Job } from '../job/job';
import { affordableHierarchy } from '../planning/memory';
import { newRun, type RunState } from '../planning/run-state';
import { summarise } from './summary';

const LEAST_CALIBRATED_CELLS = 3000;

/** Heads must be resolved wherever they were measured, so the grids are uniform. */
function onUniformGrids(job: Job): Job {
  if (schemeOf(job) === 'uniform') return job;
  const { project, seed, antithetic, heads, corridors, hasPointWells } = job;
  const grid = job.method === 'mc' ? job.coarsest : undefined;
  return { ...uniformJob(project, { seed, antithetic, heads, grid }), corridors, hasPointWells };
}

function calibrationLevel({ method, coarsest }: Job): number {
  const shortfall = LEAST_CALIBRATED_CELLS / (coarsest.nx * coarsest.ny);
  return method === 'mc' ? 0 : Math.max(0, Math.ceil(Math.log2(shortfall) / 2));
}

/** The grid that a job's heads are calibrated on. */
export function calibrationGrid(job: Job): GridShape {
  const uniform = onUniformGrids(job);
  return doubled(uniform.coarsest, calibrationLevel(uniform));
}

export function usualCalibrationGrid(project: Project): GridShape {
  return calibrationGrid(uniformJob(project));
}

/** An answer with the heads on grids that miss the site would be worse than the one without them. */
export function checkUniformGrids(job: Job, memoryBytes: number): void {
  if (!job.mesh) return;
  const hierarchy = affordableHierarchy(newRun(onUniformGrids(job)), memoryBytes);
  if (areResolved(hierarchy.slice(-2))) return;
  throw new InputError(
    'Heads can be honoured only on uniform grids, and none that fits in memory resolves the journey. A smaller domain would allow it.',
  );
}

export function withHeads(job: Job, calibration: Calibration): Job {
  const uniform = onUniformGrids(job);
  const level = calibrationLevel(uniform);
  return { ...uniform, conditioning: { calibration, level, isLinear: job.heads === 'linear' } };
}

/** The start of the next stage, or if the heads cannot be fitted, this one as the last word. */
export function afterCalibration(state: RunState, calibration: Calibration): RunState {
  const { job, goal } = state;
  const { summary } = calibration;
  if (summary.verdict === 'unfitted')
    return { ...state, unusedHeads: { reasons: [], calibration: summary } };
  const { converged, releases, heads } = summarise({ ...state, unusedHeads: { reasons: [] } });
  const withoutHeads = { converged, releases, misfits: heads?.misfits ?? [] };
  return { job: withHeads(job, calibration), goal, levels: [], withoutHeads };
}
