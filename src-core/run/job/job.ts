// What a run computes. With a level and an index, a job fixes a sample, on any thread or machine.
import type { HeadConditioning } from '../../calibrate/conditioners';
import type { FitSummary } from '../../calibrate/fit-findings';
import type { Inversion } from '../../calibrate/joint/inversion';
import type { FieldSpec } from '../../geostat/covariance/spec';
import type { PosteriorSummary } from '../../geostat/fitting/marginals';
import type { ParameterValues } from '../../geostat/fitting/parameter-posterior';
import type { EmbeddingPlan } from '../../geostat/simulation/embedding-search';
import type { GridShape } from '../../grid/grid';
import type { Support } from '../../grid/lattice';
import type { Mesh } from '../../grid/mesh';
import { doubled } from '../../grid/nesting';
import { RUN_DEFAULTS, type HeadUse } from '../../project/constants';
import { hasHead } from '../../project/heads';
import type { Project } from '../../project/schema';
import type { Grading } from './grading';
import type { Corridor } from './pilot-pathlines';

/** How a lattice's larger levels draw their fields. A mesh has neither, and draws waves. */
export interface FieldPlan {
  readonly embedding?: EmbeddingPlan;
  /** Whether they are sums of Gaussian terms, and need no embedding. Jobs before sampling scheme 5 never are. */
  readonly isSeparated?: boolean;
}

export interface Stratum extends FieldPlan {
  /** The model with the stratum's length, and the median sill at that length. */
  readonly field: FieldSpec;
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

export interface Job extends FieldPlan {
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
  /** Whether its grids are an earlier run's, and not the project's own choice. */
  readonly hasKeptGrids?: boolean;
  /** The size (m) of the region that waves favour, if it is an earlier run's. */
  readonly waveScale?: number;
  /** Whether a cell takes the field's value at its centre, and not its average. */
  readonly atCentres?: boolean;

  /** Without these, the covariance is the project's own. */
  readonly parameters?: UncertainParameters;
  /** How the project's heads are to be honoured. Without it, they are ignored. */
  readonly heads?: Exclude<HeadUse, 'ignore'>;
  /** With neither of these, heads are not honoured yet, and only their misfit is measured. */
  readonly conditioning?: HeadConditioning;
  readonly joint?: JointConditioning;
}

/** A joint calibration, on the job's own grids. */
export interface JointConditioning extends Inversion {
  readonly level: number;
  /** The parameters of each of the job's models. */
  readonly strata: readonly ParameterValues[];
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

export function honoursHeads({ conditioning, joint }: Job): boolean {
  return (conditioning ?? joint) !== undefined;
}

export function fitSummaryOf({ conditioning, joint }: Job): FitSummary | undefined {
  return (conditioning?.calibration ?? joint)?.summary;
}
