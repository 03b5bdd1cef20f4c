// The app's runs are planned here, in a worker of their own, so that the window never computes.
import type { Calibration, CalibrationProgress } from '../../src-core/calibrate/calibration';
import { viewCalibration, type CalibrationView } from '../../src-core/calibrate/posterior';
import type { Point } from '../../src-core/grid/geometry';
import { doubled } from '../../src-core/grid/nesting';
import { formatResult, parseResult, resultOf } from '../../src-core/io/results/result-file';
import { closeBlocks } from '../../src-core/numerics/kernels';
import type { StudyRuns } from '../../src-core/present/report/study';
import { calibrationModelOf, needsJointCalibration } from '../../src-core/project/heads';
import { parseProject } from '../../src-core/project/parse';
import type { Project } from '../../src-core/project/schema';
import { haveSameCalibration } from '../../src-core/project/staleness';
import type { ZoneSettings } from '../../src-core/project/zones';
import type { OriginFindings } from '../../src-core/run/backward/origin';
import type { ZoneFindings } from '../../src-core/run/backward/zone-summary';
import { changesBetween, type Change } from '../../src-core/run/findings/change';
import { usualCalibrationGrid } from '../../src-core/run/findings/with-heads';
import { createJob } from '../../src-core/run/job/create-job';
import { headUseOf, type Job } from '../../src-core/run/job/job';
import { buildHierarchy } from '../../src-core/run/planning/hierarchy';
import { withGoal, type Goal, type RunState } from '../../src-core/run/planning/run-state';
import type { Refining } from '../../src-core/run/planning/summary-format';
import { calibrationViewOf } from '../../src-core/run/preview/calibrated';
import type { Backend } from '../../src-core/run/sampling/backend';
import { calibrateOnPool, calibrateOnWorker } from '../pool/calibration';
import { completeRun } from '../pool/complete-run';
import { testComputer } from '../pool/computer-test';
import type { DeviceReport } from '../pool/device-use';
import { firstRound } from '../pool/rounds';
import type { Progress } from '../pool/run';
import { SamplingWorker, type SpawnWorker } from '../pool/sampling-worker';
import { runStudy, type StudyOptions } from '../pool/study';
import { liveViewOf, viewOf, type LiveView, type RunView } from './run-view';
import { throttle } from './throttle';
import { WhatIfs, type Outlook } from './what-ifs';

const LIVE_MILLISECONDS = 120;
const CHECKPOINT_MILLISECONDS = 3000;

/** A new run of a project, `like` a stored one where it can be, or more of a stored one, to a new goal if one is given. */
export type RunOrder = { project: Project; like?: string } | { result: string; goal?: Goal };

/** How it is going, or the text of a result file from which the run could be recovered. */
export type RunNews =
  | { live: LiveView }
  | { calibrating: CalibrationProgress }
  | { refining: Refining }
  | { checkpoint: string };

export class RunService {
  private readonly workers: SamplingWorker[];
  private lastJob: Job | undefined;
  private readonly whatIfs: WhatIfs;

  /** The last one asked for by itself, which a run of the same inputs need not make again. */
  private known: { project: Project; calibration: Calibration } | undefined;
  private stop = new AbortController();
  private abandon = (): void => {};

  constructor(
    spawn: SpawnWorker,
    threads: number,
    private readonly memoryBytes: number,
  ) {
    this.workers = Array.from({ length: threads }, () => new SamplingWorker(spawn));
    this.whatIfs = new WhatIfs(this.workers, memoryBytes);
  }

  async run(
    order: RunOrder,
    tell: (news: RunNews) => void,
    backend: Backend = 'auto',
  ): Promise<RunView> {
    this.stop = new AbortController();
    const { signal } = this.stop;
    await this.whatIfs.stop();
    const start = this.startOf(order);
    let latest = start;
    const showLive = throttle(0, LIVE_MILLISECONDS, (progress: Progress) =>
      tell({ live: liveViewOf(progress) }),
    );
    const checkpoint = throttle(
      CHECKPOINT_MILLISECONDS,
      CHECKPOINT_MILLISECONDS,
      ({ state }: Progress) => tell({ checkpoint: formatResult(resultOf(state)) }),
    );
    const onProgress = (progress: Progress): void => {
      latest = progress.state;
      showLive(progress);
      checkpoint(progress);
    };
    const abandoned = new Promise<RunState>(
      (resolve) => (this.abandon = (): void => resolve(latest)),
    );
    const { known } = this;
    const options = {
      memoryBytes: this.memoryBytes,
      backend,
      signal,
      onProgress,
      onCalibration: (calibrating: CalibrationProgress) => tell({ calibrating }),
      onRefining: (refining: Refining) => tell({ refining }),
      calibration:
        known && haveSameCalibration(known.project, start.job.project)
          ? known.calibration
          : undefined,
    };
    const result = resultOf(
      await Promise.race([completeRun(start, this.workers, options), abandoned]),
    );
    const text = formatResult(result);
    this.whatIfs.remember(text, result.state);
    return viewOf(text, result);
  }

