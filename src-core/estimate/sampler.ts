// Field -> flow -> particles, on a level's own grid and on the next coarser.
import {
  createConditioner,
  sourceLevel,
  type Conditioner,
  type HeadConditioning,
} from '../calibrate/conditioners';
import { FlowSolver } from '../flow/flow-solver';
import { ParticleTracker } from '../flow/tracker';
import { DenseSampler, isDrawnDensely } from '../geostat/dense-sampler';
import type { Exactness } from '../geostat/exactness';
import { FieldSampler } from '../geostat/field-sampler';
import type { Fields } from '../geostat/field-source';
import { MixedFields } from '../geostat/mixed-fields';
import { laneOf, LANES, setLane } from '../numerics/kernels';
import { drawNormals } from '../numerics/random';
import { Batch, type Flow } from './batch';
import { averageFours, pickCentres } from './coupling';
import { twinsOf, type Job } from './job';
import { modelsOf } from './job-models';
import { fieldLayout, levelGrid } from './levels';
import type { Samples } from './samples';

/** Samples `first` to `first + count - 1` of a level. */
export interface BatchRequest {
  readonly level: number;
  readonly first: number;
  readonly count: number;
}

/** Sampling scheme 1 numbered its streams from 0, and its results may be carried on. */
const FIRST_STREAM = 100;
/** Likewise for the noise in the heads. */
const FIRST_NOISE_STREAM = 5000;

/** Computes batches of a job. Each level is prepared when first asked for, and kept. */
export class Sampler {
  private readonly fields: Fields[] = [];
  private readonly flows: Flow[] = [];
  /** For each level whose field is drawn at more points than its grid has cells. */
  private readonly points: Float64Array[] = [];
  private conditioner: Conditioner | undefined;
  /** For each lane of the last fields, whether its correction to the heads settled. */
  private readonly areSettled = [true, true];

  constructor(private readonly job: Job) {}

  exactness(level: number): Exactness {
    return this.field(sourceLevel(this.job.conditioning, level)).exactness;
  }

  sample({ level, first, count }: BatchRequest): Samples {
    const { job } = this;
    const twins = twinsOf(job);
    const fine = this.flow(level);
    const coarse = level > 0 ? this.flow(level - 1) : undefined;
    const batch = new Batch(job, level, count, fine, coarse);

    // A solve takes two realisations: a sample's twins, or two samples.
    const start = first * twins;
    const end = start + count * twins;
    for (let pair = start - (start % LANES); pair < end; pair += LANES) {
      this.setFields(level, pair / twins, job.antithetic);
      fine.solver.solve();
      coarse?.solver.solve();
      for (let lane = 0; lane < LANES; lane++) {
        if (pair + lane >= start && pair + lane < end) batch.record(lane, this.areSettled[lane]);
      }
    }
    return batch.samples;
  }

  /** Solves one sample and its twin, in lanes 0 and 1. The next call overwrites them. */
  solveTwins(level: number, sample: number): Flow {
    const flow = this.flow(level);
    this.setFields(level, sample, true);
    flow.solver.solve();
    return flow;
  }

  /** Gives the level's solvers a sample and its twin, or else an even sample and the next. */
  private setFields(level: number, sample: number, withTwin: boolean): void {
    const { job } = this;
    const source = sourceLevel(job.conditioning, level);
    const field = this.field(source);
    const fine = this.flow(level).solver;
    const target =
      LANES * field.cells === fine.log10T.length
        ? fine.log10T
        : (this.points[source] ??= new Float64Array(LANES * field.cells));
    field.write(target, { seed: job.seed, stream: FIRST_STREAM + level }, sample, withTwin);

    if (job.conditioning) {
      this.honourHeads(job.conditioning, level, target, sample, withTwin);
    } else if (level > 0) {
      const coarse = this.flow(level - 1).solver;
      if (job.atCentres) pickCentres(coarse, fine, target);
      else averageFours(coarse, fine);
    }
  }

  /** A twin's noise in the heads is the opposite of its sample's, as its field's error is. */
  private honourHeads(
    conditioning: HeadConditioning,
    level: number,
    drawn: Float64Array,
    sample: number,
    withTwin: boolean,
  ): void {
    const { project, coarsest, seed } = this.job;
    const stream = { seed, stream: FIRST_NOISE_STREAM + level };
    const heads = conditioning.calibration.gridErrors.length;
    const first = drawNormals(heads, stream, sample);
    const second = withTwin ? first.map((score) => -score) : drawNormals(heads, stream, sample + 1);
    this.conditioner ??= createConditioner(project, coarsest, conditioning);
    this.conditioner
      .honour(level, [laneOf(drawn, 0), laneOf(drawn, 1)], [first, second])
      .forEach(({ fine, coarse, isSettled }, lane) => {
        setLane(this.flow(level).solver.log10T, lane, fine);
        if (coarse) setLane(this.flow(level - 1).solver.log10T, lane, coarse);
        this.areSettled[lane] = isSettled;
      });
  }

  field(level: number): Fields {
    if (!this.fields[level]) {
      const { lattice, refinement, blocks } = fieldLayout(this.job, level);
      const strata = modelsOf(this.job).map(({ model, embedding, scales = [] }) => ({
        scales,
        source: isDrawnDensely(blocks)
          ? new DenseSampler(model, lattice, blocks)
          : new FieldSampler(model, lattice, embedding, refinement, blocks),
      }));
      this.fields[level] = this.job.parameters ? new MixedFields(strata) : strata[0].source;
    }
    return this.fields[level];
  }

  flow(level: number): Flow {
    if (!this.flows[level]) {
      const { project } = this.job;
      const grid = levelGrid(this.job, level);
      const solver = new FlowSolver(project, grid);
      this.flows[level] = { solver, tracker: new ParticleTracker(project, grid, solver.flows) };
    }
    return this.flows[level];
  }
}
