// The entry of the worker that serves the window's runs.
import { expose } from 'comlink';
import { holdLifeLock, watchWorker } from '../pool/liveness';
import { RunService } from '../services/run-service';

/** A browser ends a page that takes much more. */
const MOST_BYTES = 3 * 2 ** 30;

/** Each worker holds a few WebAssembly memories, of which Chromium allows a page about 125. */
const MOST_THREADS = 16;

const { hardwareConcurrency, deviceMemory = 4 } = navigator as WorkerNavigator & {
  deviceMemory?: number;
};

function spawn(): Worker {
  return watchWorker(
    ({ name }) => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name }),
    'sampler',
  );
}

holdLifeLock();
expose(
  new RunService(
    spawn,
    Math.min(MOST_THREADS, hardwareConcurrency),
    Math.min(MOST_BYTES, (deviceMemory / 2) * 2 ** 30),
  ),
);
