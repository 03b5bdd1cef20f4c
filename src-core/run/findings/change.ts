// How far an edit moves the mean of log10 travel time. Two runs with one seed draw the same random numbers, so the
// multilevel sum is taken of the differences, sample by sample, and most of their noise cancels.

import { least, range } from 'd3-array';
import { areResolved, estimateFrom, rootMeanSquareError } from '../../mlmc/mean-estimate';
import { LEAST_LEVELS } from '../../mlmc/planner';
import type { LevelValues } from '../../mlmc/problem';
import { plus } from '../../numerics/dense';
import { counterpartOf } from '../../project/labels';
import { haveSameStresses } from '../../project/staleness';
import { honoursHeads } from '../job/job';
import { buildHierarchy } from '../planning/hierarchy';
import { estimateRun, usableSamples, type RunState } from '../planning/run-state';
import { logTravelTime } from '../sampling/quantities';

export interface Change {
  /** The release's place in the later run's list. */
  readonly release: number;
  /** The place, in the earlier run's list, of the release that it is compared with. */
  readonly earlierRelease: number;
  /** The later mean log10 years less the earlier, and its root mean square error. */
  readonly mean: number;
  readonly rmse: number;
  /** What that error would be if the runs were independent. */
  readonly unpairedRmse: number;
  /** A run fits the rock to measured heads, and the stresses differ. The change is then no forecast of a new stress. */
  readonly isRefitted: boolean;
  /** Only one of the runs honours the heads, or the boreholes, so the change is partly that of the data. */
  readonly hasOtherData: boolean;
}

function differenceOf(earlier: LevelValues, later: LevelValues): LevelValues {
  const count = Math.min(earlier.fine.length, later.fine.length);
  const less = (a: Float64Array, b: Float64Array): Float64Array =>
    plus(a.subarray(0, count), b, -1);
  const correctionOf = ({ smoothed, fine, coarse }: LevelValues): Float64Array =>
    smoothed ?? less(fine, coarse);
  return {
    twins: later.twins,
    fine: less(later.fine, earlier.fine),
    coarse: less(later.coarse, earlier.coarse),
    smoothed:
      (earlier.smoothed ?? later.smoothed) && less(correctionOf(later), correctionOf(earlier)),
  };
}

/** There is one for each release that both runs have, once both have an error bar. */
export function changesBetween(earlier: RunState, later: RunState): Change[] {
  const [before, after] = [estimateRun(earlier), estimateRun(later)];
  const samples = [earlier, later].map(usableSamples);
  const depth = Math.min(samples[0].length, samples[1].length);
  const hierarchies = [earlier, later].map(({ job }) => buildHierarchy(job).slice(0, depth));
  const canPair =
    depth >= LEAST_LEVELS &&
    earlier.job.antithetic === later.job.antithetic &&
    hierarchies.every((levels) => areResolved(levels.slice(-2)));

  const isRefitted =
    [earlier, later].some(({ job }) => honoursHeads(job)) &&
    !haveSameStresses(earlier.job.project, later.job.project);

  const hasOtherData =
    honoursHeads(earlier.job) !== honoursHeads(later.job) ||
    earlier.job.unconditional !== later.job.unconditional;

  return after.flatMap((estimate, release) => {
    const other = counterpartOf(release, later.job.project, earlier.job.project) ?? -1;
    if (before[other]?.bias === undefined || estimate.bias === undefined) return [];
    const unpairedRmse = Math.hypot(
      rootMeanSquareError(estimate),
      rootMeanSquareError(before[other]),
    );
    const unpaired = {
      release,
      earlierRelease: other,
      mean: estimate.mean - before[other].mean,
      rmse: unpairedRmse,
      unpairedRmse,
      isRefitted,
      hasOtherData,
    };
    if (!canPair) return [unpaired];

    const values = range(depth).map((level) =>
      differenceOf(
        logTravelTime(earlier.job, other)(samples[0][level]),
        logTravelTime(later.job, release)(samples[1][level]),
      ),
    );
    // A bias that no correction shows cancels only as far as the two runs have the same.
    const [first, second] = hierarchies.map((levels) => levels[depth - 1].hiddenBias ?? 0);
    const paired = range(depth - 1).map((base) => {
      const found = estimateFrom(values, hierarchies[1], base);
      return {
        ...unpaired,
        mean: found.mean,
        rmse: Math.hypot(rootMeanSquareError(found), second - first),
      };
    });
    return [least([unpaired, ...paired], ({ rmse }) => rmse) ?? unpaired];
  });
}
