// Drives a run: keeps the workers supplied with batches, and plans a round whenever one ends.
import type { Round } from '../../src-core/mlmc/planner';
import { twinsOf } from '../../src-core/run/job/job';
import type { GridHierarchy } from '../../src-core/run/planning/hierarchy';
import { Ledger } from '../../src-core/run/planning/ledger';
import {
  affordableHierarchy,
  checkSampleCount,
  shareMemory,
} from '../../src-core/run/planning/memory';
import type { LevelState, RunState } from '../../src-core/run/planning/run-state';
import type { Backend } from '../../src-core/run/sampling/backend';
import type { BatchRequest } from '../../src-core/run/sampling/sampler';
import { continueOnCluster, type Cluster } from './cluster';
import { realisationsAtOnce, takesGrid, type DeviceReport } from './device-use';
import { firstRound, nextRound } from './rounds';
import type { SamplingWorker } from './sampling-worker';
import { chooseLevel } from './scheduling';

/** Batches sent to a worker ahead of time, so that it never waits for the next. */
const QUEUE_DEPTH = 2;
/** A batch that costs more than this is never queued: it could hold up the end of a round. */
const LONG_BATCH = 40e6;
/** `auto` looks for a device once each worker has this much left: about ten seconds, to repay the test. */
const WORTH_A_DEVICE = 10e9;
/** The first forecasts are rough, so it waits until this share of that much is done. */
const PROVEN_SHARE = 0.25;

export interface Progress {
  readonly state: RunState;
  readonly hierarchy: GridHierarchy;
  /** The modelled cost of the work done since this call began, and of that foreseen. */
  readonly costDone: number;
  readonly costLeft: number;
}

export interface RunOptions {
  readonly memoryBytes: number;
  /** The default is `cpu`. */
  readonly backend?: Backend;
  /** With this, the samples are computed there, and not by the workers. */
  readonly cluster?: Cluster;
  /** Stops the run once the batches under way have finished. */
  readonly signal?: AbortSignal;
  /** Called after every batch. The state it is given can be saved and resumed. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Carries a run on until it meets its goal, can do no better, or is stopped. */
export function continueRun(
  state: RunState,
  workers: readonly SamplingWorker[],
  options: RunOptions,
): Promise<RunState> {
  if (options.cluster) return continueOnCluster(state, options.cluster, options);

  return new Promise((resolve, reject) =>
    new Run(state, workers, options, resolve, reject).begin(),
  );
}

class Run {
  private readonly hierarchy: GridHierarchy;
  private readonly ledger: Ledger;
  private readonly workers: readonly SamplingWorker[];
  private readonly gridBytes: number;
  /** For each worker, the costs of the batches that it has yet to answer. */
  private readonly queues: number[][];
  private round: Round | undefined;
  private costDone = 0;
  private isOver = false;
  /** What the first worker drives, if anything. */
  private device: DeviceReport | undefined;
  private hasSoughtDevice = false;

  constructor(
    private readonly start: RunState,
    pool: readonly SamplingWorker[],
    private readonly options: RunOptions,
    private readonly resolve: (state: RunState) => void,
    private readonly reject: (error: unknown) => void,
  ) {
    const { workers, gridBytes } = shareMemory(start.job, pool.length, options.memoryBytes);
    checkSampleCount(start.job, start.goal.samples ?? 0, options.memoryBytes);
    this.workers = pool.slice(0, workers);
    this.gridBytes = gridBytes;
    this.hierarchy = affordableHierarchy(start, options.memoryBytes);
    this.ledger = new Ledger(this.hierarchy, start.levels);
    this.queues = this.workers.map(() => []);
    this.round = firstRound(start, this.hierarchy);
  }

  begin(): void {
    for (const worker of this.workers) worker.start(this.start.job);
    if (this.options.backend === 'gpu') this.seekDevice('gpu');
    else this.advance();
  }

  private seekDevice(backend: 'auto' | 'gpu'): void {
    this.hasSoughtDevice = true;
    const answer = this.workers[0].ask({ type: 'chooseDevice', backend });
    // A device that breaks down in its test must not end a run that never asked for it.
    this.upon(backend === 'auto' ? answer.catch(() => undefined) : answer, (device) => {
      this.device = device;
    });
  }

