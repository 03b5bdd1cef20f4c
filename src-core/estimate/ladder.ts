import { mean } from 'd3-array';
import type { GridShape } from '../flow/grid';
import { cellVariance } from '../geostat/cell-average';
import { createLattice } from '../geostat/lattice';
import { levelCost, type LevelCost } from './cost';
import { levelShape, type Job } from './job';
import { modelsOf } from './job-models';
import { finestShape } from './levels';

/** What is known of a level before any sample is drawn. */
export interface Rung extends GridShape, LevelCost {
  /** The width and height (m) of its smallest cells. */
  readonly finestCell: readonly [number, number];
  /** The variance of log10 T that averaging over such a cell removes. */
  readonly unresolvedVariance: number;
}

export type Ladder = readonly Rung[];

/** More levels than any memory holds. */
const MOST_LEVELS = 10;

export function buildLadder(job: Job): Ladder {
  const { domain } = job.project;
  const covariances = modelsOf(job).map(({ model }) => model.covariance);
  return Array.from({ length: job.method === 'mc' ? 1 : MOST_LEVELS }, (_, level) => {
    const shape = levelShape(job, level);
    const { dx, dy } = createLattice(domain, finestShape(job, level), 'cell');
    const unresolvedVariance =
      mean(covariances, (one) => one.variance - cellVariance(one, dx, dy)) ?? 0;
    return { ...shape, ...levelCost(job, level), finestCell: [dx, dy], unresolvedVariance };
  });
}

/** How many levels one worker can hold at once. More workers never change this. */
export function affordableLevels(ladder: Ladder, memoryBytes: number): number {
  let total = 0;
  const first = ladder.findIndex(
    (rung) => (total += rung.bytes) > memoryBytes || !rung.isAddressable,
  );
  return first < 0 ? ladder.length : first;
}
