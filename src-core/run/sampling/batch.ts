import { headsOf } from '../../calibrate/observations';
import { HeadGauges } from '../../flow/head-gauges';
import { observationsOf } from '../../project/heads';
import { OUTCOMES, type Flow } from '../../transport/tracker';
import { log10Years } from '../../transport/travel-time';
import { twinsOf, type Job } from '../job/job';
import { MapRecorder } from './map-recorder';
import { mapLevel } from './map-sums';
import type { Samples } from './samples';

/** Tracks the particles of one solved realisation after another, and writes down what they did. */
export class Batch {
  readonly samples: Samples & { worstBalanceError: number; heads?: { unsettled: number } };
  private readonly observed: Float64Array;
  private readonly gauges: HeadGauges;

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
    const { samples, recorder, fine, coarse } = this;
    const { model } = fine.tracker;
    const { releases } = model;
    recorder?.addFields(fine.solver, lane);
    this.recordHeads(lane, isSettled);
    samples.worstBalanceError = Math.max(
      samples.worstBalanceError,
      fine.solver.balanceErrors[lane],
      coarse?.solver.balanceErrors[lane] ?? 0,
    );
    for (let index = 0; index < releases.length; index++) {
      const entry = this.entry++;
      recorder?.startPathline(index);
      const arrival = fine.tracker.track(releases[index], lane, recorder);
      samples.fine[entry] = log10Years(model, arrival);
      samples.outcomes[entry] = OUTCOMES.indexOf(arrival.outcome);
      samples.ends[2 * entry] = arrival.x;
      samples.ends[2 * entry + 1] = arrival.y;
      if (!coarse) continue;
      samples.coarse[entry] = log10Years(model, coarse.tracker.track(releases[index], lane));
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
