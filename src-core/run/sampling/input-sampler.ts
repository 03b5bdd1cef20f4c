// The random part of a run: each realisation's inputs, on a level's own grid and on the next coarser.
// The coarse inputs have exactly the law of the coarser level's fine ones, so the sum telescopes.
import { range } from 'd3-array';
import {
  createConditioner,
  sourceLevel,
  type Conditioned,
  type Conditioner,
} from '../../calibrate/conditioners';
import type { PriorDraw } from '../../calibrate/joint/joint-conditioner';
import type { RealisationInputs } from '../../flow/flow-model';
import { realise, type Departures } from '../../flow/uncertain-inputs';
import type { Fields } from '../../geostat/simulation/field-source';
import type { Grid } from '../../grid/grid';
import { coarsen, coarsenByArea, pickCentres } from '../../grid/nesting';
import { LANES } from '../../numerics/kernels';
import type { RandomStream } from '../../numerics/random';
import { STREAMS } from '../../numerics/streams';
import { calibrationModelOf } from '../../project/heads';
import { levelShape, type Job } from '../job/job';
import { uncertainInputsOf } from '../job/job-models';
import { levelGrid } from '../job/levels';
import { InputScores } from './input-scores';
import { createFields } from './job-fields';
import { LevelCorrector } from './level-corrector';

export interface CoupledInputs {
  readonly fine: RealisationInputs;
  /** Level 0 has no coarse inputs. */
  readonly coarse: RealisationInputs | undefined;
  /** This is false if the realisation's correction to the heads ran out of steps. */
  readonly isSettled: boolean;
  /** The scores of its uncertain inputs, once any heads have moved them. */
  readonly scores: Float64Array;
}

/** One lane's arrays on one level. A field is drawn into `fine` itself wherever it has the same cells. */
type Buffers = Record<'drawn' | 'fine' | 'coarse', Float64Array> & { readonly grid: Grid };

export class InputSampler {
  private readonly buffers: Buffers[][] = [];
  private conditioner: Conditioner | undefined;
  private levelCorrector: LevelCorrector | undefined;
  private readonly scores: InputScores;

  constructor(
    private readonly job: Job,
    readonly fields: Fields[] = [],
  ) {
    this.scores = new InputScores(job);
  }

  /** What a level's realisations are drawn from. */
  fieldsOf(level: number): { source: Fields; stream: RandomStream } {
    const { conditioning, joint, seed } = this.job;
    const drawnOn = sourceLevel(conditioning ?? joint, level);
    const source = (this.fields[drawnOn] ??= createFields(this.job, drawnOn));
    return { source, stream: { seed, stream: STREAMS.fields + level } };
  }

  /** The inputs of both lanes: a sample and its twin, or else that sample and the next. The next call overwrites them. */
  draw(level: number, sample: number, withTwin: boolean): CoupledInputs[] {
    const { source, stream } = this.fieldsOf(level);
    const samples = [sample, withTwin ? sample : sample + 1];
    // A twin's scores, and its noise in the heads, are the opposites of its sample's, as its field's error is.
    const draws = this.lanesOf(level).map(({ drawn }, lane) => {
      const sign = withTwin && lane === 1 ? -1 : 1;
      return {
        field: source.write(drawn, stream, samples[lane], sign),
        scores: this.scores.ofInputs(level, samples[lane], sign),
        noise: this.scores.ofHeads(level, samples[lane], sign),
      };
    });
    return this.complete(level, samples, draws);
  }

  /** The inputs that two draws from the prior give. Their fields have the cells of `fieldsOf(level)`. The next call overwrites them. */
  complete(
    level: number,
    samples: readonly number[],
    draws: readonly PriorDraw[],
  ): CoupledInputs[] {
    const { job } = this;
    const [lanes, inputs] = [this.lanesOf(level), uncertainInputsOf(job)];
    if (job.conditioning) {
      this.conditioner ??= createConditioner(
        calibrationModelOf(job.project),
        job.coarsest,
        job.conditioning,
      );
      return this.conditioner
        .honour(
          level,
          draws.map(({ field }) => field),
          draws.map(({ noise }) => noise),
        )
        .map((fields, k) => inputsOf(fields, draws[k].scores));
    }
    if (!job.joint) {
      return lanes.map((lane, k) => {
        const { field, scores } = draws[k];
        if (field !== lane.drawn) lane.drawn.set(field);
        return inputsOf(
          couple(job, level, lane),
          scores,
          scores.length > 0 ? inputs.departuresAt(scores) : undefined,
        );
      });
    }
    return (this.corrector as LevelCorrector)
      .honour(level, samples, draws)
      .map(({ field, scores: own, isSettled }, k) => {
        lanes[k].fine.set(field);
        return inputsOf(
          { ...couple(job, level, lanes[k]), isSettled },
          own,
          inputs.departuresAt(own),
        );
      });
  }

  /** There is one where the job has a joint calibration. */
  get corrector(): LevelCorrector | undefined {
    const { job } = this;
    return (this.levelCorrector ??= job.joint && new LevelCorrector(job, job.joint));
  }

  private lanesOf(level: number): Buffers[] {
    return (this.buffers[level] ??= range(LANES).map(() =>
      allocate(this.job, level, this.fieldsOf(level).source),
    ));
  }
}

function allocate(job: Job, level: number, { cells }: Fields): Buffers {
  const { nx, ny } = levelShape(job, level);
  const fine = new Float64Array(nx * ny);
  const drawn = cells === fine.length ? fine : new Float64Array(cells);
  const coarse = new Float64Array(level > 0 ? fine.length / 4 : 0);
  return { drawn, fine, coarse, grid: levelGrid(job, level) };
}

function inputsOf(
  { fine, coarse, isSettled }: Conditioned,
  scores: Float64Array,
  departures?: Departures,
): CoupledInputs {
  const realised = (log10T: Float64Array): RealisationInputs =>
    departures ? realise(log10T, departures) : { log10T };
  return {
    fine: realised(fine),
    coarse: coarse && realised(coarse),
    isSettled,
    scores,
  };
}

/** A coarse cell is the average of four fine ones, unless both take the field at their centres. */
function couple(job: Job, level: number, { drawn, fine, coarse, grid }: Buffers): Conditioned {
  if (level === 0) return { fine, coarse: undefined, isSettled: true };
  if (job.atCentres) pickCentres(drawn, levelShape(job, level), fine, coarse);
  else if (job.mesh) coarsenByArea(fine, grid, coarse);
  else coarsen(fine, { nx: grid.nx / 2, ny: grid.ny / 2 }, coarse);
  return { fine, coarse, isSettled: true };
}
