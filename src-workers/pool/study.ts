// The runs of a study, one after another on the pool.
import { InputError } from '../../src-core/base/errors';
import type { GridShape } from '../../src-core/grid/grid';
import { LEAST_LEVELS } from '../../src-core/mlmc/planner';
import { roundUp } from '../../src-core/numerics/kernels';
import type { StudyRuns, TimedRun } from '../../src-core/present/report/study';
import { settingsOf } from '../../src-core/project/constants';
import { carriesPriors } from '../../src-core/project/parameters';
import { withValue } from '../../src-core/project/paths';
import type { Project } from '../../src-core/project/schema';
import { createJob, uniformJob, type JobOptions } from '../../src-core/run/job/create-job';
import type { Job, Scheme } from '../../src-core/run/job/job';
import { affordableLevels, buildHierarchy } from '../../src-core/run/planning/hierarchy';
import { newRun, type RunState } from '../../src-core/run/planning/run-state';
import { continueRun, type RunOptions } from './run';
import type { SamplingWorker } from './sampling-worker';

export interface StudyOptions extends Omit<RunOptions, 'onProgress'> {
  /** The samples on the coarsest grid. Each finer one has a third as many. */
  readonly samples?: number;
  readonly tolerances?: readonly number[];
  readonly scheme?: Scheme;
  /** The coarsest grid. */
  readonly grid?: GridShape;
  readonly onRun?: (done: number, total: number) => void;
}

const USUAL_SAMPLES = 8000;
const LEAST_SAMPLES = 16;

export async function runStudy(
  given: Project,
  workers: readonly SamplingWorker[],
  options: StudyOptions,
): Promise<StudyRuns> {
  // The paper's findings are for a covariance that is known.
  const project = carriesPriors(given)
    ? withValue(given, ['run', 'uncertainParameters'], false)
    : given;
  const usual = settingsOf(project).tolerance;
  const {
    samples = USUAL_SAMPLES,
    tolerances = [2 * usual, usual, usual / 2],
    scheme = 'uniform',
    grid,
    memoryBytes,
    signal,
    onRun,
  } = options;
  // Every run has the grids of the conditional job, which also needs the most memory.
  const usualJob = createJob(project, { scheme, coarsest: grid });
  const jobWith = (choices: JobOptions): Job => {
    const { coarsest, grading, mesh, corridors, rings } = usualJob;
    const own = uniformJob(project, { ...choices, scheme, coarsest: grid, heads: 'ignore' });
    return {
      ...own,
      coarsest,
      grading,
      mesh,
      corridors,
      rings,
      ...(mesh && { embedding: undefined, isSeparated: undefined }),
    };
  };
  let done = 0;
  const finish = async (start: RunState): Promise<TimedRun> => {
    onRun?.(done++, 3 + 2 * tolerances.length);
    const began = performance.now();
    const state = await continueRun(start, workers, { memoryBytes, signal });
    if (state.round) throw new InputError('the study was stopped.');
    return { state, seconds: (performance.now() - began) / 1000 };
  };
  const withFixedCounts = async (choices: JobOptions): Promise<RunState> => {
    const job = jobWith(choices);
    const hierarchy = buildHierarchy(job);
    const depth = Math.max(
      LEAST_LEVELS,
      Math.min(LEAST_LEVELS + 1, affordableLevels(buildHierarchy(usualJob), memoryBytes)),
    );
    const counts = hierarchy
      .slice(0, depth)
      .map(({ batchSize }, level) =>
        roundUp(Math.max(LEAST_SAMPLES, samples / 3 ** level), batchSize),
      );
    return (await finish({ ...newRun(job), goal: { tolerance: usual, counts } })).state;
  };
  const toTolerance = (tolerance: number, antithetic: boolean): Promise<TimedRun> =>
    finish(newRun(jobWith({ antithetic }), { tolerance }));

  const conditional = await withFixedCounts({ antithetic: false });
  const unconditional = await withFixedCounts({ antithetic: false, unconditional: true });
  const antithetic = await withFixedCounts({ antithetic: true });
  const timed = [];
  for (const tolerance of tolerances)
    timed.push({
      plain: await toTolerance(tolerance, false),
      antithetic: await toTolerance(tolerance, true),
    });
  return { conditional, unconditional, antithetic, tolerances: timed };
}
