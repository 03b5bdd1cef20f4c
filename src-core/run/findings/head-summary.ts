// What a run made of the measured heads. These keys are a public interface.
import { mean, sum } from 'd3-array';
import { formatMetres } from '../../base/number-format';
import { observationsOf } from '../../calibrate/observations';
import { levelShape } from '../job/job';
import { awaitsHeads, usableLevels, type RunState } from '../planning/run-state';
import type { HeadSummary } from './findings';

/** A linearised ensemble is too loose if it misses the heads by this many times their error. */
const LOOSE = 3;

export function summariseHeads(state: RunState): HeadSummary | undefined {
  const { job } = state;
  if (!job.heads) return undefined;
  const calibration = job.conditioning?.calibration.summary ?? state.unusedHeads?.calibration;
  const observations = observationsOf(job.project);
  const sums = usableLevels(state).map(({ samples }) => samples.heads);
  const variance = mean(
    observations,
    ({ error }, k) => error ** 2 + (calibration?.heads[k].gridError ?? 0) ** 2,
  );
  return {
    use: job.conditioning ? job.heads : 'ignore',
    count: observations.length,
    error: Math.sqrt(variance ?? 0),
    misfits: sums.flatMap((one, level) => {
      if (!one || observations.length === 0) return [];
      const { realisations, squares } = one;
      const rms = Math.sqrt((mean(squares) ?? 0) / realisations);
      return [{ ...levelShape(job, level), realisations, rms }];
    }),
    unsettled: sum(sums, (one) => one?.unsettled),
    ...(calibration && { calibration }),
  };
}

/** That on the finest grid. */
export function finestMisfit({ misfits }: Pick<HeadSummary, 'misfits'>): number | undefined {
  return misfits.at(-1)?.rms;
}

export function isLoose(heads: HeadSummary): boolean {
  return (finestMisfit(heads) ?? 0) > LOOSE * heads.error;
}

export function* headWarnings(state: RunState, heads: HeadSummary | undefined): Generator<string> {
  if (!heads) return;
  if (awaitsHeads(state)) {
    yield 'This answer does not use the heads: the run that honours them has not begun.';
  } else if (state.unusedHeads) {
    const [first, ...others] = state.unusedHeads.reasons;
    yield* [`This answer does not use the heads. ${first}`, ...others];
  } else {
    yield* heads.calibration?.warnings ?? [];
  }
  if (state.withoutHeads?.converged === false)
    yield 'The run without the heads stopped short of its tolerance.';
  if (heads.use === 'linear' && isLoose(heads)) {
    yield (
      `The realisations miss the heads by ${formatMetres(finestMisfit(heads) ?? 0)}, where their error is ` +
      `${formatMetres(heads.error)}, because flow is not linear in log10 T. The nonlinear ` +
      'correction fits each of them to the heads, and takes far longer.'
    );
  }
  if (heads.unsettled > 0) {
    yield `In ${heads.unsettled} realisations the correction to the heads had not settled when it ran out of steps. They are counted as they stood.`;
  }
}
