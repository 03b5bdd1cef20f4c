// The random part of a run: each realisation's inputs, on a level's own grid and on the next coarser.
// The coarse inputs have exactly the law of the coarser level's fine ones, so the sum telescopes.
import { range } from 'd3-array';
import {
  createConditioner,
  sourceLevel,
  type Conditioned,
  type Conditioner,
} from '../../calibrate/conditioners';
import type { RealisationInputs } from '../../flow/flow-model';
import { DenseSampler, isDrawnDensely } from '../../geostat/simulation/dense-sampler';
import { FieldSampler } from '../../geostat/simulation/field-sampler';
import type { Fields, FieldSource } from '../../geostat/simulation/field-source';
import { MixedFields } from '../../geostat/simulation/mixed-fields';
import { WaveSampler } from '../../geostat/simulation/wave-sampler';
import type { Grid } from '../../grid/grid';
import { coarsen, coarsenByArea, pickCentres } from '../../grid/nesting';
import { LANES } from '../../numerics/kernels';
import { drawNormals, type RandomStream } from '../../numerics/random';
import { STREAMS } from '../../numerics/streams';
import { calibrationModelOf } from '../../project/heads';
import { levelShape, type Job } from '../job/job';
import { modelsOf, type JobModel } from '../job/job-models';
import { fieldLayout, levelGrid } from '../job/levels';
import { scaleOf } from '../job/meshing';

export interface CoupledInputs {
  readonly fine: RealisationInputs;
  /** Level 0 has no coarse inputs. */
  readonly coarse: RealisationInputs | undefined;
  /** This is false if the realisation's correction to the heads ran out of steps. */
  readonly isSettled: boolean;
}

/** One lane's arrays on one level. A field is drawn into `fine` itself wherever it has the same cells. */
type Buffers = Record<'drawn' | 'fine' | 'coarse', Float64Array> & { readonly grid: Grid };

export class InputSampler {
  private readonly fields: Fields[] = [];
  private readonly buffers: Buffers[][] = [];
  private conditioner: Conditioner | undefined;

  constructor(private readonly job: Job) {}

  /** What a level's realisations are drawn from. */
  fieldsOf(level: number): { source: Fields; stream: RandomStream } {
    const { conditioning, seed } = this.job;
    const drawnOn = sourceLevel(conditioning, level);
    const source = (this.fields[drawnOn] ??= createFields(this.job, drawnOn));
    return { source, stream: { seed, stream: STREAMS.fields + level } };
  }

  /** The inputs of both lanes: a sample and its twin, or else that sample and the next. The next call overwrites them. */
  draw(level: number, sample: number, withTwin: boolean): CoupledInputs[] {
    const { job } = this;
    const { source, stream } = this.fieldsOf(level);
    const lanes = (this.buffers[level] ??= range(LANES).map(() => allocate(job, level, source)));
    const [samples, signs] = withTwin
      ? [
          [sample, sample],
          [1, -1],
        ]
      : [
          [sample, sample + 1],
          [1, 1],
        ];
    const drawn = lanes.map((lane, k) => source.write(lane.drawn, stream, samples[k], signs[k]));
    if (!job.conditioning) return lanes.map((lane) => inputsOf(couple(job, level, lane)));

    // A twin's noise in the heads is the opposite of its sample's, as its field's error is.
    const noise = { seed: job.seed, stream: STREAMS.headNoise + level };
    const heads = job.conditioning.calibration.gridErrors.length;
    const scores = samples.map((one, k) => drawNormals(heads, noise, one).map((z) => signs[k] * z));
    this.conditioner ??= createConditioner(
      calibrationModelOf(job.project),
      job.coarsest,
      job.conditioning,
    );
    return this.conditioner.honour(level, drawn, scores).map(inputsOf);
  }
}

function createFields(job: Job, level: number): Fields {
  const sourceOf = ({ model, embedding }: JobModel): FieldSource => {
    if (!embedding) return new WaveSampler(model, levelGrid(job, level), { scale: scaleOf(job) });
    const { lattice, refinement, blocks } = fieldLayout(job, level);
    return isDrawnDensely(blocks)
      ? new DenseSampler(model, lattice, blocks)
      : new FieldSampler(model, lattice, embedding, refinement, blocks);
  };
  const strata = modelsOf(job).map((one) => ({ scales: one.scales ?? [], source: sourceOf(one) }));
  return job.parameters ? new MixedFields(strata) : strata[0].source;
}

function allocate(job: Job, level: number, { cells }: Fields): Buffers {
  const { nx, ny } = levelShape(job, level);
  const fine = new Float64Array(nx * ny);
  const drawn = cells === fine.length ? fine : new Float64Array(cells);
  const coarse = new Float64Array(level > 0 ? fine.length / 4 : 0);
  return { drawn, fine, coarse, grid: levelGrid(job, level) };
}

function inputsOf({ fine, coarse, isSettled }: Conditioned): CoupledInputs {
  return { fine: { log10T: fine }, coarse: coarse && { log10T: coarse }, isSettled };
}

/** A coarse cell is the average of four fine ones, unless both take the field at their centres. */
function couple(job: Job, level: number, { drawn, fine, coarse, grid }: Buffers): Conditioned {
  if (level === 0) return { fine, coarse: undefined, isSettled: true };
  if (job.atCentres) pickCentres(drawn, levelShape(job, level), fine, coarse);
  else if (job.mesh) coarsenByArea(fine, grid, coarse);
  else coarsen(fine, levelShape(job, level - 1), coarse);
  return { fine, coarse, isSettled: true };
}
