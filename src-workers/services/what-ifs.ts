import { SI } from '../../src-core/base/working-units';
import { parseResult } from '../../src-core/io/results/result-file';
import { closeBlocks } from '../../src-core/numerics/kernels';
import { settingsOf } from '../../src-core/project/constants';
import { hasUncertainParameters } from '../../src-core/project/parameters';
import { parseProject } from '../../src-core/project/parse';
import type { Project } from '../../src-core/project/schema';
import { isSame } from '../../src-core/project/staleness';
import { changesBetween, type Change } from '../../src-core/run/findings/change';
import { summarise } from '../../src-core/run/findings/summary';
import { createJob } from '../../src-core/run/job/create-job';
import {
  awaitsHeads,
  estimateRun,
  newRun,
  withGoal,
  type RunState,
} from '../../src-core/run/planning/run-state';
import type { ReleaseSummary } from '../../src-core/run/planning/summary-format';
import { caveatOf } from '../../src-core/wording/checks';
import { completeRun } from '../pool/complete-run';
import type { SamplingWorker } from '../pool/sampling-worker';
import { throttle } from './throttle';

// The run that follows an edit unasked. It is an ordinary run, like the last, so Run can carry on from its samples.

export interface Outlook {
  /** There are none while the heads are being fitted. */
  readonly releases: readonly ReleaseSummary[];
  readonly changes: readonly Change[];
  /** `rough` has no error bar yet, and `doubtful` has ended short of the tolerance or with a serious warning. */
  readonly standing: 'rough' | 'sharpening' | 'settled' | 'doubtful';
}

const LIVE_MILLISECONDS = 150;
/** Nobody has asked for it, so it does not go on for long. */
const MOST_MILLISECONDS = 20_000;

export class WhatIfs {
  private stopper = new AbortController();
  private ended: Promise<unknown> = Promise.resolve();
  private earlier: { result: string; state: RunState } | undefined;
  private latest: { project: Project; like: string; state: RunState } | undefined;

  constructor(
    private readonly workers: readonly SamplingWorker[],
    private readonly memoryBytes: number,
  ) {}

  /** Resolves once the workers are free. */
  async stop(): Promise<void> {
    this.stopper.abort();
    await this.ended;
  }

  follow(project: Project, like: string, tell: (outlook: Outlook) => void): Promise<void> {
    const free = this.stop();
    const stopper = (this.stopper = new AbortController());
    const run = free.then(() =>
      stopper.signal.aborted ? undefined : this.run(project, like, stopper, tell),
    );
    this.ended = run.catch(() => {});
    return run;
  }

  /** A new run, with any samples that a what-if of the same project has drawn. */
  startOf(project: Project, like: string | undefined): RunState {
    const { latest } = this;
    if (latest && latest.like === like && isSame(latest.project, project))
      return withGoal(latest.state, newRun(latest.state.job).goal);
    const [parsed, earlier] = [
      parseProject(project),
      like === undefined ? undefined : this.stateOf(like).job,
    ];
    const { seed, antithetic } = settingsOf(parsed);
    return newRun(
      createJob(parsed, {
        after: earlier?.seed === seed && earlier.antithetic === antithetic ? earlier : undefined,
      }),
    );
  }

  /** Spares the first what-if after a run from reading its result back. */
  remember(result: string, state: RunState): void {
    this.earlier = { result, state };
  }

  private stateOf(result: string): RunState {
    if (this.earlier?.result !== result)
      this.earlier = { result, state: parseResult(result).state };
    return this.earlier.state;
  }

  private async run(
    project: Project,
    like: string,
    stopper: AbortController,
    tell: (outlook: Outlook) => void,
  ): Promise<void> {
    const { workers, memoryBytes } = this;
    closeBlocks();
    const start = this.startOf(project, like);
    const show = (state: RunState, isOver: boolean): void =>
      tell(outlookOf(this.stateOf(like), state, isOver));
    const live = throttle(0, LIVE_MILLISECONDS, (state: RunState) => show(state, false));
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      stopper.abort();
    }, MOST_MILLISECONDS);
    const state = await completeRun(
      { ...start, goal: { ...start.goal, chances: undefined } },
      workers,
      {
        memoryBytes,
        signal: stopper.signal,
        onProgress: (progress) =>
          progress.state.levels[0] && !stopper.signal.aborted && live(progress.state),
      },
    ).finally(() => clearTimeout(timer));
    this.latest = { project, like, state };
    if (isLate || !stopper.signal.aborted) show(state, true);
  }
}

function outlookOf(earlier: RunState, state: RunState, isOver: boolean): Outlook {
  // An earlier stage answers another question.
  if (
    awaitsHeads(state) ||
    (hasUncertainParameters(state.job.project) && !state.job.parameters && !isOver)
  )
    return { releases: [], changes: [], standing: isOver ? 'doubtful' : 'rough' };
  const summary = summarise(state);
  const hasErrorBar = estimateRun(state).every(
    ({ bias, isResolved }) => bias !== undefined && isResolved,
  );
  const standing = isOver
    ? summary.converged && !caveatOf(summary, SI)
      ? 'settled'
      : 'doubtful'
    : hasErrorBar
      ? 'sharpening'
      : 'rough';
  return {
    releases: summary.releases,
    changes: hasErrorBar ? changesBetween(earlier, state) : [],
    standing,
  };
}
