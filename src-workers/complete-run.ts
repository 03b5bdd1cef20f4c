import { withUncertainParameters } from '../src-core/estimate/parameters';
import type { RunState } from '../src-core/estimate/run-state';
import { summarise } from '../src-core/estimate/summary';
import { continueRun, type RunOptions } from './run';
import type { SamplingWorker } from './sampling-worker';

/** Carries a run on. If its project asks for uncertain parameters, a second run follows the first. */
export async function completeRun(
  start: RunState,
  workers: readonly SamplingWorker[],
  options: RunOptions,
): Promise<RunState> {
  const { job, goal } = start;
  // Whatever is wrong with the second should be said before the first is waited for.
  const second =
    job.project.run?.uncertainParameters && !job.parameters && withUncertainParameters(job);
  const first = await continueRun(start, workers, options);
  if (!second || first.round) return first;
  const { converged, releases } = summarise(first);
  return continueRun(
    { job: second, goal, levels: [], fixed: { converged, releases } },
    workers,
    options,
  );
}
