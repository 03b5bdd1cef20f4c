import { InputError } from '../src-core/errors';
import type { Job } from '../src-core/estimate/job';
import type { LevelState } from '../src-core/estimate/run-state';
import type { BatchRequest } from '../src-core/estimate/sampler';
import type { Reply, Request } from './protocol';

/** Starts a worker on ./worker.ts. Each host bundles and finds that script in its own way. */
export type SpawnWorker = () => Worker;

interface Waiting {
  resolve(batch: LevelState): void;
  reject(error: Error): void;
}

/** One worker, behind promises. */
export class SamplingWorker {
  /** The levels that it has been asked for, and so holds in memory. */
  readonly prepared = new Set<number>();
  private readonly worker: Worker;
  private readonly waiting: Waiting[] = [];

  constructor(spawn: SpawnWorker) {
    this.worker = spawn();
    this.worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => this.receive(data));
    this.worker.addEventListener('error', ({ message }) => {
      for (const { reject } of this.waiting.splice(0))
        reject(new Error(`a worker died: ${message}`));
    });
  }

  start(job: Job): void {
    this.prepared.clear();
    this.send({ type: 'job', job });
  }

  sample(request: BatchRequest): Promise<LevelState> {
    this.prepared.add(request.level);
    this.send({ type: 'batch', ...request });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  terminate(): void {
    this.worker.terminate();
  }

  private send(request: Request): void {
    this.worker.postMessage(request);
  }

  private receive(reply: Reply): void {
    const waiting = this.waiting.shift();
    if (reply.type === 'batch')
      waiting?.resolve({ samples: reply.samples, exactness: reply.exactness });
    else
      waiting?.reject(
        reply.isInputError ? new InputError(reply.message) : new Error(reply.message),
      );
  }
}
