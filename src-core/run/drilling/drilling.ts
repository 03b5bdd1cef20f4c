// Where to drill next, by two criteria.
import { sum } from 'd3-array';
import { isDrawnDensely } from '../../geostat/simulation/dense-sampler';
import { everyCell } from '../../grid/blocks';
import { squareCells, uniformGrid } from '../../grid/grid';
import { createLattice } from '../../grid/lattice';
import { momentsOf } from '../../mlmc/statistics';
import { LANES } from '../../numerics/kernels';
import type { Project } from '../../project/schema';
import { fieldModelOf } from '../../project/survey';
import { log10Years } from '../../transport/travel-time';
import { chooseCoarsestGrid, createJob } from '../job/job';
import { fieldLayout, levelGrid } from '../job/levels';
import { Sampler } from '../sampling/sampler';
import { Candidates, type Advice } from './candidates';

export const CRITERIA = {
  'travel-time': 'the variance of log₁₀ travel time',
  'kriging-variance': 'the average kriging variance',
};
export type Criterion = keyof typeof CRITERIA;

export const USUAL_COUNT = 5;
/** This many antithetic pairs give a correlation to about 0.02. */
const PAIRS = 2500;
const UNIFORM_CELLS = 900;
/** A variance of log10 years below this is rounding. */
const LEAST_VARIANCE = 1e-16;

export function adviseDrilling(
  project: Project,
  criterion: Criterion,
  count: number = USUAL_COUNT,
): Advice {
  return (criterion === 'travel-time' ? forTravelTime : forKrigingVariance)(project, count);
}

/**
 * Travel time is no linear function of the field, so its covariance with each cell is sampled. The
 * cut is that of the best linear prediction from the new boreholes, which the true one can only exceed.
 * Several releases count equally, each by the share of its own variance.
 */
function forTravelTime(project: Project, count: number): Advice {
  const job = createJob(project, { antithetic: true, coarsest: chooseCoarsestGrid(project) });
  const level = isDrawnDensely(fieldLayout(job, 1).blocks) ? 1 : 0;
  const { lattice, blocks } = fieldLayout(job, level);
  const grid = levelGrid(job, level);
  const sampler = new Sampler(job);
  const { model } = sampler.flow(level).tracker;
  const ensembles = model.releases.map((release) => ({
    release,
    times: new Float64Array(LANES * PAIRS),
    covariances: new Float64Array(grid.nx * grid.ny),
  }));
  for (let pair = 0; pair < PAIRS; pair++) {
    const { solver, tracker } = sampler.solveTwins(level, pair);
    const [{ log10T }, twin] = solver.inputs;
    for (const { release, times, covariances } of ensembles) {
      for (let lane = 0; lane < LANES; lane++)
        times[LANES * pair + lane] = log10Years(model, tracker.track(release, lane));
      // Twins lie equally far on each side of the mean, so half their differences are departures from it.
      const share = (times[LANES * pair] - times[LANES * pair + 1]) / (4 * PAIRS);
      for (let cell = 0; cell < covariances.length; cell++) {
        covariances[cell] += share * (log10T[cell] - twin.log10T[cell]);
      }
    }
  }
  const goals = ensembles.map(({ times, covariances }) => {
    const { variance } = momentsOf(times);
    return { covariances, weight: variance > LEAST_VARIANCE ? 1 / variance / ensembles.length : 0 };
  });
  return new Candidates(fieldModelOf(project), lattice, blocks, grid).advise(goals, count);
}

/** The A criterion (Dolgov, Litvinenko and Liu 2019, equation 5), over the cells of the domain. */
function forKrigingVariance(project: Project, count: number): Advice {
  const { domain } = project;
  const shape = squareCells(domain, UNIFORM_CELLS);
  const lattice = createLattice(domain, shape, 'cell');
  const candidates = new Candidates(
    fieldModelOf(project),
    lattice,
    everyCell(shape),
    uniformGrid(domain, shape),
  );
  const total = sum(candidates.covariances, (row, cell) => row[cell]);
  const goals = candidates.covariances.map((row) => ({
    covariances: row.slice(),
    weight: total > 0 ? 1 / total : 0,
  }));
  return candidates.advise(goals, count);
}
