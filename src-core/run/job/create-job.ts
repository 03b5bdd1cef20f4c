// From a project to the job of its first run.
import type { FieldModel } from '../../geostat/kriging/field-model';
import { boundingBox, boxHeight, boxWidth } from '../../grid/geometry';
import { squareCells, type GridShape } from '../../grid/grid';
import { meshGrid } from '../../grid/mesh';
import { settingsOf, type HeadUse } from '../../project/constants';
import { carriesPriors, fieldWith, testPosteriorOf } from '../../project/parameters';
import type { Project } from '../../project/schema';
import { haveSameRock, isSame } from '../../project/staleness';
import { fieldModelOf, fieldModelWith } from '../../project/survey';
import { gridsAfter } from './following';
import { chooseGrids, findCorridors, gradedLattice, type GridChoice } from './grid-choice';
import { headUseOf, type Job, type Scheme } from './job';
import { planFields } from './levels';
import { meshAlong } from './meshing';
import { withUncertainParameters } from './parameters';
import type { Corridor } from './pilot-pathlines';
import { checkReleases } from './release-checks';
import { rockOf } from './rock';

export interface JobOptions {
  readonly seed?: number;
  readonly antithetic?: boolean;
  readonly unconditional?: boolean;
  readonly heads?: HeadUse;
  readonly scheme?: Scheme;
  /** The uniform grid of level 0, or the one whose cell count a graded grid keeps to. */
  readonly coarsest?: GridShape;
  /** Asks for plain Monte Carlo on this one grid. */
  readonly grid?: GridShape;
  /** An earlier run, whose grids are kept where they still serve. */
  readonly after?: Job;
}

const COARSEST_CELLS = { least: 256, most: 1024 };

const CELLS_ACROSS_SITE = 4;

export function createJob(project: Project, options: JobOptions = {}): Job {
  const { grid, coarsest, unconditional = false, scheme = 'graded' } = options;
  checkReleases(project);
  const model = typicalModel(project, unconditional);
  const usual = chooseCoarsestGrid(project);
  if (grid || scheme !== 'graded')
    return { ...uniformJob(project, options), corridors: findCorridors(project, model, usual) };
  if (!coarsest) {
    const own = chooseGrids(project, model, usual);
    return jobOn(options.after ? gridsAfter(options.after, project, own) : own, project, options);
  }
  const corridors = findCorridors(project, model, usual);
  const lattice = gradedLattice(project, model, usual, coarsest);
  return jobOn({ ...lattice, corridors, rings: undefined }, project, options);
}

/** A job on a mesh along corridors that the caller has found. */
export function meshJob(
  project: Project,
  corridors: readonly Corridor[],
  options: JobOptions,
): Job {
  const { covariance } = typicalModel(project, false);
  const mesh = meshAlong(corridors, project.domain, rockOf(project, covariance));
  const { nx, ny } = meshGrid(mesh, project.domain, 0);
  return jobOn({ coarsest: { nx, ny }, mesh, corridors }, project, options);
}

/** A job on uniform grids. It runs no pilot, so it serves single realisations and calibrations. */
export function uniformJob(project: Project, options: JobOptions = {}): Job {
  checkReleases(project);
  const coarsest = options.grid ?? options.coarsest ?? chooseCoarsestGrid(project);
  return jobOn({ coarsest }, project, options);
}

function jobOn(grids: Pick<Job, keyof GridChoice>, project: Project, options: JobOptions): Job {
  const { grid, unconditional = false, scheme } = options;
  const uniform = grid ?? options.coarsest ?? chooseCoarsestGrid(project);
  const atCentres = scheme === 'paper';
  const heads = unconditional ? undefined : headUseOf(project, options.heads);
  const job: Job = {
    project,
    method: grid ? 'mc' : 'mlmc',
    seed: options.seed ?? settingsOf(project).seed,
    antithetic: options.antithetic ?? settingsOf(project).antithetic,
    unconditional,
    ...grids,
    hasPointWells: true,
    ...(atCentres && { atCentres }),
    ...(heads && { heads }),
  };
  if (isUncertainAtOnce(project)) return withUncertainParameters(job);
  if (grids.mesh) return job;
  const { after } = options;
  const isAlike =
    after?.embedding &&
    !after.parameters &&
    after.unconditional === unconditional &&
    !after.atCentres &&
    !atCentres &&
    haveSameRock(after.project, project) &&
    isSame(chooseCoarsestGrid(after.project), uniform);
  if (isAlike && after.embedding) return { ...job, embedding: after.embedding };
  return { ...job, ...planFields(job, fieldModelOf(project, unconditional), uniform) };
}

/** Priors are carried in one run. A project that asks for uncertain parameters by name gets one with them fixed first. */
function isUncertainAtOnce(project: Project): boolean {
  return carriesPriors(project) && !project.run?.uncertainParameters;
}

/** The model that grids are chosen for. */
function typicalModel(project: Project, unconditional: boolean): FieldModel {
  if (!carriesPriors(project)) return fieldModelOf(project, unconditional);
  return fieldModelWith(
    project,
    fieldWith(project, testPosteriorOf(project).centre, true),
    unconditional,
  );
}

/**
 * Nearly square cells, a few across the site. Erring on the coarse side is cheap, because the
 * estimator starts from a finer level if the samples show that this one does not pay.
 */
export function chooseCoarsestGrid({ domain, site }: Project): GridShape {
  const [width, height] = [boxWidth(domain), boxHeight(domain)];
  const siteBox = boundingBox(site);
  const siteCells =
    (CELLS_ACROSS_SITE ** 2 * width * height) / (boxWidth(siteBox) * boxHeight(siteBox));
  const cells = Math.min(COARSEST_CELLS.most, Math.max(COARSEST_CELLS.least, siteCells));
  return squareCells(domain, cells);
}
