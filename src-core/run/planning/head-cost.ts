// What honouring the heads adds to a level's time and memory, in the units of ./cost.ts.
import { sourceLevel, type HeadConditioning } from '../../calibrate/conditioners';
import { fieldModelOf } from '../../project/survey';
import { levelShape, type Job } from '../job/job';

/** The costs for one cell: a covariance product by FFT, an adjoint solve, and a row of a dense product. */
const PRODUCT = 60;
const ADJOINT = 40;
const ROW = 0.5;
/** The usual number of Gauss-Newton steps on each grid, and of plain solves in them. */
const STEPS = 4;
const SOLVES = 20;
/** A cell's share of the doubled torus, its spectrum and its table. */
const TORUS_BYTES = 200;

export interface HeadCost {
  readonly realisation: number;
  readonly setUp: number;
  readonly bytes: number;
}

/** `solver` is the cost and the bytes of one solve, on the grid that the level's realisations are drawn on. */
export function headCost(
  job: Job,
  conditioning: HeadConditioning,
  level: number,
  solver: { cost: number; bytes: number },
): HeadCost {
  const cellsOn = (other: number): number => levelShape(job, other).nx * levelShape(job, other).ny;
  const heads = conditioning.calibration.gridErrors.length;
  const terms = fieldModelOf(job.project).kriging.size;
  const cells = cellsOn(sourceLevel(conditioning, level));
  const product = PRODUCT + ROW * terms;
  const step = heads * (product + ADJOINT + ROW * heads);
  const covariance = { setUp: 20 * cells * terms, bytes: cells * (TORUS_BYTES + 16 * terms) };
  if (conditioning.isLinear) {
    const calibrated = cellsOn(conditioning.level);
    return {
      realisation: cells * 2 * product + calibrated * 4 * ROW * heads,
      setUp: covariance.setUp + calibrated * step,
      bytes: covariance.bytes + calibrated * 16 * heads,
    };
  }
  // The coarser grids are fitted first, which adds a third.
  return {
    realisation: (4 / 3) * (cells * STEPS * step + 2 * SOLVES * solver.cost),
    setUp: (4 / 3) * covariance.setUp,
    bytes: (4 / 3) * (covariance.bytes + cells * 16 * heads + solver.bytes),
  };
}
