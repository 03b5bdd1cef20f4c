// The worker entry: the same code in a Web Worker and, through a polyfill, in a Node thread.
import { InputError } from '../src-core/errors';
import { Sampler } from '../src-core/estimate/sampler';
import { holdLifeLock } from './liveness';
import type { Reply, Request } from './protocol';

let sampler: Sampler | undefined;

function handle(request: Request): Reply | undefined {
  if (request.type === 'job') {
    sampler = new Sampler(request.job);
    return undefined;
  }
  if (!sampler) throw new Error('a batch was requested before its job');
  const samples = sampler.sample(request);
  return { type: 'batch', samples, exactness: sampler.exactness(request.level) };
}

function describeFailure(error: unknown): Reply {
  const message = error instanceof Error ? error.message : String(error);
  return { type: 'failure', message, isInputError: error instanceof InputError };
}

holdLifeLock();
addEventListener('message', ({ data }: MessageEvent<Request>) => {
  try {
    const reply = handle(data);
    if (reply) postMessage(reply);
  } catch (error) {
    postMessage(describeFailure(error));
  }
});