  /** Runs an edited project in the background, until other work needs the workers. Without one, it only stops the last. */
  whatIf(
    order: { project: Project; like: string } | undefined,
    tell?: (outlook: Outlook) => void,
  ): Promise<void> {
    return order && tell
      ? this.whatIfs.follow(order.project, order.like, tell)
      : this.whatIfs.stop();
  }

  /** For each result after the first, its changes from the first. */
  changes([first, ...others]: readonly string[]): Change[][] {
    const { state } = parseResult(first);
    return others.map((other) => changesBetween(state, parseResult(other).state));
  }

  /** The study's runs, unless it is paused or cancelled. */
  study(project: Project, onRun: StudyOptions['onRun']): Promise<StudyRuns | undefined> {
    const { workers, memoryBytes } = this;
    return this.untilStopped((signal) =>
      runStudy(parseProject(project), workers, { memoryBytes, signal, onRun }),
    );
  }

  /** A calibration, unless it is cancelled. It is on the grid that a run would use, with its cells halved so many times. */
  calibrate(
    draft: Project,
    halvings: number,
    onCalibration: (progress: CalibrationProgress) => void,
  ): Promise<CalibrationView | undefined> {
    const { workers, memoryBytes } = this;
    return this.untilStopped(async (signal) => {
      const project = parseProject(draft);
      const options = { memoryBytes, signal, onCalibration };
      if (needsJointCalibration(project)) {
        const job = await calibrateOnWorker(
          createJob(project, { heads: 'linear' }),
          workers,
          options,
        );
        return job && calibrationViewOf(job);
      }
      const grid = doubled(usualCalibrationGrid(project), halvings);
      const calibration = await calibrateOnPool(project, grid, workers, options);
      if (calibration && halvings === 0) this.known = { project, calibration };
      return calibration && viewCalibration(calibrationModelOf(project), calibration);
    });
  }

  /** A well's zones, unless they are cancelled. */
  zones(
    draft: Project,
    settings: ZoneSettings,
    onShare: (share: number) => void,
  ): Promise<ZoneFindings | undefined> {
    return this.untilStopped(async (signal) =>
      (await import('../pool/backward')).findZones(draft, settings, this.workers, {
        memoryBytes: this.memoryBytes,
        signal,
        onShare,
      }),
    );
  }

  /** Where the water at a point was at each age, unless that is cancelled. */
  origin(
    draft: Project,
    point: Point,
    days: readonly number[],
    onShare: (share: number) => void,
  ): Promise<OriginFindings | undefined> {
    return this.untilStopped(async (signal) =>
      (await import('../pool/backward')).findOrigin(draft, point, days, this.workers, {
        memoryBytes: this.memoryBytes,
        signal,
        onShare,
      }),
    );
  }

  /** Each device's report, unless the test is cancelled. */
  testComputer(
    tell: (reports: readonly DeviceReport[]) => void,
  ): Promise<DeviceReport[] | undefined> {
    return this.untilStopped(() => testComputer(this.workers[0], tell));
  }

  /** Ends the run once the batches under way are in. The workers keep their grids. */
  pause(): void {
    this.stop.abort();
  }

  /** Ends the run at once, with the samples so far, and frees the workers' memory. */
  cancel(): void {
    this.stop.abort();
    for (const worker of this.workers) worker.terminate();
    this.abandon();
  }

  /** A result file from which another computer can carry the run on. */
  exported(order: RunOrder): string {
    const start = this.startOf(order);
    const round =
      start.levels.length === 0 ? firstRound(start, buildHierarchy(start.job)) : start.round;
    return formatResult(resultOf({ ...start, round }));
  }

  view(result: string): RunView {
    return viewOf(result, parseResult(result));
  }

  private untilStopped<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T | undefined> {
    this.stop = new AbortController();
    const { signal } = this.stop;
    const abandoned = new Promise<undefined>(
      (resolve) => (this.abandon = (): void => resolve(undefined)),
    );
    return Promise.race([
      this.whatIfs
        .stop()
        .then(() => work(signal))
        .catch((error: unknown) => (signal.aborted ? undefined : Promise.reject(error))),
      abandoned,
    ]);
  }

  private startOf(order: RunOrder): RunState {
    closeBlocks();
    let state =
      'project' in order
        ? this.whatIfs.startOf(order.project, order.like)
        : parseResult(order.result).state;
    if ('goal' in order && order.goal) state = withGoal(state, order.goal);
    // A result from before heads could be honoured is the first stage of one that does.
    const heads =
      state.job.parameters && !state.job.project.priors
        ? state.job.heads
        : headUseOf(state.job.project);
    if (heads !== state.job.heads) state = { ...state, job: { ...state.job, heads } };
    // Workers know a job that they have prepared by its identity.
    if (JSON.stringify(state.job) !== JSON.stringify(this.lastJob)) this.lastJob = state.job;
    return { ...state, job: this.lastJob ?? state.job };
  }
}
