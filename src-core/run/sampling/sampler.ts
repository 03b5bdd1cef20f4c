// Field -> flow -> particles, on a level's own grid and on the next coarser.
import { range } from 'd3-array';
import {
  createConditioner,
  sourceLevel,
  type Conditioner,
  type HeadConditioning,
} from '../../calibrate/conditioners';
import { FlowSolver } from '../../flow/flow-solver';
import { DenseSampler, isDrawnDensely } from '../../geostat/simulation/dense-sampler';
import type { Exactness } from '../../geostat/simulation/exactness';
import { FieldSampler } from '../../geostat/simulation/field-sampler';
import type { Fields } from '../../geostat/simulation/field-source';
import { MixedFields } from '../../geostat/simulation/mixed-fields';
import { laneOf, LANES, setLane } from '../../numerics/kernels';
import { drawNormals, type RandomStream } from '../../numerics/random';
import { ParticleTracker } from '../../transport/tracker';
import { twinsOf, type Job } from '../job/job';
import { modelsOf } from '../job/job-models';
import { fieldLayout, levelGrid } from '../job/levels';
import { Batch, type Flow } from './batch';
import { averageFours, pickCentres } from './coupling';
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
const BOTH_SETTLED = [true, true];

/** Computes batches of a job. Each level is prepared when first asked for, and kept. */
export class Sampler {
  private readonly fields: Fields[] = [];
  private readonly flows: Flow[] = [];
  /** For each level whose field is drawn at more points than its grid has cells. */
  private readonly points: Float64Array[] = [];
  private conditioner: Conditioner | undefined;

  constructor(private readonly job: Job) {}

  exactness(level: number): Exactness {
    return this.fieldsOf(level).source.exactness;
  }

  /** `solvePair` leaves the solvers with a pair's flow, and returns what `setPair` did. */
  sample(
    request: BatchRequest,
    solvePair: (pair: number) => readonly boolean[] = (pair) => this.solvePair(request.level, pair),
  ): Samples {
    const { level, first, count } = request;
    const coarse = level > 0 ? this.flow(level - 1) : undefined;
    const batch = new Batch(this.job, level, count, this.flow(level), coarse);
    const [start, end] = [first, first + count].map((sample) => sample * twinsOf(this.job));
    for (const pair of this.pairsOf(request)) {
      const areSettled = solvePair(pair);
      for (let lane = 0; lane < LANES; lane++) {
        if (pair + lane >= start && pair + lane < end) batch.record(lane, areSettled[lane]);
      }
    }
    return batch.samples;
  }

  /** A solve takes two realisations: a sample's twins, or two samples. Each pair is named by its first. */
  pairsOf({ first, count }: BatchRequest): number[] {
    const twins = twinsOf(this.job);
    return range(first * twins - ((first * twins) % LANES), (first + count) * twins, LANES);
  }

  /** Gives the level's solvers a pair's fields. Returns whether each one's correction to the heads settled. */
  setPair(level: number, pair: number): readonly boolean[] {
    return this.setFields(level, pair / twinsOf(this.job), this.job.antithetic);
  }

  /** What a level's realisations are drawn from. */
  fieldsOf(level: number): { source: Fields; stream: RandomStream } {
    const { conditioning, seed } = this.job;
    return {
      source: this.field(sourceLevel(conditioning, level)),
      stream: { seed, stream: FIRST_STREAM + level },
    };
  }

  private solvePair(level: number, pair: number): readonly boolean[] {
    const areSettled = this.setPair(level, pair);
    this.flow(level).solver.solve();
    if (level > 0) this.flow(level - 1).solver.solve();
    return areSettled;
  }

  /** Solves one sample and its twin, in lanes 0 and 1. The next call overwrites them. */
  solveTwins(level: number, sample: number): Flow {
    const flow = this.flow(level);
    this.setFields(level, sample, true);
    flow.solver.solve();
    return flow;
  }

  /** Gives the level's solvers a sample and its twin, or else an even sample and the next. */
  private setFields(level: number, sample: number, withTwin: boolean): readonly boolean[] {
    const { job } = this;
    const { source: field, stream } = this.fieldsOf(level);
    const fine = this.flow(level).solver;
    const target =
      LANES * field.cells === fine.log10T.length
        ? fine.log10T
        : (this.points[level] ??= new Float64Array(LANES * field.cells));
    field.write(target, stream, sample, withTwin);

    if (job.conditioning)
      return this.honourHeads(job.conditioning, level, target, sample, withTwin);
    if (level > 0) {
      const coarse = this.flow(level - 1).solver;
      if (job.atCentres) pickCentres(coarse, fine, target);
      else averageFours(coarse, fine);
    }
    return BOTH_SETTLED;
  }

  /** A twin's noise in the heads is the opposite of its sample's, as its field's error is. */
  private honourHeads(
    conditioning: HeadConditioning,
    level: number,
    drawn: Float64Array,
    sample: number,
    withTwin: boolean,
  ): boolean[] {
    const { project, coarsest, seed } = this.job;
    const stream = { seed, stream: FIRST_NOISE_STREAM + level };
    const heads = conditioning.calibration.gridErrors.length;
    const first = drawNormals(heads, stream, sample);
    const second = withTwin ? first.map((score) => -score) : drawNormals(heads, stream, sample + 1);
    this.conditioner ??= createConditioner(project, coarsest, conditioning);
    return this.conditioner
      .honour(level, [laneOf(drawn, 0), laneOf(drawn, 1)], [first, second])
      .map(({ fine, coarse, isSettled }, lane) => {
        setLane(this.flow(level).solver.log10T, lane, fine);
        if (coarse) setLane(this.flow(level - 1).solver.log10T, lane, coarse);
        return isSettled;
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
