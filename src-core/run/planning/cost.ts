// A model of each level's time and memory. Sample counts come from it and never from the clock,
// so that a run is the same on every machine. Times are roughly nanoseconds; only ratios matter.
import { sum } from 'd3-array';
import { sourceLevel } from '../../calibrate/conditioners';
import { crossFlowSteps } from '../../flow/cross-flows';
import { hasFeatures } from '../../flow/flow-model';
import { footprintPoints } from '../../geostat/covariance/measurement';
import type { FieldModel } from '../../geostat/kriging/field-model';
import { WINDOW_CELLS } from '../../geostat/simulation/borehole-windows';
import { chooseCoupling, isSpreadByFft } from '../../geostat/simulation/conditioning';
import { isDrawnDensely } from '../../geostat/simulation/dense-sampler';
import { ANCHORS_AND_CHECKS } from '../../geostat/simulation/distant-boreholes';
import type { EmbeddingPlan } from '../../geostat/simulation/embedding-search';
import { WAVES } from '../../geostat/simulation/wave-sampler';
import { blockCount } from '../../grid/blocks';
import { boxHeight, boxWidth } from '../../grid/geometry';
import type { GridShape } from '../../grid/grid';
import type { Level } from '../../mlmc/problem';
import { MAX_WORKSPACE_BYTES, QUAD } from '../../numerics/kernels';
import { transportModelOf } from '../../project/models';
import { PARTICLES_FOR_EARLIEST } from '../../transport/area-release';
import { RING_PARTICLES } from '../../transport/receptors';
import { levelShape, twinsOf, type Job } from '../job/job';
import { modelsOf } from '../job/job-models';
import { discretisationOf, fieldLayout, type FieldLayout } from '../job/levels';
import { headCost, jointCost } from './head-cost';

export interface LevelCost extends Omit<
  Level,
  'errorScale' | 'biasFloor' | 'hiddenBias' | 'isResolved' | 'hasKnownOrder'
> {
  /** What a worker holds for this level. */
  readonly bytes: number;
  /** Whether its largest block of memory is one that WebAssembly can address. */
  readonly isAddressable: boolean;
}

interface FieldCost {
  readonly draw: number;
  readonly setUp: number;
  /** The bytes of each block of memory, those that serve only the set-up included. */
  readonly blocks: readonly number[];
}

/** Long enough to hide the messages between threads, short enough to share the work evenly. */
const BATCH_COST = 15e6;
/** The model of a block's size may be a tenth short. */
const ADDRESSABLE_BYTES = 0.9 * MAX_WORKSPACE_BYTES;
const LARGEST_BATCH = 256;

/** Fresh memory, and code that is not yet compiled. */
const FIRST_USE = 25e6;
/** One multiplication and addition in a dense product. */
const FLOAT64_STEP = 0.11;
const FLOAT32_STEP = 0.06;
/** One entry of a table of covariances, and the quadrature round the source of each table. */
const COVARIANCE = 10;
const NEAR_FIELD = 80e3;
/** The costs for one node of the torus and one field. */
const NORMAL = 1.5;
const TRANSFORM = 1.6;

/** For one wave and one field: its vector, a row of a table, and a cell. Then a cell's tensors. */
const WAVE = { vector: 25, table: 0.5, cell: 0.1, tensor: 600 };
/** A separated field's normals and products for a cell, its products for a point, and the set-up of a row of its roots and of a pair of points. */
const SEPARATED = { normals: 15, steps: 700, pointSteps: 60e3, setUp: { row: 20e3, pair: 1e3 } };
/** One step of the cross flows, beside a solve. */
const CROSS_STEP = 0.25;

/** What features multiply a solve's time and memory by. */
const FEATURE_FACTORS = {
  none: { time: 1, bytes: 1 },
  confined: { time: 1.4, bytes: 1.2 },
  unconfined: { time: 4, bytes: 2 },
};

function solveCost({ nx, ny }: GridShape, releases: number): number {
  return nx * ny * (45 + 0.55 * Math.min(nx, ny)) + releases * (3000 + 40 * (nx + ny));
}

function solverBytes({ nx, ny }: GridShape): number {
  return nx * ny * (380 + 32 * Math.log2(nx * ny));
}

function choleskyCost(size: number): number {
  return (FLOAT64_STEP * size ** 3) / 6 + 12 * size ** 2;
}

function denseCost(
  { kriging, sampled, nearCount }: FieldModel,
  { lattice, blocks }: FieldLayout,
): FieldCost {
  const cells = blockCount(blocks);
  const terms = kriging.size;
  return {
    draw: (FLOAT32_STEP * cells ** 2) / 2 + 8 * cells,
    setUp:
      (terms + sampled.points.length - nearCount) *
        (NEAR_FIELD + COVARIANCE * lattice.nx * lattice.ny) +
      FLOAT64_STEP * cells * terms * (terms + cells / 2) +
      choleskyCost(cells),
    blocks: [20 * cells ** 2, 16 * cells * terms],
  };
}

function separatedCost({ kriging }: FieldModel, { blocks }: FieldLayout): FieldCost {
  const cells = blockCount(blocks);
  const points = sum(kriging.measurements, (one) => footprintPoints(one).length);
  const { normals, steps, pointSteps, setUp } = SEPARATED;
  return {
    draw:
      cells * (normals * NORMAL + steps * FLOAT32_STEP + 8) +
      FLOAT32_STEP * points * (pointSteps + points) +
      FLOAT64_STEP * kriging.size ** 2,
    setUp: setUp.row * (2 * Math.sqrt(cells) + 2 * points) + setUp.pair * points ** 2 + 300 * cells,
    blocks: [cells * (16 * normals + 100) + 8000 * points, 32 * cells],
  };
}

