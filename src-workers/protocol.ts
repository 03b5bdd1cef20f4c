// The messages between the pool and its workers.
import type { Job } from '../src-core/estimate/job';
import type { LevelState } from '../src-core/estimate/run-state';
import type { BatchRequest } from '../src-core/estimate/sampler';

/** A job is not answered. Each batch is, in order, and belongs to the last job sent. */
export type Request = { type: 'job'; job: Job } | ({ type: 'batch' } & BatchRequest);

export type Reply =
  ({ type: 'batch' } & LevelState) | { type: 'failure'; message: string; isInputError: boolean };
