import { createJob, type JobOptions } from '../estimate/job';
import { mapLevel } from '../estimate/maps';
import { Sampler } from '../estimate/sampler';
import { LANES } from '../numerics/kernels';
import type { Project } from '../project/schema';
import { takeSnapshot, tracePaths, type ParticlePath, type Snapshot } from './snapshot';

const PATHS = 300;
const LEAST_PAIRS = 10;

/** Single realisations to look at: those that a run on uniform grids draws on its map grid. */
export class Realisations {
  private readonly sampler: Sampler;
  private readonly level: number;

  constructor(
    private readonly project: Project,
    { seed, unconditional }: JobOptions = {},
  ) {
    const job = createJob(project, { seed, unconditional, antithetic: true, scheme: 'uniform' });
    this.sampler = new Sampler(job);
    this.level = mapLevel(job);
  }

  snapshot(index: number, isTwin: boolean): Snapshot {
    return takeSnapshot(this.project, this.sampler.solveTwins(this.level, index), Number(isTwin));
  }

  /** A few hundred paths, shared among the releases, each through its own realisation. */
  paths(): ParticlePath[] {
    const { releases } = this.project;
    const pairs = Math.max(LEAST_PAIRS, Math.round(PATHS / LANES / releases.length));
    return Array.from({ length: pairs }, (_, index) => {
      const flow = this.sampler.solveTwins(this.level, index);
      return [...tracePaths(flow, releases, 0), ...tracePaths(flow, releases, 1)];
    }).flat();
  }
}
