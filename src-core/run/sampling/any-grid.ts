// A job's realisations on a grid of the caller's choice. Heads are honoured on the calibration's grid, and that
// correction, which is smooth, is interpolated.
import type { JointConditioner } from '../../calibrate/joint/joint-conditioner';
import type { RealisationInputs } from '../../flow/flow-model';
import { realise } from '../../flow/uncertain-inputs';
import type { Fields } from '../../geostat/simulation/field-source';
import { stratumOf } from '../../geostat/simulation/mixed-fields';
import type { Grid } from '../../grid/grid';
import { resample } from '../../grid/resample';
import { plus } from '../../numerics/dense';
import { STREAMS } from '../../numerics/streams';
import type { Job } from '../job/job';
import { uncertainInputsOf } from '../job/job-models';
import { jointConditionerOf } from '../job/joint-job';
import { levelGrid } from '../job/levels';
import { InputScores } from './input-scores';
import { waveFields } from './job-fields';

export interface Drawn {
  readonly inputs: RealisationInputs;
  /** Those of its uncertain inputs. */
  readonly scores: Float64Array;
  readonly isSettled: boolean;
}

export class AnyGridSampler {
  readonly fields: Fields;
  private readonly scores: InputScores;
  private readonly heard: { grid: Grid; fields: Fields; conditioner: JointConditioner } | undefined;

  constructor(
    private readonly job: Job,
    private readonly grid: Grid,
  ) {
    this.fields = waveFields(job, grid);
    this.scores = new InputScores(job);
    if (!job.joint) return;
    const own = levelGrid(job, job.joint.level);
    this.heard = {
      grid: own,
      fields: waveFields(job, own),
      conditioner: jointConditionerOf(job, job.joint),
    };
  }

  draw(sample: number, isTwin: boolean = false): Drawn {
    const { job, heard } = this;
    const [level, sign] = [job.joint?.level ?? 0, isTwin ? -1 : 1];
    const stream = { seed: job.seed, stream: STREAMS.fields + level };
    const fieldOn = (fields: Fields): Float64Array =>
      fields.write(new Float64Array(fields.cells), stream, sample, sign);
    const drawn = this.scores.ofInputs(level, sample, sign);
    const noise = this.scores.ofHeads(level, sample, sign);
    const honoured = heard?.conditioner.honour(job.parameters ? stratumOf(sample) : 0, [
      { field: fieldOn(heard.fields), scores: drawn, noise },
    ])[0];
    const { scores = drawn, isSettled = true } = honoured ?? {};
    const field =
      heard && honoured
        ? plus(fieldOn(this.fields), resample(honoured.correction, heard.grid, this.grid))
        : fieldOn(this.fields);
    return {
      inputs: realise(field, uncertainInputsOf(job).departuresAt(scores)),
      scores,
      isSettled,
    };
  }
}
