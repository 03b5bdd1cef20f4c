// What a worker does with each request, whether it is a thread or a task on a cluster.
import { InputError } from '../../src-core/base/errors';
import { once } from '../../src-core/base/memoise';
import { localOperators, type LocalPcgaOperators } from '../../src-core/calibrate/pcga-operators';
import { closeBlocks } from '../../src-core/numerics/kernels';
import { calibrationModelOf } from '../../src-core/project/heads';
import { haveSameFields } from '../../src-core/run/job/following';
import { calibrateJointly } from '../../src-core/run/job/joint-job';
import type { LevelState } from '../../src-core/run/planning/run-state';
import { Sampler } from '../../src-core/run/sampling/sampler';
import type { Samples } from '../../src-core/run/sampling/samples';
import type { Answers, Question, Reply, Request, SetUp } from '../pool/protocol';

function unready(): never {
  throw new Error('work was asked for before its set-up');
}

/** Most workers never load gpu.js. */
const devices = once(async () => new (await import('../gpu/device-host')).DeviceHost());

export class Answerer {
  // Each is made when first needed, so that a failure answers a question.
  private sampler: () => Sampler = unready;
  private operators: () => LocalPcgaOperators = unready;
  private latest: Sampler | undefined;

  /** A set-up has no reply, unless it fails. */
  async handle(request: Request): Promise<Reply | undefined> {
    try {
      if (request.type === 'job' || request.type === 'calibration' || request.type === 'components')
        return void this.setUp(request);
      return { type: 'answer', answer: await this.answer(request) };
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      return { type: 'failure', message, isInputError: error instanceof InputError };
    }
  }

  private setUp(request: SetUp): void {
    if (request.type === 'components') return this.operators().deflate(request.components);
    if (request.type === 'calibration') {
      [this.latest, this.sampler] = [undefined, unready];
      this.operators = once(() =>
        localOperators(calibrationModelOf(request.project), request.grid),
      );
      return;
    }
    if (!this.latest || !haveSameFields(this.latest.job, request.job)) this.latest = undefined;
    closeBlocks();
    this.operators = unready;
    this.sampler = once(() => (this.latest = new Sampler(request.job, this.latest)));
  }

  private async answer(question: Question): Promise<Answers[keyof Answers]> {
    const { sampler, operators } = this;
    const levelState = (level: number, samples: Samples): LevelState => ({
      samples,
      exactness: sampler().exactness(level),
    });
    switch (question.type) {
      case 'batch':
        return levelState(question.level, sampler().sample(question));
      case 'backward':
        return (await import('../../src-core/run/backward/backward-sampler')).sampleBackwards(
          sampler(),
          question,
        );
      case 'routes':
        return (await import('../../src-core/run/rare/questions')).searchRoutes(
          sampler(),
          question,
        );
      case 'likeliest':
        return (await import('../../src-core/run/rare/questions')).findLikeliestRock(
          sampler(),
          question,
          question.start,
        );
      case 'tilted':
        return (await import('../../src-core/run/rare/questions')).sampleTilted(
          sampler(),
          question,
        );
      case 'products':
        return operators().multiply(question.rows);
      case 'responses':
        return operators().responses(question.field, question.first, question.end);
      case 'jointCalibration':
        return calibrateJointly(question.job);
      case 'devices':
        return (await devices()).list();
      case 'selfTest':
        return (await devices()).selfTest(question.mode);
      case 'timing':
        return (await devices()).time(question.mode, question.side);
      case 'chooseDevice':
        return (await devices()).choose(question.backend);
      case 'deviceBatches': {
        const { mode, requests } = question;
        const batches = await (await devices()).sample(mode, sampler(), requests);
        return batches.map((samples) => levelState(requests[0].level, samples));
      }
    }
  }
}

/** A device makes the worker wait, and the next request must not overtake it. */
export function answerInTurn(send: (reply: Reply) => void): (request: Request) => void {
  const answerer = new Answerer();
  let earlier = Promise.resolve();
  return (request) => {
    earlier = earlier.then(() => answerer.handle(request)).then((reply) => reply && send(reply));
  };
}
