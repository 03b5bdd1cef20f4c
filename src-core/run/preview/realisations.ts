import { once } from '../../base/memoise';
import { LANES } from '../../numerics/kernels';
import type { Project } from '../../project/schema';
import {
  takeSnapshot,
  tracePathlines,
  type Pathline,
  type Snapshot,
} from '../../transport/snapshot';
import { createJob, uniformJob, type Job, type JobOptions } from '../job/job';
import { mapLevel } from '../sampling/map-sums';
import { Sampler } from '../sampling/sampler';

const PATHLINES = 300;
const LEAST_PAIRS = 10;
/** The first level of a mesh that resolves the field along the pathlines. */
const MESH_LEVEL = 2;

export interface RealisationOptions extends Pick<JobOptions, 'seed' | 'unconditional'> {
  /** A run's job. If it honours heads, so do the realisations. */
  readonly honouring?: Job;
}

/** Single realisations to look at: those that a run on uniform grids draws on its map grid. */
export class Realisations {
  private readonly sampler: Sampler;
  private readonly level: number;
  private readonly areCorrected: boolean;
  /** Where a run needs a mesh, uniform cells would be too large to show how pathlines wander. */
  private readonly traced: () => { sampler: Sampler; level: number };

  constructor(
    private readonly project: Project,
    { seed, unconditional, honouring }: RealisationOptions = {},
  ) {
    const job = honouring?.conditioning
      ? { ...honouring, antithetic: true, parameters: undefined }
      : uniformJob(project, { seed, unconditional, antithetic: true });
    this.traced = once(() => {
      const graded = job.conditioning
        ? job
        : createJob(project, { seed, unconditional, antithetic: true });
      return graded.mesh
        ? { sampler: new Sampler(graded), level: MESH_LEVEL }
        : { sampler: this.sampler, level: this.level };
    });
    this.areCorrected = job.conditioning?.isLinear === false;
    this.sampler = new Sampler(job);
    this.level = mapLevel(job);
  }

  snapshot(index: number, isTwin: boolean): Snapshot {
    return takeSnapshot(this.sampler.solveTwins(this.level, index).tracker, Number(isTwin));
  }

  /** A few hundred pathlines, shared among the releases, each through its own realisation. Fewer, if each must be corrected. */
  pathlines(): Pathline[] {
    const { releases } = this.project;
    const share = this.areCorrected ? 0 : Math.round(PATHLINES / LANES / releases.length);
    const pairs = Math.max(LEAST_PAIRS, share);
    return Array.from({ length: pairs }, (_, index) => {
      const { sampler, level } = this.traced();
      const { tracker } = sampler.solveTwins(level, index);
      return [...tracePathlines(tracker, 0), ...tracePathlines(tracker, 1)];
    }).flat();
  }
}
