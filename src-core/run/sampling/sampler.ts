// Inputs -> flow -> particles, on a level's own grid and on the next coarser.
import { range } from 'd3-array';
import type { FlowSolver } from '../../flow/flow-solver';
import type { Exactness } from '../../geostat/simulation/exactness';
import { LEAST_LEVELS } from '../../mlmc/planner';
import { LANES } from '../../numerics/kernels';
import { transportModelOf } from '../../project/models';
import { createFlow, type Flow } from '../../transport/tracker';
import { twinsOf, type Job } from '../job/job';
import { discretisationOf, levelGrid } from '../job/levels';
import { Batch } from './batch';
import { InputSampler, type CoupledInputs } from './input-sampler';
import type { Samples } from './samples';

/** Samples `first` to `first + count - 1` of a level. */
export interface BatchRequest {
  readonly level: number;
  readonly first: number;
  readonly count: number;
}

/** The levels that the next job takes over from one that used so many. Finer ones are freed, or memory would only ever rise. */
export function levelsKept(used: number): number {
  return Math.max(LEAST_LEVELS, used);
}

/** Computes batches of a job. Each level is prepared when first asked for, and kept. */
export class Sampler {
  readonly inputs: InputSampler;
  private readonly flows: Flow[] = [];

  /** The solvers of earlier jobs that no level has taken over yet. */
  private readonly spares: (FlowSolver | undefined)[];

  /** It takes over the fields and the solvers' memory of an `earlier` sampler, whose job must have the same fields. */
  constructor(
    readonly job: Job,
    earlier?: Sampler,
  ) {
    const kept = levelsKept(earlier?.flows.length ?? 0);
    this.inputs = new InputSampler(job, earlier?.inputs.fields.slice(0, kept));
    this.spares = earlier?.spares.splice(0).slice(0, kept) ?? [];
    earlier?.flows.splice(0).forEach(({ solver }, level) => (this.spares[level] = solver));
  }

  exactness(level: number): Exactness {
    return this.inputs.fieldsOf(level).source.exactness;
  }

  /** `solvePair` leaves the solvers with a pair's flow, and returns that pair's inputs. */
  sample(
    request: BatchRequest,
    solvePair = (pair: number): readonly CoupledInputs[] => this.solvePair(request.level, pair),
  ): Samples {
    const { level, first, count } = request;
    const coarse = level > 0 ? this.flow(level - 1) : undefined;
    const batch = new Batch(this.job, request, this.flow(level), coarse);
    const [start, end] = [first, first + count].map((sample) => sample * twinsOf(this.job));
    for (const pair of this.pairsOf(request)) {
      solvePair(pair).forEach(({ isSettled }, lane) => {
        if (pair + lane >= start && pair + lane < end) batch.record(lane, isSettled);
      });
    }
    return batch.samples;
  }

  /** A solve takes two realisations: a sample's twins, or two samples. Each pair is named by its first. */
  pairsOf({ first, count }: BatchRequest): number[] {
    const twins = twinsOf(this.job);
    return range(first * twins - ((first * twins) % LANES), (first + count) * twins, LANES);
  }

  drawPair(level: number, pair: number): CoupledInputs[] {
    return this.inputs.draw(level, pair / twinsOf(this.job), this.job.antithetic);
  }

  /** Solves one sample and its twin, in lanes 0 and 1. The next call overwrites them. */
  solveTwins(level: number, sample: number): Flow {
    const flow = this.flow(level);
    flow.solver.solve(...this.inputs.draw(level, sample, true).map(({ fine }) => fine));
    return flow;
  }

  flow(level: number): Flow {
    if (this.flows[level]) return this.flows[level];
    const { job, spares } = this;
    const spare = spares[level];
    spares[level] = undefined;
    return (this.flows[level] = createFlow(
      transportModelOf(job.project),
      levelGrid(job, level),
      discretisationOf(job),
      spare,
    ));
  }

  private solvePair(level: number, pair: number): CoupledInputs[] {
    const lanes = this.drawPair(level, pair);
    const [{ fine, coarse }, other] = lanes;
    this.flow(level).solver.solve(fine, other.fine);
    if (coarse && other.coarse) this.flow(level - 1).solver.solve(coarse, other.coarse);
    return lanes;
  }
}
