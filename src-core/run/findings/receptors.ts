// Where a release's particles end: the chance of each receptor, and the time to it.
import { DensityEstimator } from '../../mlmc/density';
import {
  probabilityAt,
  quantileOf,
  shiftOntoMean,
  type Distribution,
  type Shifted,
} from '../../mlmc/distribution';
import type { MeanEstimate } from '../../mlmc/mean-estimate';
import { estimatePart, shiftByParts, type Part } from '../../mlmc/parts';
import type { Hierarchy } from '../../mlmc/problem';
import { settingsOf } from '../../project/constants';
import { transportModelOf } from '../../project/models';
import { receptorsOf } from '../../transport/receptors';
import type { Job } from '../job/job';
import { estimateRun, usableSamples, type RunState } from '../planning/run-state';
import { byQuantile, cdfOf, type ReceptorSummary } from '../planning/summary-format';
import { endsAt, receptorsSeen } from '../sampling/quantities';
import type { Samples } from '../sampling/samples';

const CERTAIN: Part = { probability: { estimate: 1, low: 1, high: 1 }, distribution: undefined };

/** There are none where the samples, being of an earlier scheme, do not say where they ended. */
export function summariseReceptors(
  job: Job,
  hierarchy: Hierarchy,
  samples: readonly Samples[],
  release: number,
  whole: { estimate: MeanEstimate; distribution: Distribution },
): ReceptorSummary[] | undefined {
  if (!job.hasPointWells) return undefined;
  const seen = receptorsSeen(job, release, samples);
  const listed = receptorsOf(transportModelOf(job.project))
    .map((receptor, number) => ({ ...receptor, number }))
    .filter(({ isOpen, number }) => isOpen || seen.has(number));
  return listed.map(({ name, kind, number }) => {
    // With one way out, there is no doubt where a particle ends.
    const isCertain = listed.length === 1;

    const part = isCertain
      ? CERTAIN
      : estimatePart(whole.estimate, samples.map(endsAt(job, release, number)), hierarchy);
    const isAlone = seen.size === 1 && seen.has(number);
    const distribution = isAlone ? whole.distribution : part.distribution;
    const { estimate, low, high } = part.probability;
    const isSeen = distribution !== undefined && estimate > 0;
    return {
      name,
      kind,
      probability: estimate,
      interval: [low, high],
      quantileYears: isSeen
        ? byQuantile((share) => 10 ** quantileOf(distribution, share * estimate).estimate)
        : null,
      arrival: settingsOf(job.project).arrivalYears.map((years) => {
        const chance = isSeen ? probabilityAt(distribution, Math.log10(years)) : part.probability;
        return { years, probability: chance.estimate, interval: [chance.low, chance.high] };
      }),
      ...(isSeen && !isAlone && { cdf: cdfOf(distribution) }),
    };
  });
}

/** A release's values, ready for its distribution and density. Each receptor makes a mode of its own. */
export function shiftedValues(
  job: Job,
  samples: readonly Samples[],
  release: number,
  estimate: MeanEstimate,
): Shifted {
  const seen = [...receptorsSeen(job, release, samples)];
  if (seen.length < 2) return shiftOntoMean(estimate);
  return shiftByParts(
    estimate,
    seen.map((receptor) => samples.map(endsAt(job, release, receptor))),
  );
}

export function densityEstimatorOf(state: RunState, release: number): DensityEstimator {
  const estimate = estimateRun(state)[release];
  return new DensityEstimator(
    estimate,
    shiftedValues(state.job, usableSamples(state), release, estimate),
  );
}
