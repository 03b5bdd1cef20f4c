// The field that is likeliest, given both the heads and the measured log10 T. The second are linear in
// the field, so kriging takes them exactly and at no cost in rank, and its law is the prior for the first.
import { InputError } from '../base/errors';
import { checkLimit } from '../base/limits';
import { createFieldModel, fieldOf } from '../geostat/kriging/field-model';
import { krigedMoments } from '../geostat/kriging/kriged-moments';
import type { GridShape } from '../grid/grid';
import { createLattice } from '../grid/lattice';
import type { Project } from '../project/schema';
import type { FitSummary } from './fit-findings';
import { misfitOf, summariseFit } from './fit-summary';
import { measureGridErrors } from './grid-error';
import { HeadModel } from './head-model';
import { LowRankPrior } from './low-rank';
import { errorVariances, headsOf, observationsOf } from './observations';
import { fitByPcga } from './pcga';
import type { Team } from './pcga-operators';

const MOST_RANK = 1536;
/** What the components may take, on each thread. */
const MOST_COMPONENT_BYTES = 256 * 2 ** 20;

/** Plain data, which a job can hold. */
export interface Calibration {
  readonly grid: GridShape;
  /** log10 T in each cell. */
  readonly field: Float64Array;
  /** The grid's own error (m) at each observation. */
  readonly gridErrors: Float64Array;
  readonly summary: FitSummary;
}

export interface CalibrationProgress {
  readonly steps: number;
  readonly rank: number;
  /** The root mean square residual (m). */
  readonly misfit: number;
}

export function mostRank({ nx, ny }: GridShape): number {
  return Math.min(MOST_RANK, Math.floor(MOST_COMPONENT_BYTES / (8 * nx * ny)));
}

export function checkCalibratable(project: Project, { nx, ny }: GridShape): void {
  const count = observationsOf(project).length;
  if (count === 0) {
    throw new InputError(
      'boreholes: none in the domain has a head. Import water levels, or widen the domain.',
    );
  }
  if (fieldOf(project).covariance.variance === 0) {
    throw new InputError(
      'field.covariance: with no variance, heads cannot change the field. Give it a variance.',
    );
  }
  checkLimit('heads', count);
  checkLimit('calibratedCells', nx * ny);
  checkLimit('sensitivities', nx * ny * (count + createFieldModel(project).kriging.size));
}

export async function calibrate(
  project: Project,
  grid: GridShape,
  team: Team,
  onProgress: (progress: CalibrationProgress) => void = () => {},
): Promise<Calibration> {
  const observations = observationsOf(project);
  const { mean } = krigedMoments(
    createFieldModel(project),
    createLattice(project.domain, grid, 'cell'),
  );
  const model = new HeadModel(project, grid);
  const gridErrors = measureGridErrors(project, grid);
  const prior = new LowRankPrior(mean.length, team);
  const data = headsOf(observations);
  const before = model.heads(mean);

  let progress = { steps: 0, rank: 0, misfit: misfitOf(data, before).rms };
  const report = (news: Partial<CalibrationProgress>): void =>
    onProgress((progress = { ...progress, ...news }));
  const fit = await fitByPcga(
    {
      data,
      variances: errorVariances(observations, gridErrors),
      mean,
      simulate: (field) => model.heads(field),
      components(rank) {
        report({ rank });
        return prior.first(rank);
      },
      responses: async (field, first, end) => team.responses(field, first, end),
    },
    {
      mostRank: mostRank(grid),
      onStep: ({ rank, simulated }) =>
        report({ steps: progress.steps + 1, rank, misfit: misfitOf(data, simulated).rms }),
    },
  );
  const summary = summariseFit(
    project,
    grid,
    { ...fit, steps: progress.steps },
    before,
    gridErrors,
  );
  return { grid, field: fit.field, gridErrors, summary };
}