  private upon<T>(answer: Promise<T>, take: (value: T) => void): void {
    answer
      .then((value) => {
        take(value);
        this.advance();
      })
      .catch((error: unknown) => {
        this.isOver = true;
        this.reject(error);
      });
  }

  private state(): RunState {
    return { ...this.start, levels: this.ledger.levels, round: this.round };
  }

  private advance(): void {
    if (this.isOver) return;
    while (this.round && this.ledger.mergeUpTo(this.round.targets))
      this.round = nextRound(this.state(), this.hierarchy, this.options.memoryBytes);
    if (this.round && !this.options.signal?.aborted) {
      for (let depth = 0; depth < QUEUE_DEPTH; depth++) {
        for (const [index, queue] of this.queues.entries()) {
          if (queue.length === depth) this.supply(this.workers[index], queue, this.round);
        }
      }
    }
    this.isOver = !this.round || this.queues.every((queue) => queue.length === 0);
    if (this.isOver) return this.resolve(this.state());
    if (this.costDone > 0) this.report();
    const mayNeedDevice = this.options.backend === 'auto' && !this.hasSoughtDevice;
    const worth = WORTH_A_DEVICE * this.workers.length;
    if (mayNeedDevice && this.costDone > PROVEN_SHARE * worth && this.costLeft() > worth)
      this.seekDevice('auto');
  }

  private supply(worker: SamplingWorker, queue: number[], round: Round): void {
    const { hierarchy, ledger } = this;
    const forecast = round.forecast.map((count, level) =>
      Math.max(count, round.targets[level] ?? 0),
    );
    const workload = {
      hierarchy,
      due: ledger.unclaimed(round.targets),
      foreseen: ledger.unclaimed(forecast),
      prepared: this.workers.map(({ prepared }) => prepared),
      memoryBytes: this.gridBytes,
      awaitsFirstLook: ledger.isUnbegun(0),
    };
    const isFirst = worker === this.workers[0];
    const device = isFirst ? this.device : undefined;
    const deviceLevel =
      device &&
      chooseLevel(workload, worker.prepared, isFirst, (one) => takesGrid(device, hierarchy[one]));
    const level = deviceLevel ?? chooseLevel(workload, worker.prepared, isFirst);
    if (level === undefined) return;
    const { sample, setUp, batchSize } = hierarchy[level];
    const batches =
      device && level === deviceLevel ? this.batchesFor(device, level, workload.due[level]) : 1;
    const cost = batches * batchSize * sample + (worker.prepared.has(level) ? 0 : setUp);
    if (queue.length > 0 && Math.max(cost, ...queue) > LONG_BATCH) return;

    const requests: BatchRequest[] = Array.from({ length: batches }, () =>
      ledger.claim(level, this.start.goal.samples ?? Infinity),
    );
    const answer: Promise<LevelState[]> =
      device && level === deviceLevel
        ? worker.sampleOnDevice(device.info.mode, requests)
        : worker.sample(requests[0]).then((batch) => [batch]);
    queue.push(cost);
    this.upon(answer, (done) => {
      queue.shift();
      requests.forEach((request, k) => ledger.record(request, done[k]));
      this.costDone += cost;
    });
  }

  /** The batches for a device: as many as fill the device, but it leaves half of what is due to any other workers. */
  private batchesFor({ info }: DeviceReport, level: number, due: number): number {
    const grid = this.hierarchy[level];
    const samples = Math.min(
      realisationsAtOnce(info, grid) / twinsOf(this.start.job),
      this.workers.length > 1 ? due / 2 : due,
    );
    return Math.max(1, Math.floor(samples / grid.batchSize));
  }

  private costLeft(): number {
    const unclaimed = this.ledger.unclaimed(this.round?.forecast ?? []);
    const waiting = unclaimed.reduce(
      (sum, count, level) => sum + count * this.hierarchy[level].sample,
      0,
    );
    return this.queues.flat().reduce((sum, cost) => sum + cost, waiting);
  }

  private report(): void {
    const { hierarchy, costDone } = this;
    this.options.onProgress?.({
      state: this.state(),
      hierarchy,
      costDone,
      costLeft: this.costLeft(),
    });
  }
}
