// The standard normal scores of a sample's uncertain inputs, and of its heads' errors. A twin has their negatives.
import type { InputTerm } from '../../flow/uncertain-inputs';
import { EVEN_DIMENSIONS, evenScores } from '../../numerics/even-scores';
import { upperTail } from '../../numerics/normal';
import { drawNormals } from '../../numerics/random';
import { STREAMS } from '../../numerics/streams';
import { fitSummaryOf, type Job } from '../job/job';
import { uncertainInputsOf } from '../job/job-models';

const NO_SCORES = new Float64Array();

function signed(scores: Float64Array, sign: number): Float64Array {
  return sign === 1 ? scores : scores.map((score) => sign * score);
}

export class InputScores {
  /** The first uncertain numbers take an even sequence, so that few samples give their quantiles closely. */
  private readonly shifts: number[][] = [];
  private readonly terms: readonly InputTerm[];

  constructor(private readonly job: Job) {
    this.terms = uncertainInputsOf(job).terms;
  }

  ofInputs(level: number, sample: number, sign: number = 1): Float64Array {
    if (this.terms.length === 0) return NO_SCORES;
    const { seed } = this.job;
    const scores = drawNormals(
      this.terms.length,
      { seed, stream: STREAMS.inputScores + level },
      sample,
    );
    const count = Math.min(EVEN_DIMENSIONS, this.terms.filter(({ valueAt }) => valueAt).length);
    this.shifts[level] ??= Array.from(
      drawNormals(count, { seed, stream: STREAMS.inputShifts + level }, 0),
      upperTail,
    );
    scores.set(evenScores(sample, this.shifts[level]));
    return signed(scores, sign);
  }

  ofHeads(level: number, sample: number, sign: number = 1): Float64Array {
    const count = fitSummaryOf(this.job)?.heads.length ?? 0;
    if (count === 0) return NO_SCORES;
    return signed(
      drawNormals(count, { seed: this.job.seed, stream: STREAMS.headNoise + level }, sample),
      sign,
    );
  }
}
