// Field -> flow -> particles. A level's coarse field is its fine field averaged over blocks of
// four cells, which has exactly the law of the next coarser level's fine field.
import { FlowSolver } from '../flow/flow-solver';
import { uniformGrid } from '../flow/grid';
import { ParticleTracker } from '../flow/tracker';
import type { Exactness } from '../geostat/exactness';
import { createFieldModel, type FieldModel } from '../geostat/field-model';
import { FieldSampler } from '../geostat/field-sampler';
import { createLattice } from '../geostat/lattice';
import { LANES } from '../numerics/kernels';
import { Batch, type Flow } from './batch';
import { levelShape, twinsOf, type Job } from './job';
import type { Samples } from './samples';

/** Samples `first` to `first + count - 1` of a level. */
export interface BatchRequest {
  readonly level: number;
  readonly first: number;
  readonly count: number;
}

/** Computes batches of a job. Each level is prepared when first asked for, and kept. */
export class Sampler {
  private readonly model: FieldModel;
  private readonly fields: FieldSampler[] = [];
  private readonly flows: Flow[] = [];

  constructor(private readonly job: Job) {
    this.model = createFieldModel(job.project, job.unconditional);
  }

  exactness(level: number): Exactness {
    return this.field(level).exactness;
  }

  sample({ level, first, count }: BatchRequest): Samples {
    const { job } = this;
    const twins = twinsOf(job);
    const field = this.field(level);
    const fine = this.flow(level);
    const coarse = level > 0 ? this.flow(level - 1) : undefined;
    const batch = new Batch(job, level, count);
    const stream = { seed: job.seed, stream: level };

    // A draw holds two samples, and a solve two realisations: a sample's twins, or both samples.
    const start = first * twins;
    const end = start + count * twins;
    for (let pair = start - (start % LANES); pair < end; pair += LANES) {
      const sample = pair / twins;
      if (sample % LANES === 0 || pair === start) field.draw(stream, Math.floor(sample / LANES));
      if (job.antithetic) composeTwins(fine.solver.log10T, field, sample % LANES);
      else composeBoth(fine.solver.log10T, field);
      fine.solver.solve();
      if (coarse) {
        averageBlocks(coarse.solver, fine.solver);
        coarse.solver.solve();
      }
      for (let lane = 0; lane < LANES; lane++) {
        if (pair + lane >= start && pair + lane < end) batch.record(fine, coarse, lane);
      }
    }
    return batch.samples;
  }

  /** Solves one sample and its twin, in lanes 0 and 1. The next call overwrites them. */
  solveTwins(level: number, sample: number): Flow {
    const [field, flow] = [this.field(level), this.flow(level)];
    field.draw({ seed: this.job.seed, stream: level }, Math.floor(sample / LANES));
    composeTwins(flow.solver.log10T, field, sample % LANES);
    flow.solver.solve();
    return flow;
  }

  private field(level: number): FieldSampler {
    const { job, model } = this;
    const lattice = createLattice(model.domain, levelShape(job, level), 'cell');
    return (this.fields[level] ??= new FieldSampler(model, lattice, job.embedding, 2 ** level));
  }

  private flow(level: number): Flow {
    if (!this.flows[level]) {
      const { project } = this.job;
      const grid = uniformGrid(project.domain, levelShape(this.job, level));
      const solver = new FlowSolver(project, grid);
      this.flows[level] = { solver, tracker: new ParticleTracker(project, grid, solver.flows) };
    }
    return this.flows[level];
  }
}

/** One error field, added in lane 0 and subtracted in lane 1 (Park and Cliffe, equation 32). */
function composeTwins(log10T: Float64Array, { mean, errors }: FieldSampler, lane: number): void {
  for (let cell = 0; cell < mean.length; cell++) {
    const error = errors[LANES * cell + lane];
    log10T[LANES * cell] = mean[cell] + error;
    log10T[LANES * cell + 1] = mean[cell] - error;
  }
}

function composeBoth(log10T: Float64Array, { mean, errors }: FieldSampler): void {
  for (let k = 0; k < errors.length; k++) log10T[k] = mean[k >> 1] + errors[k];
}

function averageBlocks(coarse: FlowSolver, fine: FlowSolver): void {
  const { nx, ny } = coarse.grid;
  const source = fine.log10T;
  const row = LANES * fine.grid.nx;
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      for (let lane = 0; lane < LANES; lane++) {
        const at = 2 * (j * row + LANES * i) + lane;
        const sum = source[at] + source[at + LANES] + source[at + row] + source[at + row + LANES];
        coarse.log10T[LANES * (j * nx + i) + lane] = sum / 4;
      }
    }
  }
}
