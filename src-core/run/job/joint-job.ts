// The job that honours the heads by a joint calibration, on grids of its own kind.
import { InputError } from '../../base/errors';
import { memoise } from '../../base/memoise';
import { serious, type Warning } from '../../base/warnings';
import { invert } from '../../calibrate/joint/inversion';
import { JointConditioner } from '../../calibrate/joint/joint-conditioner';
import type { JointProblem } from '../../calibrate/joint/joint-problem';
import { Covariance } from '../../geostat/covariance/covariance';
import {
  likelihoodSet,
  ParameterPosterior,
  posteriorFromTests,
  type ParameterValues,
} from '../../geostat/fitting/parameter-posterior';
import type { FieldModel } from '../../geostat/kriging/field-model';
import { boundingBox, boxHeight, boxWidth } from '../../grid/geometry';
import { meshGrid } from '../../grid/mesh';
import { checkCalibratable, observationsOf, observationWarnings } from '../../project/heads';
import { transportModelOf } from '../../project/models';
import { fieldWith, parameterPriors } from '../../project/parameters';
import { summarisePosterior } from '../../project/posterior-summary';
import { inputsOfProject } from '../../project/realised';
import type { Project } from '../../project/schema';
import { fieldModelOf, fieldModelWith, fieldOf, measurementsOf } from '../../project/survey';
import { chooseCoarsestGrid, createJob, uniformJob, type JobOptions } from './create-job';
import { findCorridors } from './grid-choice';
import {
  fitSummaryOf,
  headUseOf,
  levelShape,
  schemeOf,
  type Job,
  type JointConditioning,
} from './job';
import { modelsOf } from './job-models';
import { levelGrid } from './levels';
import { meshAlong, meshWithHeads, scaleOf } from './meshing';
import { withPosterior } from './parameters';
import { rockOf, upscalingOf } from './rock';

/** The calibration is on the first level with so many cells. A mesh spends them where they matter. */
const LEAST_CALIBRATED_CELLS = { mesh: 1500, uniform: 3000 };

export function calibrationLevel({ method, coarsest, mesh }: Job): number {
  const shortfall = LEAST_CALIBRATED_CELLS[mesh ? 'mesh' : 'uniform'] / (coarsest.nx * coarsest.ny);
  return method === 'mc' ? 0 : Math.max(0, Math.ceil(Math.log2(shortfall) / 2));
}

/** Heads must be resolved wherever they were measured, and their cells must be averages. */
function onGridsForHeads(job: Job): Job {
  const { project, seed, antithetic, heads, method, hasPointWells } = job;
  if (job.joint) return job;
  if (schemeOf(job) !== 'graded') {
    const grids = method === 'mc' ? { grid: job.coarsest } : { coarsest: job.coarsest };
    return job.atCentres
      ? {
          ...uniformJob(project, { seed, antithetic, heads, ...grids }),
          corridors: job.corridors,
          hasPointWells,
        }
      : job;
  }
  const [{ model }] = modelsOf(job);
  const corridors = job.corridors ?? findCorridors(project, model, chooseCoarsestGrid(project));
  const along = job.mesh ?? meshAlong(corridors, project.domain, rockOf(project, model.covariance));
  const mesh = meshWithHeads(along, observationsOf(project), project.domain);
  const { nx, ny } = meshGrid(mesh, project.domain, 0);
  return {
    ...job,
    coarsest: { nx, ny },
    mesh,
    corridors,
    grading: undefined,
    embedding: undefined,
    isSeparated: undefined,
  };
}

export const jointProblemOf = memoise((job: Job): JointProblem => {
  const { project, mesh, hasPointWells } = job;
  const level = calibrationLevel(job);
  const isUncertain = job.parameters !== undefined;
  const priors = parameterPriors(project, { isUncertain, withHeads: true });
  const fieldModelAt = (values: ParameterValues): FieldModel =>
    isUncertain ? fieldModelWith(project, fieldWith(project, values, true)) : fieldModelOf(project);
  return {
    flow: transportModelOf(project),
    observations: observationsOf(project),
    warnings: [...observationWarnings(project)],
    inputs: inputsOfProject(project, 'calibrated'),
    field: fieldOf(project),
    measurements: measurementsOf(project),
    priors,
    scale: waveScaleOf(job),
    grids: {
      own: levelGrid(job, level),
      finer: levelGrid(job, level + 1),
      coarser: level > 0 ? levelGrid(job, level - 1) : undefined,
    },
    fieldModelAt,
    discretisationAt(values) {
      const covariance = new Covariance(fieldWith(project, values, isUncertain).covariance);
      return { hasPointWells, upscaling: mesh && upscalingOf([rockOf(project, covariance)]) };
    },
  };
});

/** The heads inform the covariance's parameters too, if the job has them uncertain. The fit may have failed. */
export function calibrateJointly(start: Job): Job {
  const job = onGridsForHeads(start);
  const { project } = job;
  const level = calibrationLevel(job);
  checkCalibratable(project, levelShape(job, level));
  const problem = jointProblemOf(job);
  const { measurements } = likelihoodSet(problem.measurements);
  const before = job.parameters
    ? posteriorFromTests(problem.priors, problem.field, measurements)
    : new ParameterPosterior(problem.priors, () => 0);
  const { inversion, posterior, evidence } = invert(problem, before);
  if (!job.parameters)
    return { ...job, joint: { ...inversion, level, strata: [inversion.centre] } };
  const strata = posterior.strata().map(({ values }) => values);
  const uncertain = withPosterior(job, posterior, summarisePosterior(project, posterior, evidence));
  return { ...uncertain, joint: { ...inversion, level, strata } };
}

export function isUnfitted(job: Job): boolean {
  return fitSummaryOf(job)?.verdict === 'unfitted';
}

/** For work outside a run: the job that honours a project's heads, if it has any that can be, and what to say of them. */
export function honouringJob(
  project: Project,
  options: Pick<JobOptions, 'seed' | 'heads'> = {},
): { job?: Job; warnings: readonly Warning[] } {
  if (!headUseOf(project, options.heads)) return { warnings: [] };
  const unused = (cause: Warning): { warnings: Warning[] } => ({
    warnings: [serious({ code: 'heads-unused', cause })],
  });
  try {
    const job = calibrateJointly(createJob(project, { ...options, antithetic: true }));
    const warnings = fitSummaryOf(job)?.warnings ?? [];
    return isUnfitted(job) ? unused(warnings[0]) : { job, warnings };
  } catch (error) {
    if (error instanceof InputError)
      return unused(serious({ code: 'message', text: error.message }));
    throw error;
  }
}

export function jointConditionerOf(job: Job, joint: JointConditioning): JointConditioner {
  return new JointConditioner(jointProblemOf(job), joint, joint.strata, job.heads === 'linear');
}

/** Waves favour the size (m) of the journeys, or where those are not known, of the site. */
export function waveScaleOf(job: Job): number {
  const site = boundingBox(job.project.site);
  return scaleOf(job) ?? Math.max(boxWidth(site), boxHeight(site));
}
