import { mean } from 'd3-array';
import { cellAverager, cellVariance } from '../../geostat/covariance/cell-average';
import type { Covariance } from '../../geostat/covariance/covariance';
import type { GridShape } from '../../grid/grid';
import { createLattice } from '../../grid/lattice';
import type { Level } from '../../mlmc/problem';
import { levelShape, type Job } from '../job/job';
import { modelsOf } from '../job/job-models';
import { finestShape } from '../job/levels';
import { levelCost, type LevelCost } from './cost';

/** A level's error scale is the variance of log10 T that averaging over its smallest cells removes. */
export interface GridLevel extends Level, GridShape, LevelCost {
  /** The width and height (m) of its smallest cells. */
  readonly finestCell: readonly [number, number];
}

export type GridHierarchy = readonly GridLevel[];

/** More levels than any memory holds. */
const MOST_LEVELS = 10;
/** The limit has been found to lie between the two means' answers, or beyond the geometric one's. */
const GAP_SHARE = 0.6;

export function buildHierarchy(job: Job): GridHierarchy {
  const { domain } = job.project;
  const covariances = modelsOf(job).map(({ model }) => model.covariance);
  return Array.from({ length: job.method === 'mc' ? 1 : MOST_LEVELS }, (_, level) => {
    const shape = levelShape(job, level);
    const { dx, dy } = createLattice(domain, finestShape(job, level), 'cell');
    const errorScale = mean(covariances, (one) => one.variance - cellVariance(one, dx, dy)) ?? 0;
    const biasFloor = GAP_SHARE * (mean(covariances, (one) => faceMeanGap(one, dx, dy)) ?? 0);
    return { ...shape, ...levelCost(job, level), finestCell: [dx, dy], errorScale, biasFloor };
  });
}

/**
 * The mean gap, in log10 T, between the harmonic and the geometric mean of two neighbouring cells:
 * ln 10 / 8 times the variance of their difference. Either mean gives a scheme that converges.
 */
function faceMeanGap(covariance: Covariance, dx: number, dy: number): number {
  const between = cellAverager(covariance, dx, dy, 'tent');
  return (Math.LN10 / 8) * Math.max(0, 2 * between(0, 0) - between(dx, 0) - between(0, dy));
}

/** How many levels one worker can hold at once. More workers never change this. */
export function affordableLevels(hierarchy: GridHierarchy, memoryBytes: number): number {
  let total = 0;
  const first = hierarchy.findIndex(
    (level) => (total += level.bytes) > memoryBytes || !level.isAddressable,
  );
  return first < 0 ? hierarchy.length : first;
}
