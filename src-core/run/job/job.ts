// What a run computes. With a level and an index, a job fixes a sample, on any thread or machine.
import { InputError } from '../../base/errors';
import type { HeadConditioning } from '../../calibrate/conditioners';
import type { FieldSpec } from '../../geostat/covariance/spec';
import type { PosteriorSummary } from '../../geostat/fitting/posterior';
import { planEmbedding, type EmbeddingPlan } from '../../geostat/simulation/embedding-search';
import { boundingBox, boxHeight, boxWidth, distance } from '../../grid/geometry';
import { squareCells, type GridShape } from '../../grid/grid';
import type { Support } from '../../grid/lattice';
import type { Mesh } from '../../grid/mesh';
import { doubled } from '../../grid/nesting';
import { isOnSiteBoundary } from '../../project/checks';
import { RUN_DEFAULTS, settingsOf, type HeadUse } from '../../project/constants';
import { hasHead } from '../../project/heads';
import type { Project } from '../../project/schema';
import { fieldModelOf } from '../../project/survey';
import type { Grading } from './grading';
import { chooseGrids, findCorridors, gradedLattice, type GridChoice } from './grid-choice';
import type { Corridor } from './pilot-pathlines';

export interface Stratum {
  /** The model with the stratum's length, and the median sill at that length. */
  readonly field: FieldSpec;
  readonly embedding?: EmbeddingPlan;
  /** The factor on a field's error, at each of `SCALE_SCORES`. */
  readonly scales: readonly number[];
}

export interface UncertainParameters {
  readonly strata: readonly Stratum[];
  readonly posterior: PosteriorSummary;
}

/**
 * `graded`: cell averages, on grids that are fine where particles go. `uniform`: cell averages on
 * uniform grids. `paper`: Park and Cliffe's uniform grids, with values at the cells' centres.
 */
export const SCHEMES = ['graded', 'uniform', 'paper'] as const;
export type Scheme = (typeof SCHEMES)[number];

export interface Job {
  readonly project: Project;
  readonly method: 'mlmc' | 'mc';
  readonly seed: number;
  readonly antithetic: boolean;
  readonly unconditional: boolean;
  /** The grid of level 0. Each further level halves the cells in both directions. */
  readonly coarsest: GridShape;
  /** Grids are graded by a lattice's grading or by a mesh. With neither, they are uniform. */
  readonly grading?: Grading;
  readonly mesh?: Mesh;
  /** Where particles go. Without these, nothing is known of whether the grids resolve that. */
  readonly corridors?: readonly Corridor[];
  /** For each release, the radius (m) of the ring of particles that smooths its corrections, or 0. */
  readonly rings?: readonly number[];
  /** Jobs of sampling schemes 1 and 2 lack this. Their wells fill their cells, and they record no receptors. */
  readonly hasPointWells?: boolean;
  /** Whether a cell takes the field's value at its centre, and not its average. */
  readonly atCentres?: boolean;
  /** A mesh needs none. */
  readonly embedding?: EmbeddingPlan;
  /** Without these, the covariance is the project's own. */
  readonly parameters?: UncertainParameters;
  /** How the project's heads are to be honoured. Without it, they are ignored. */
  readonly heads?: Exclude<HeadUse, 'ignore'>;
  /** Without a conditioning, heads are not honoured yet, and only their misfit is measured. */
  readonly conditioning?: HeadConditioning;
}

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
}

const COARSEST_CELLS = { least: 256, most: 1024 };
const CELLS_ACROSS_SITE = 4;

export function createJob(project: Project, options: JobOptions = {}): Job {
  const { grid, coarsest, unconditional = false, scheme = 'graded' } = options;
  checkReleases(project);
  const model = fieldModelOf(project, unconditional);
  const usual = chooseCoarsestGrid(project);
  if (grid || scheme !== 'graded')
    return { ...uniformJob(project, options), corridors: findCorridors(project, model, usual) };
  if (!coarsest) return jobOn(chooseGrids(project, model, usual), project, options);
  const corridors = findCorridors(project, model, usual);
  const lattice = gradedLattice(project, model, usual, coarsest);
  return jobOn({ ...lattice, corridors, rings: undefined }, project, options);
}

/** A job on uniform grids. It runs no pilot, so it serves single realisations and calibrations. */
export function uniformJob(project: Project, options: JobOptions = {}): Job {
  checkReleases(project);
  const coarsest = options.grid ?? options.coarsest ?? chooseCoarsestGrid(project);
  return jobOn({ coarsest }, project, options);
}

function jobOn(grids: Pick<Job, keyof GridChoice>, project: Project, options: JobOptions): Job {
  const { grid, unconditional = false, scheme } = options;
  const model = fieldModelOf(project, unconditional);
  const uniform = grid ?? options.coarsest ?? chooseCoarsestGrid(project);
  const atCentres = scheme === 'paper';
  const heads = unconditional ? undefined : headUseOf(project, options.heads);
  return {
    project,
    method: grid ? 'mc' : 'mlmc',
    seed: options.seed ?? settingsOf(project).seed,
    antithetic: options.antithetic ?? settingsOf(project).antithetic,
    unconditional,
    ...grids,
    hasPointWells: true,
    ...(atCentres && { atCentres }),
    ...(heads && { heads }),
    ...(!grids.mesh && { embedding: planEmbedding(model, uniform, supportOf({ atCentres })) }),
  };
}

/** How heads are to be honoured, unless there are none or they are to be ignored. */
export function headUseOf({ boreholes, run }: Project, chosen?: HeadUse): Job['heads'] {
  const use = chosen ?? run?.heads ?? RUN_DEFAULTS.heads;
  return use !== 'ignore' && boreholes?.some(hasHead) ? use : undefined;
}

/** A job that was to be graded is uniform if grading would not have paid. */
export function schemeOf({ grading, mesh, atCentres }: Job): Scheme {
  if (grading || mesh) return 'graded';
  return atCentres ? 'paper' : 'uniform';
}

export function supportOf({ atCentres }: Pick<Job, 'atCentres'>): Support {
  return atCentres ? 'centre' : 'cell';
}

export function levelShape({ coarsest }: Job, level: number): GridShape {
  return doubled(coarsest, level);
}

/** Realisations in one sample: an antithetic pair, or one alone. */
export function twinsOf({ antithetic }: Job): number {
  return antithetic ? 2 : 1;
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

/** A travel time of zero has no logarithm. */
function checkReleases(project: Project): void {
  project.releases.forEach((release, index) => {
    const well = project.wells?.find(
      (one) => one.rate < 0 && distance(one, release) <= (one.radius ?? 0),
    );
    if (!well && !isOnSiteBoundary(project, release)) return;
    const place = well ? `at the pumping well "${well.name}"` : 'on the site boundary';
    throw new InputError(
      `releases[${index}]: "${release.name}" lies ${place}, so its travel time can be zero. ` +
        'Move it further into the site.',
    );
  });
}
