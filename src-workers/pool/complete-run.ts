import { InputError } from '../../src-core/base/errors';
import type { Calibration } from '../../src-core/calibrate/calibration';
import { summarise } from '../../src-core/run/findings/summary';
import {
  afterCalibration,
  calibrationGrid,
  checkUniformGrids,
} from '../../src-core/run/findings/with-heads';
import { withUncertainParameters } from '../../src-core/run/job/parameters';
import { awaitsHeads, isUnfinished, type RunState } from '../../src-core/run/planning/run-state';
import { calibrateOnPool, type CalibrationOptions } from './calibration';
import { continueRun, type RunOptions } from './run';
import type { SamplingWorker } from './sampling-worker';

export interface CompleteRunOptions extends RunOptions, CalibrationOptions {
  /** The job's calibration, if it has been made already. */
  readonly calibration?: Calibration;
}

/**
 * Carries a run on, through as many stages as its project asks for: without the heads, then with
 * them, and then with uncertain parameters too. Each stage keeps the findings of those before.
 */
export async function completeRun(
  start: RunState,
  workers: readonly SamplingWorker[],
  options: CompleteRunOptions,
): Promise<RunState> {
  const { job, goal } = start;
  // Whatever is wrong with the last stage should be said before the first is waited for.
  const uncertain =
    job.project.run?.uncertainParameters && !job.parameters && withUncertainParameters(job);
  let state = await continueRun(start, workers, options);
  if (!state.round && awaitsHeads(state)) state = await honourHeads(state, workers, options);
  if (!uncertain || isUnfinished(state)) return state;

  const { converged, releases } = summarise(state);
  const last = state.job === job ? uncertain : withUncertainParameters(state.job);
  return continueRun(
    { ...state, job: last, goal, levels: [], fixed: { converged, releases } },
    workers,
    options,
  );
}

/** Heads that cannot be used must not cost the answer without them. */
async function honourHeads(
  state: RunState,
  workers: readonly SamplingWorker[],
  options: CompleteRunOptions,
): Promise<RunState> {
  const { job } = state;
  try {
    checkUniformGrids(job, options.memoryBytes);
    const calibration =
      options.calibration ??
      (await calibrateOnPool(job.project, calibrationGrid(job), workers, options));
    if (!calibration) return state;
    const next = afterCalibration(state, calibration);
    return next.unusedHeads ? next : await continueRun(next, workers, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...state, unusedHeads: { reasons: [error.message] } };
  }
}
