import { range } from 'd3-array';
import { once } from '../../base/memoise';
import { squareCells, uniformGrid } from '../../grid/grid';
import { LANES } from '../../numerics/kernels';
import { transportModelOf } from '../../project/models';
import { carriesPriors } from '../../project/parameters';
import { releasesOf } from '../../project/releases';
import type { Project } from '../../project/schema';
import {
  takeSnapshot,
  tracePathlines,
  type Pathline,
  type Snapshot,
} from '../../transport/snapshot';
import { createFlow, type Flow } from '../../transport/tracker';
import { createJob, uniformJob, type JobOptions } from '../job/create-job';
import { honoursHeads, schemeOf, type Job } from '../job/job';
import { uncertainInputsOf } from '../job/job-models';
import { AnyGridSampler } from '../sampling/any-grid';
import { InputScores } from '../sampling/input-scores';
import { mapLevel } from '../sampling/map-sums';
import { Sampler } from '../sampling/sampler';

const PATHLINES = 300;
const LEAST_PAIRS = 10;
/** The first level of a mesh that resolves the field along the pathlines. */
const MESH_LEVEL = 2;

/** The cells that show a realisation of a graded job. */
const WAVE_CELLS = 112 ** 2;

export interface RealisationOptions extends Pick<JobOptions, 'seed' | 'unconditional'> {
  /** A run's job. If it honours heads, so do the realisations. */
  readonly honouring?: Job;
}

/** Where realisations are solved, and the scores of each one's uncertain inputs. */
interface Source {
  solveTwins(index: number): Flow;
  scoresOf(index: number, isTwin: boolean): Float64Array;
}

function onLevel(job: Job, level: number): Source {
  const [sampler, scores] = [new Sampler(job), new InputScores(job)];
  return {
    solveTwins: (index) => sampler.solveTwins(level, index),
    scoresOf: (index, isTwin) => scores.ofInputs(level, index, isTwin ? -1 : 1),
  };
}

function onUniformCells(job: Job): Source {
  const { project, hasPointWells } = job;
  const grid = uniformGrid(project.domain, squareCells(project.domain, WAVE_CELLS));
  const sampler = new AnyGridSampler(job, grid);
  const flow = createFlow(transportModelOf(project), grid, { hasPointWells });
  return {
    solveTwins(index) {
      flow.solver.solve(sampler.draw(index).inputs, sampler.draw(index, true).inputs);
      return flow;
    },
    scoresOf: (index, isTwin) => sampler.draw(index, isTwin).scores,
  };
}

/** Single realisations to look at, on uniform grids. */
export class Realisations {
  private readonly job: Job;
  private readonly shown: () => Source;
  /** Where a run needs a mesh, uniform cells would be too large to show how pathlines wander. */
  private readonly traced: () => Source;

  constructor(
    private readonly project: Project,
    { seed, unconditional, honouring }: RealisationOptions = {},
  ) {
    const options = { seed, unconditional, antithetic: true };
    const heard =
      honouring && honoursHeads(honouring) ? { ...honouring, antithetic: true } : undefined;
    const graded = once(() => heard ?? createJob(project, options));
    const job = (this.job =
      heard ?? (carriesPriors(project) ? graded() : uniformJob(project, options)));
    this.shown = once(() =>
      schemeOf(job) === 'graded' ? onUniformCells(job) : onLevel(job, mapLevel(job)),
    );
    this.traced = once(() =>
      graded().mesh ? onLevel(graded(), graded().joint?.level ?? MESH_LEVEL) : this.shown(),
    );
  }

  snapshot(index: number, isTwin: boolean): Snapshot {
    return takeSnapshot(this.shown().solveTwins(index).tracker, Number(isTwin));
  }

  /** The project with that realisation's own numbers and sides. */
  projectOf(index: number, isTwin: boolean): Project {
    return uncertainInputsOf(this.job).projectAt(this.shown().scoresOf(index, isTwin));
  }

  /** A few hundred pathlines, shared among the releases, each through its own realisation. Fewer, if each must be corrected. */
  pathlines(): Pathline[] {
    const areCorrected = honoursHeads(this.job) && this.job.heads === 'nonlinear';
    const share = areCorrected
      ? 0
      : Math.round(PATHLINES / LANES / releasesOf(this.project).length);
    return range(Math.max(LEAST_PAIRS, share)).flatMap((index) => {
      const { tracker } = this.traced().solveTwins(index);
      return [...tracePathlines(tracker, 0), ...tracePathlines(tracker, 1)];
    });
  }
}
