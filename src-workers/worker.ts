// The worker entry: the same code in a Web Worker and, through a polyfill, in a Node thread.
import { Member } from '../src-core/calibrate/team';
import { InputError } from '../src-core/errors';
import { Sampler } from '../src-core/estimate/sampler';
import { once } from '../src-core/remembered';
import { holdLifeLock } from './liveness';
import type { Answers, Question, Reply, Request } from './protocol';

function unready(): never {
  throw new Error('work was asked for before its set-up');
}

// Each is made when first needed, so that a failure answers a question.
let sampler: () => Sampler = unready;
let member: () => Member = unready;

function answer(question: Question): Answers[keyof Answers] {
  switch (question.type) {
    case 'batch':
      return {
        samples: sampler().sample(question),
        exactness: sampler().exactness(question.level),
      };
    case 'products':
      return member().multiply(question.rows);
    case 'responses':
      return member().responses(question.field, question.first, question.end);
  }
}

function handle(request: Request): Reply | undefined {
  if (request.type === 'job') {
    [sampler, member] = [once(() => new Sampler(request.job)), unready];
  } else if (request.type === 'calibration') {
    [sampler, member] = [unready, once(() => new Member(request.project, request.grid))];
  } else if (request.type === 'components') {
    member().remove(request.components);
  } else {
    return { type: 'answer', answer: answer(request) };
  }
  return undefined;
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
