// A model of each level's time and memory. Sample counts come from it and never from the clock,
// so that a run is the same on every machine. Times are roughly nanoseconds; only ratios matter.
import type { GridShape } from '../flow/grid';
import { isScreened, WINDOW_CELLS } from '../geostat/borehole-windows';
import { hasWindows } from '../geostat/embedding-search';
import type { FieldModel } from '../geostat/field-model';
import { createLattice } from '../geostat/lattice';
import { LANES, MAX_WORKSPACE_BYTES } from '../numerics/kernels';
import { levelShape, twinsOf, type Job } from './job';

export interface LevelCost {
  /** One sample: a field, and each of its twins solved on this grid and on the next coarser. */
  readonly sample: number;
  /** One realisation on this grid alone, as plain Monte Carlo would draw it. */
  readonly realisation: number;
  /** What a worker spends before its first sample. */
  readonly setUp: number;
  /** What a worker holds for this level. */
  readonly bytes: number;
  /** Whether its largest block of memory is one that WebAssembly can address. */
  readonly isAddressable: boolean;
  /** Samples are computed, merged and counted in batches of this many. */
  readonly batchSize: number;
}

/** Long enough to hide the messages between threads, short enough to share the work evenly. */
const BATCH_COST = 15e6;
const LARGEST_BATCH = 128;

function solveCost({ nx, ny }: GridShape, releases: number): number {
  return nx * ny * (45 + 0.55 * Math.min(nx, ny)) + releases * (3000 + 40 * (nx + ny));
}

function solverBytes({ nx, ny }: GridShape): number {
  return nx * ny * (380 + 32 * Math.log2(nx * ny));
}

export function levelCost(job: Job, model: FieldModel, level: number): LevelCost {
  const { kriging, nearCount } = model;
  const shape = levelShape(job, level);
  const cells = shape.nx * shape.ny;
  const nodes = 1.08 * job.embedding.areaRatio * cells;
  const releases = job.project.releases.length;

  const lattice = createLattice(model.domain, shape, 'cell');
  const windowed = hasWindows(job.embedding, shape)
    ? kriging.measurements.filter((borehole) => isScreened(lattice, borehole)).length
    : 0;
  const weighed = nearCount - windowed;

  const field =
    nodes * (6 + 0.2 * weighed) +
    WINDOW_CELLS * windowed +
    0.4 * cells * kriging.size +
    2 * kriging.size ** 2;
  const fine = solveCost(shape, releases);
  const coarse = level > 0 ? solveCost(levelShape(job, level - 1), releases) : 0;
  const sample = field + twinsOf(job) * (fine + coarse);

  const torusBytes = nodes * (32 + 4 * weighed);
  const basisBytes = cells * (24 + 8 * kriging.size);
  const setUpBytes = 40 * nodes;
  const batches = 2 ** Math.floor(Math.log2(BATCH_COST / sample));
  return {
    sample,
    realisation: field + fine,
    setUp:
      nodes * (40 * (weighed + 3) + 0.15 * weighed ** 2) +
      1500 * cells +
      windowed * (30 * cells + WINDOW_CELLS * (2500 + nearCount)),
    bytes: torusBytes + basisBytes + setUpBytes + solverBytes(shape),
    isAddressable: Math.max(torusBytes, basisBytes, solverBytes(shape)) < 0.9 * MAX_WORKSPACE_BYTES,
    batchSize: Math.min(LARGEST_BATCH, Math.max(LANES, batches)),
  };
}
