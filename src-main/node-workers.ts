import { availableParallelism, totalmem } from 'node:os';
import NodeWorker from 'web-worker';
import { SamplingWorker } from '../src-workers/pool/sampling-worker';

const MOST_DEFAULT_BYTES = 4 * 2 ** 30;

/** Half of what the machine or its container has, so that the default is steady from run to run. */
export function defaultMemoryBytes(): number {
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(MOST_DEFAULT_BYTES, available / 2);
}

/** `script` is the built worker entry. */
export function startWorkers(count: number, script: URL): SamplingWorker[] {
  const spawn = (): Worker => new NodeWorker(script, { type: 'module' });
  return Array.from({ length: count }, () => new SamplingWorker(spawn));
}

/** Workers, one for each core by default, for as long as `work` takes. */
export async function withWorkers<T>(
  count: number | undefined,
  builtFolder: URL,
  work: (workers: SamplingWorker[]) => Promise<T>,
): Promise<T> {
  const workers = startWorkers(count ?? availableParallelism(), new URL('worker.js', builtFolder));
  try {
    return await work(workers);
  } finally {
    for (const worker of workers) worker.terminate();
  }
}
