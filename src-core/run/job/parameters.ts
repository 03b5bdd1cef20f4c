// The posterior of the covariance's parameters, in a form that a run can draw from.
//
// A new length needs a new set-up, so the length's posterior is cut into four strata of equal
// probability, and every four samples take one of each. A new sill only scales a field's error, so
// each sample draws its own. The mean needs no draw: kriging an unknown mean already allows for it.
import { mean, range, sum } from 'd3-array';
import type { FieldSpec } from '../../geostat/covariance/spec';
import { slabQuantile, type PosteriorSummary } from '../../geostat/fitting/marginals';
import type { ParameterPosterior } from '../../geostat/fitting/parameter-posterior';
import { Posterior } from '../../geostat/fitting/posterior';
import { SCALE_SCORES, STRATA } from '../../geostat/simulation/mixed-fields';
import { upperTail } from '../../numerics/normal';
import { fieldWith, testPosteriorOf } from '../../project/parameters';
import { posteriorSummaryOf } from '../../project/posterior-summary';
import { fieldModelWith, fieldOf, measurementsOf } from '../../project/survey';
import { type FieldPlan, type Job, type Stratum } from './job';
import { finestShape, planFields } from './levels';

/** The same grids and seed, with the parameters drawn from their posterior. */
export function withUncertainParameters(job: Job): Job {
  const { project } = job;
  if (project.priors)
    return withPosterior(job, testPosteriorOf(project), posteriorSummaryOf(project));
  const posterior = new Posterior(fieldOf(project), measurementsOf(project));
  const strata = stratumLengths(posterior).map((length): Stratum => {
    const { nodes } = posterior.sillsAt(length);
    const logMedian = slabQuantile(nodes, 0.5);
    const field = {
      mean: posterior.trend,
      covariance: posterior.resized(length, Math.exp(logMedian)),
    };

    return {
      field,
      ...planFor(job, field),
      scales: SCALE_SCORES.map((z) =>
        Math.exp((slabQuantile(nodes, upperTail(-z)) - logMedian) / 2),
      ),
    };
  });
  return { ...job, parameters: { strata, posterior: posterior.summarise() } };
}

/** The same job, with the strata of a posterior under proper priors. */
export function withPosterior(
  job: Job,
  posterior: ParameterPosterior,
  summary: PosteriorSummary,
): Job {
  const { project } = job;
  const noise = mean(measurementsOf(project), ({ errorVariance }) => errorVariance) ?? 0;
  const strata = posterior.strata().map(({ values, logVarianceDeviation }): Stratum => {
    const field = fieldWith(project, values, true);
    // A factor on the field's error also scales the tests' own errors, which the sill does not change.
    const sill = values.variance * (1 + values.nuggetRatio);
    const deviation = (logVarianceDeviation * sill) / (sill + noise);
    return {
      field,
      ...planFor(job, field),
      scales: SCALE_SCORES.map((z) => Math.exp((deviation * z) / 2)),
    };
  });
  return { ...job, parameters: { strata, posterior: summary } };
}

function planFor(job: Job, field: FieldSpec): FieldPlan {
  if (job.mesh) return {};
  return planFields(
    job,
    fieldModelWith(job.project, field, job.unconditional),
    finestShape(job, 0),
  );
}

/** The strata's medians, moved so that their logarithms have the posterior's mean and variance. */
function stratumLengths({ lengths }: Posterior): number[] {
  const centre = sum(lengths, ({ at, weight }) => weight * at);
  const variance = sum(lengths, ({ at, weight }) => weight * (at - centre) ** 2);
  const medians = range(STRATA).map((k) => slabQuantile(lengths, (k + 0.5) / STRATA));
  const offsets = medians.map((median) => median - (mean(medians) ?? 0));
  const stretch = Math.sqrt(variance / (mean(offsets, (offset) => offset ** 2) ?? 0));
  return offsets.map((offset) => Math.exp(centre + stretch * offset));
}
