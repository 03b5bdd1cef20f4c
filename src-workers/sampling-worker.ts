import { InputError } from '../src-core/errors';
import type { Job } from '../src-core/estimate/job';
import type { LevelState } from '../src-core/estimate/run-state';
import type { BatchRequest } from '../src-core/estimate/sampler';
import type { Reply, Request } from './protocol';

/**
 * Starts a worker on ./worker.ts, which each host bundles and finds in its own way. The worker
 * fires `error` or `close` if it dies.
 */
export type SpawnWorker = () => Worker;

/** A worker that dies this often without finishing a batch would die for ever. */
const MOST_DEATHS = 3;

interface Waiting {
  readonly request: BatchRequest;
  resolve(batch: LevelState): void;
  reject(error: Error): void;
}

/** One worker, behind promises. If it dies, another takes its place and redoes its batches. */
export class SamplingWorker {
  /** The levels that it has been asked for, and so holds in memory. */
  readonly prepared = new Set<number>();
  private worker: Worker | undefined;
  private job: Job | undefined;
  private readonly waiting: Waiting[] = [];
  private deaths = 0;

  constructor(private readonly spawn: SpawnWorker) {
    this.revive();
  }

  /** The same job again keeps the levels that are prepared. */
  start(job: Job): void {
    if (job === this.job && this.worker) return;
    this.job = job;
    this.deaths = 0;
    this.prepared.clear();
    if (this.worker) this.send({ type: 'job', job });
    else this.revive();
  }

  sample(request: BatchRequest): Promise<LevelState> {
    this.prepared.add(request.level);
    this.send({ type: 'batch', ...request });
    return new Promise((resolve, reject) => this.waiting.push({ request, resolve, reject }));
  }

  /** Batches under way are never answered. A later `start` begins a new worker. */
  terminate(): void {
    this.stopWorker();
    this.waiting.length = 0;
  }

  private stopWorker(): void {
    const { worker } = this;
    this.worker = undefined;
    worker?.terminate();
  }

  private revive(): void {
    const worker = this.spawn();
    this.worker = worker;
    worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      if (worker === this.worker) this.receive(data);
    });
    for (const type of ['error', 'close']) {
      worker.addEventListener(type, (event) => {
        event.preventDefault?.();
        if (worker === this.worker) this.mourn();
      });
    }
    if (this.job) this.send({ type: 'job', job: this.job });
    for (const { request } of this.waiting) this.send({ type: 'batch', ...request });
  }

  private mourn(): void {
    this.stopWorker();
    if (++this.deaths < MOST_DEATHS) return this.revive();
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
    if (reply.type === 'batch')
      waiting?.resolve({ samples: reply.samples, exactness: reply.exactness });
    else
      waiting?.reject(
        reply.isInputError ? new InputError(reply.message) : new Error(reply.message),
      );
  }
}
