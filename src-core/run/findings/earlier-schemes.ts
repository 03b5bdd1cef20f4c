// Sampling schemes 1 and 2 put a well anywhere in its cell, and took agreement between grids as proof.
import { median } from 'd3-array';
import { serious, type Warning } from '../../base/warnings';
import type { Well } from '../../flow/flow-model';
import { boxWidth, distanceToBoundary, polygonContains, verticesOf } from '../../grid/geometry';
import { LEAST_LEVELS } from '../../mlmc/planner';
import { transportModelOf } from '../../project/models';
import { modelsOf } from '../job/job-models';
import { levelGrid } from '../job/levels';
import type { Corridor } from '../job/pilot-pathlines';
import { resolutionOf } from '../job/resolution';
import { usableSamples, type RunState } from '../planning/run-state';

/** A well this many of the first level's cells from the site is too far to be misplaced by them. */
const SAFE_CELLS = 1;

/** A warning, for a run of those schemes whose answer their faults could have touched. */
export function* earlierSchemeWarnings(state: RunState): Generator<Warning> {
  const { job } = state;
  const samples = usableSamples(state);
  if (job.hasPointWells || samples.length === 0) return;
  const { site, releases, wells } = transportModelOf(job.project);
  const reach = (SAFE_CELLS * boxWidth(job.project.domain)) / job.coarsest.nx;
  const isNear = (well: Well): boolean =>
    polygonContains(site, well) || distanceToBoundary(site, well) < reach;
  if (wells.some((well) => well.rate !== 0 && isNear(well)))
    return yield serious({ code: 'earlier-scheme', fault: 'wells' });

  const { ends } = samples[samples.length - 1];
  const corridors = releases.map(({ x, y }, release): Corridor => {
    const own = verticesOf(ends).filter((_, k) => k % releases.length === release);
    const length = median(own, ([endX, endY]) => Math.hypot(endX - x, endY - y)) || Infinity;
    return { x: [x, x], y: [y, y], length };
  });
  const coarsestUsed = levelGrid(job, Math.max(0, samples.length - LEAST_LEVELS));
  if (!resolutionOf(coarsestUsed, corridors, modelsOf(job)[0].model.covariance)?.isResolved)
    yield serious({ code: 'earlier-scheme', fault: 'grids' });
}
