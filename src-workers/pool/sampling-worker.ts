import { InputError } from '../../src-core/base/errors';
import { haveSameFields } from '../../src-core/run/job/following';
import type { Job } from '../../src-core/run/job/job';
import type { LevelState } from '../../src-core/run/planning/run-state';
import type { Mode } from '../../src-core/run/sampling/backend';
import { levelsKept, type BatchRequest } from '../../src-core/run/sampling/sampler';
import type { Answers, Question, Reply, Request, SetUp } from './protocol';

/**
 * Starts a worker on ../entries/answerer.ts, which each host bundles and finds in its own way. The worker
 * fires `error` or `close` if it dies.
 */
export type SpawnWorker = () => WorkerLike;

export interface WorkerLike {
  postMessage(request: Request): void;
  terminate(): void;
  addEventListener(type: string, listener: (event: Event) => void): void;
}

/** A worker that dies this often without an answer would die for ever. */
const MOST_DEATHS = 3;

interface Waiting {
  readonly question: Question;
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

/** One worker, behind promises. If it dies, another takes its place and redoes its work. */
export class SamplingWorker {
  /** The levels that it has been asked for, and so holds in memory. */
  readonly prepared = new Set<number>();
  private worker: WorkerLike | undefined;
  /** All that it has been told since it last began anew. */
  private setUp: SetUp[] = [];
  private readonly waiting: Waiting[] = [];
  private deaths = 0;
  private levelsUsed = 0;

  constructor(private readonly spawn: SpawnWorker) {
    this.respawn();
  }

  /** A job with the same fields keeps the levels that are prepared. */
  start(job: Job): void {
    const first = this.setUp.at(0);
    if (first?.type === 'job' && first.job === job && this.worker) return;
    const kept = first?.type === 'job' && haveSameFields(first.job, job) ? [...this.prepared] : [];
    const levels = levelsKept(this.levelsUsed);
    this.begin({ type: 'job', job });
    for (const level of kept) if (level < levels) this.prepared.add(level);
  }

  begin(first: SetUp): void {
    this.setUp = [first];
    this.deaths = this.levelsUsed = 0;
    this.prepared.clear();
    if (this.worker) this.send(first);
    else this.respawn();
  }

  add(more: SetUp): void {
    this.setUp.push(more);
    this.send(more);
  }

  ask<Q extends Question>(question: Q): Promise<Answers[Q['type']]> {
    if (!this.worker) this.respawn();
    this.send(question);
    const answer = new Promise((resolve, reject) =>
      this.waiting.push({ question, resolve, reject }),
    );
    return answer as Promise<Answers[Q['type']]>;
  }

  sample(request: BatchRequest): Promise<LevelState> {
    this.use(request.level);
    return this.ask({ type: 'batch', ...request });
  }

  /** The batches must be consecutive, and of one level. */
  sampleOnDevice(mode: Mode, requests: readonly BatchRequest[]): Promise<LevelState[]> {
    this.use(requests[0].level);
    return this.ask({ type: 'deviceBatches', mode, requests });
  }

  /** Questions under way are never answered. A later `start` or question begins a new worker. */
  terminate(): void {
    this.stopWorker();
    this.waiting.length = 0;
    this.prepared.clear();
  }

  private use(level: number): void {
    this.prepared.add(level);
    this.levelsUsed = Math.max(this.levelsUsed, level + 1);
  }

  private stopWorker(): void {
    const { worker } = this;
    this.worker = undefined;
    worker?.terminate();
  }

  private respawn(): void {
    const worker = this.spawn();
    this.worker = worker;
    worker.addEventListener('message', (event) => {
      if (worker === this.worker) this.receive((event as MessageEvent<Reply>).data);
    });
    for (const type of ['error', 'close']) {
      worker.addEventListener(type, (event) => {
        event.preventDefault?.();
        if (worker === this.worker) this.handleDeath();
      });
    }
    for (const message of this.setUp) this.send(message);
    for (const { question } of this.waiting) this.send(question);
  }

  private handleDeath(): void {
    this.stopWorker();
    if (++this.deaths < MOST_DEATHS) return this.respawn();
    const error = new Error(
      'the workers keep dying. Memory may be short: allow the run less of it.',
    );
    for (const { reject } of this.waiting.splice(0)) reject(error);
  }

  private send(request: Request): void {
    this.worker?.postMessage(request);
  }

  private receive(reply: Reply): void {
    const waiting = this.waiting.shift();
    this.deaths = 0;
    if (reply.type === 'answer') waiting?.resolve(reply.answer);
    else
      waiting?.reject(
        reply.isInputError ? new InputError(reply.message) : new Error(reply.message),
      );
  }
}