function waveCost({ kriging }: FieldModel, { nx, ny }: GridShape): FieldCost {
  const cells = nx * ny;
  const points = sum(kriging.measurements, (one) => footprintPoints(one).length);
  return {
    draw:
      WAVES * (WAVE.vector + WAVE.table * (nx + ny + points) + WAVE.cell * cells) +
      FLOAT64_STEP * kriging.size * (cells + kriging.size) +
      8 * cells,
    setUp: cells * (WAVE.tensor + 4 * COVARIANCE * points) + points * NEAR_FIELD,
    blocks: [cells * (56 + 8 * kriging.size), 32 * cells],
  };
}

/** The cross flows' share of a solve grows with the steps that the mesh's largest cells need. */
function crossFlowFactor(job: Job): number {
  const { domain } = job.project;
  const tensor = discretisationOf(job).upscaling?.(boxWidth(domain) / 8, boxHeight(domain) / 8);
  const coupling = tensor ? Math.abs(tensor.xy) / Math.sqrt(tensor.xx * tensor.yy) : 0;
  return 1 + CROSS_STEP * crossFlowSteps(coupling).length;
}

function embeddedCost(
  model: FieldModel,
  embedding: EmbeddingPlan,
  { lattice, blocks }: FieldLayout,
): FieldCost {
  const { kriging, covariance, nearCount } = model;
  const cells = blockCount(blocks);
  const latticeCells = lattice.nx * lattice.ny;
  const nodes = 1.08 * embedding.areaRatio * latticeCells;
  const points = model.sampled.points.length;
  const rows = chooseCoupling(covariance, lattice, nodes, points) === 'rows' ? points : 0;
  const windows = points - rows;
  const isSpread = isSpreadByFft(covariance, cells, nodes, windows);
  const columns = kriging.size - (isSpread ? nearCount : 0);
  const tables = isSpread ? columns : columns + points - nearCount;
  const distant = kriging.measurements.length - nearCount;
  const joint = distant > 0 ? kriging.size + ANCHORS_AND_CHECKS : 0;
  return {
    draw:
      nodes * (NORMAL + TRANSFORM * (isSpread ? 3.4 : 1) + FLOAT32_STEP * rows) +
      FLOAT32_STEP *
        (WINDOW_CELLS * windows * (isSpread ? 5 : 2) + Math.max(joint, points) ** 2 / 2) +
      FLOAT64_STEP * (cells * columns + kriging.size ** 2) +
      8 * cells,
    setUp:
      nodes * (2 * COVARIANCE * (rows + 3) + (FLOAT64_STEP * rows ** 2) / 2) +
      tables * COVARIANCE * latticeCells +
      kriging.size * 2 * NEAR_FIELD +
      choleskyCost(points) +
      choleskyCost(joint),
    blocks: [
      nodes * (20 + 4 * rows) + 8 * rows ** 2 + 32 * cells,
      cells * (56 + 8 * columns),
      40 * nodes,
      covariance.hasCrease ? 160 * latticeCells : 32 * latticeCells,
      12 * points ** 2,
      12 * joint ** 2,
    ],
  };
}

export function levelCost(job: Job, level: number): LevelCost {
  const shape = levelShape(job, level);
  const ringed = level > 0 ? (job.rings?.filter((radius) => radius > 0).length ?? 0) : 0;
  const model = transportModelOf(job.project);
  const features =
    FEATURE_FACTORS[model.unconfined ? 'unconfined' : hasFeatures(model) ? 'confined' : 'none'];
  const particles =
    sum(model.releases, ({ area }) => (area?.arrival === 'earliest' ? PARTICLES_FOR_EARLIEST : 1)) +
    RING_PARTICLES * ringed;
  const source = sourceLevel(job.conditioning ?? job.joint, level);
  const fields = modelsOf(job).map(({ model, embedding, isSeparated }) => {
    if (!embedding && !isSeparated) return waveCost(model, levelShape(job, source));
    const layout = fieldLayout(job, source);
    if (isDrawnDensely(layout.blocks)) return denseCost(model, layout);
    return embedding ? embeddedCost(model, embedding, layout) : separatedCost(model, layout);
  });
  const crossing = crossFlowFactor(job);
  const draw = sum(fields, (field) => field.draw) / fields.length;
  const fine = features.time * crossing * solveCost(shape, particles);
  const coarse =
    level > 0 ? features.time * crossing * solveCost(levelShape(job, level - 1), particles) : 0;
  const drawn = levelShape(job, source);
  const solver = { cost: solveCost(drawn, 0), bytes: solverBytes(drawn) };
  const heads = job.conditioning
    ? headCost(job, job.conditioning, level, solver)
    : jointCost(job, level, solveCost(levelShape(job, job.joint?.level ?? 0), 0));
  const sample = draw + twinsOf(job) * (heads.realisation + fine + coarse);
  const blocks = [
    ...fields.flatMap((field) => field.blocks),
    features.bytes * solverBytes(shape) + (crossing > 1 ? 96 * shape.nx * shape.ny : 0),

    level > 0 ? (features.bytes * solverBytes(shape)) / 4 : 0,
  ];
  const batches = 2 ** Math.floor(Math.log2(BATCH_COST / sample));
  return {
    sample,
    realisation: draw + heads.realisation + fine,
    setUp:
      FIRST_USE + sum(fields, (field) => field.setUp) + 1500 * shape.nx * shape.ny + heads.setUp,
    bytes: sum(blocks) + heads.bytes,
    isAddressable: Math.max(...blocks) < ADDRESSABLE_BYTES,
    // Each source draws four fields at once.
    batchSize: Math.min(LARGEST_BATCH, Math.max(QUAD * fields.length, batches)),
  };
}
