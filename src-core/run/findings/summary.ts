// From a run's samples to its findings.
import type { GridShape } from '../../grid/grid';
import { consistency, fitRates, savingOverPlain } from '../../mlmc/diagnostics';
import { estimateDistribution, probabilityWithin, quantileOf } from '../../mlmc/distribution';
import { estimateMeans, rootMeanSquareError, type MeanEstimate } from '../../mlmc/mean-estimate';
import { meetsTolerance } from '../../mlmc/planner';
import { valuesOf } from '../../mlmc/statistics';
import { RUN_DEFAULTS } from '../../project/constants';
import { OUTCOMES, type Outcome } from '../../transport/tracker';
import { schemeOf, twinsOf, type Job } from '../job/job';
import { buildLadder, type Ladder } from '../planning/hierarchy';
import { isUnfinished, usableLevels, type RunState } from '../planning/run-state';
import { summariseBackend } from '../sampling/backend';
import type { Samples } from '../sampling/samples';
import {
  QUANTILES,
  type Quantile,
  type Range,
  type ReleaseSummary,
  type Summary,
} from './findings';
import { summariseHeads } from './head-summary';
import { runWarnings } from './warnings';

export function summarise(state: RunState, ladder: Ladder = buildLadder(state.job)): Summary {
  const { job, goal } = state;
  const levels = usableLevels(state);
  const samples = levels.map((level) => level.samples);
  const estimate =
    samples.length > 0 ? estimateMeans(job, ladder, samples) : { base: 0, releases: [] };
  const releases = estimate.releases.map((mean, release) =>
    summariseRelease(job, ladder, samples, estimate.base, mean, release),
  );
  const shapeOf = (level: number): GridShape => ({ nx: ladder[level].nx, ny: ladder[level].ny });
  const isFinished = !isUnfinished(state) && releases.length > 0;
  const findings = {
    converged:
      isFinished && (goal.samples !== undefined || meetsTolerance(estimate, goal.tolerance)),
    method: job.method,
    scheme: schemeOf(job),
    finestCell: ladder[Math.max(0, levels.length - 1)].finestCell,
    tolerance: goal.samples === undefined ? goal.tolerance : null,
    seed: job.seed,
    antithetic: job.antithetic,
    unconditional: job.unconditional,
    releases,
    levels: releases.at(0)?.levels ?? [],
    pilotLevels: samples
      .slice(0, estimate.base)
      .map(({ count }, level) => ({ ...shapeOf(level), samples: count })),
    fields: levels.map(({ exactness }, level) => ({ ...shapeOf(level), ...exactness })),
    ...(job.parameters && {
      posterior: job.parameters.posterior,
      withFixedParameters: state.fixed,
    }),
    ...(job.heads && { heads: summariseHeads(state), withoutHeads: state.withoutHeads }),
    backend: summariseBackend(samples, twinsOf(job)),
    worstBalanceError: Math.max(0, ...samples.map((level) => level.worstBalanceError)),
  };
  return { ...findings, warnings: runWarnings(state, ladder, findings) };
}

function summariseRelease(
  job: Job,
  ladder: Ladder,
  samples: readonly Samples[],
  base: number,
  estimate: MeanEstimate,
  release: number,
): ReleaseSummary {
  const values = samples.map((level) => valuesOf(job, level, release));
  const distribution = estimateDistribution(values, base, estimate);
  const byQuantile = <T>(value: (share: number) => T): Record<Quantile, T> =>
    Object.fromEntries(QUANTILES.map((key) => [key, value(Number(key))])) as Record<Quantile, T>;

  return {
    name: job.project.releases[release].name,
    log10Years: {
      mean: estimate.mean,
      rmse: rootMeanSquareError(estimate),
      standardError: estimate.standardError,
      bias: estimate.bias ?? null,
      extrapolation: estimate.extrapolation,
    },
    quantileYears: byQuantile((share) => 10 ** quantileOf(distribution, share).estimate),
    quantileIntervalYears: byQuantile((share): Range => {
      const { low, high } = quantileOf(distribution, share);
      return [10 ** low, 10 ** high];
    }),
    arrival: (job.project.run?.arrivalYears ?? RUN_DEFAULTS.arrivalYears).map((years) => {
      const { estimate: probability, low, high } = probabilityWithin(distribution, years);
      return { years, probability, interval: [low, high] };
    }),
    outcomes: countOutcomes(samples, release, job.project.releases.length),
    cdf: {
      log10Years: [...distribution.log10Years],
      probability: [...distribution.probability],
      low: [...distribution.low],
      high: [...distribution.high],
    },
    levels: estimate.levels.slice(base).map((statistics, index) => {
      const { nx, ny } = ladder[base + index];
      const { count, mean, variance, kurtosis } =
        (index > 0 && statistics.correction) || statistics.fine;
      const check = consistency(estimate.levels, base + index);
      return { nx, ny, samples: count, mean, variance, kurtosis, consistency: check };
    }),
    rates: fitRates(estimate.levels, ladder),
    savingOverMonteCarlo: savingOverPlain(estimate, ladder, base),
  };
}

function countOutcomes(
  levels: readonly Samples[],
  release: number,
  releases: number,
): Record<Outcome, number> {
  const counts = { exited: 0, captured: 0, stalled: 0 };
  for (const { outcomes } of levels) {
    for (let k = release; k < outcomes.length; k += releases) counts[OUTCOMES[outcomes[k]]]++;
  }
  return counts;
}
