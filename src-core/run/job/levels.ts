// The geometry of a level: the lattice that its field is drawn on, if it has one, and the grid of its flow.
import { sum } from 'd3-array';
import type { Discretisation } from '../../flow/flow-solver';
import type { FieldModel } from '../../geostat/kriging/field-model';
import { planEmbedding } from '../../geostat/simulation/embedding-search';
import { canSeparate } from '../../geostat/simulation/separated-sampler';
import { everyCell, type Blocks } from '../../grid/blocks';
import type { Grid, GridShape } from '../../grid/grid';
import { createLattice, type Lattice } from '../../grid/lattice';
import { meshGrid } from '../../grid/mesh';
import { halve, latticeGrid } from './grading';
import { levelShape, supportOf, type FieldPlan, type Job } from './job';
import { rocksOf } from './job-models';
import { upscalingOf } from './rock';

/** The uniform grid whose cells are as small as the level's smallest. */
export function finestShape(job: Job, level: number): GridShape {
  if (!job.grading) return levelShape(job, level);
  return { nx: sum(job.grading.columns) * 2 ** level, ny: sum(job.grading.rows) * 2 ** level };
}

export interface FieldLayout {
  readonly lattice: Lattice;
  /** How many times finer the lattice is than that of level 0. */
  readonly refinement: number;
  /** The values that are drawn. */
  readonly blocks: Blocks;
}

export function fieldLayout(job: Job, level: number): FieldLayout {
  const { grading, project, atCentres } = job;
  const refinement = 2 ** level;
  const lattice = createLattice(project.domain, finestShape(job, level), supportOf(job));
  if (grading) {
    const blocks = { columns: halve(grading.columns, level), rows: halve(grading.rows, level) };
    return { lattice, refinement, blocks };
  }
  if (!atCentres || level === 0) return { lattice, refinement, blocks: everyCell(lattice) };

  // A coarse cell's centre is a corner of fine cells, so it takes half the spacing to hold both.
  const { nx, ny, dx, dy } = lattice;
  const both = { ...lattice, nx: 2 * nx - 1, ny: 2 * ny - 1, dx: dx / 2, dy: dy / 2 };
  return { lattice: both, refinement: 2 * refinement, blocks: everyCell(both) };
}

export function levelGrid(job: Job, level: number): Grid {
  const { domain } = job.project;
  return job.mesh ? meshGrid(job.mesh, domain, level) : latticeGrid(domain, job, level);
}

export function discretisationOf(job: Job): Discretisation {
  return {
    hasPointWells: job.hasPointWells,
    isSampling: true,
    upscaling: job.mesh && upscalingOf(rocksOf(job)),
  };
}

/** A torus must be as fine as a graded lattice's smallest cells, so it pays only on a uniform one. `probe` is the grid that it is sought on. */
export function planFields(job: Job, model: FieldModel, probe: GridShape): FieldPlan {
  if (job.grading && canSeparate(model)) return { isSeparated: true };
  return { embedding: planEmbedding(model, probe, supportOf(job)) };
}
