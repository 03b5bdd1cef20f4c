import { SECONDS_PER_YEAR } from '../../base/units';
import { headsOf, observationsOf } from '../../calibrate/observations';
import type { FlowSolver } from '../../flow/flow-solver';
import { HeadGauges } from '../../flow/head-gauges';
import { distance, type Point } from '../../grid/geometry';
import { storageOf } from '../../project/aquifer';
import type { Project } from '../../project/schema';
import { OUTCOMES, type Arrival, type ParticleTracker } from '../../transport/tracker';
import { twinsOf, type Job } from '../job/job';
import { MapRecorder } from './map-recorder';
import { mapLevel } from './maps';
import type { Samples } from './samples';

/** A grid's solver, and the tracker that reads its flows. */
export interface Flow {
  readonly solver: FlowSolver;
  readonly tracker: ParticleTracker;
}

/** Tracks the particles of one solved realisation after another, and writes down what they did. */
export class Batch {
  readonly samples: Samples & { worstBalanceError: number; heads?: { unsettled: number } };
  private readonly observed: Float64Array;
  private readonly gauges: HeadGauges;
  private readonly project: Project;
  private readonly recorder: MapRecorder | undefined;
  private entry = 0;

  constructor(
    job: Job,
    level: number,
    count: number,
    private readonly fine: Flow,
    private readonly coarse: Flow | undefined,
  ) {
    const realisations = count * twinsOf(job);
    const entries = realisations * job.project.releases.length;
    this.project = job.project;
    this.recorder = level >= mapLevel(job) ? new MapRecorder(job, realisations) : undefined;
    const observations = job.heads ? observationsOf(job.project) : [];
    this.observed = headsOf(observations);
    this.gauges = new HeadGauges(fine.solver.grid, observations);
    this.samples = {
      count,
      fine: new Float64Array(entries),
      coarse: new Float64Array(level > 0 ? entries : 0),
      outcomes: new Uint8Array(entries),
      ends: new Float32Array(2 * entries),
      worstBalanceError: 0,
      maps: this.recorder?.sums,
      ...(job.heads && {
        heads: { realisations, squares: new Float64Array(observations.length), unsettled: 0 },
      }),
    };
  }

  record(lane: number, isSettled: boolean): void {
    const { samples, recorder, project, fine, coarse } = this;
    const { releases, domain } = project;
    recorder?.addFields(fine.solver, lane);
    this.recordHeads(lane, isSettled);
    samples.worstBalanceError = Math.max(
      samples.worstBalanceError,
      fine.solver.balanceErrors[lane],
      coarse?.solver.balanceErrors[lane] ?? 0,
    );
    for (let index = 0; index < releases.length; index++) {
      const entry = this.entry++;
      recorder?.startPath(index);
      const arrival = fine.tracker.track(releases[index], lane, recorder);
      samples.fine[entry] = log10Years(project, arrival);
      samples.outcomes[entry] = OUTCOMES.indexOf(arrival.outcome);
      samples.ends[2 * entry] = arrival.x - domain.x[0];
      samples.ends[2 * entry + 1] = arrival.y - domain.y[0];
      if (!coarse) continue;
      samples.coarse[entry] = log10Years(project, coarse.tracker.track(releases[index], lane));
    }
  }

  private recordHeads(lane: number, isSettled: boolean): void {
    const { heads } = this.samples;
    if (!heads) return;
    heads.unsettled += Number(!isSettled);
    this.gauges
      .read(this.fine.solver, lane)
      .forEach((head, k) => (heads.squares[k] += (head - this.observed[k]) ** 2));
  }
}

/** A particle released in the very cell that captures it is given the time of radial flow. */
export function log10Years(project: Project, arrival: Arrival): number {
  return Math.log10(arrival.years > 0 ? arrival.years : radialFlowYears(project, arrival));
}

/** pi r^2 b n R / |Q|, to the nearest pumping well. */
function radialFlowYears(project: Project, from: Point): number {
  const { wells = [] } = project;
  const pumping = wells.filter(({ rate }) => rate < 0);
  const well = pumping.reduce((a, b) => (distance(a, from) <= distance(b, from) ? a : b));
  const volume = Math.PI * distance(well, from) ** 2 * storageOf(project)(well.x, well.y);
  return volume / -well.rate / SECONDS_PER_YEAR;
}
