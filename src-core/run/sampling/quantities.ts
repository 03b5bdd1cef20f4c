// The quantities that a run estimates, as its samples give them.
import type { Quantity } from '../../mlmc/problem';
import { twinsOf, type Job } from '../job/job';
import type { Samples } from './samples';

/** log10 of the travel time from one release, in years. */
export function logTravelTime(job: Job, release: number): Quantity<Samples> {
  const releases = job.project.releases.length;
  const select = (all: Float64Array): Float64Array => {
    if (releases === 1) return all;
    const selected = new Float64Array(all.length / releases);
    for (let k = 0; k < selected.length; k++) selected[k] = all[k * releases + release];
    return selected;
  };
  return ({ fine, coarse }) => ({
    twins: twinsOf(job),
    fine: select(fine),
    coarse: select(coarse),
  });
}

/** The quantities that must meet the tolerance, in the order of the releases. */
export function quantitiesOf(job: Job): Quantity<Samples>[] {
  return job.project.releases.map((_, release) => logTravelTime(job, release));
}
