// A calibration whose covariance products and flow solves are shared among the workers.
import {
  calibrate,
  checkCalibratable,
  mostRank,
  type Calibration,
  type CalibrationProgress,
} from '../../src-core/calibrate/calibration';
import type { Team } from '../../src-core/calibrate/pcga-operators';
import type { GridShape } from '../../src-core/grid/grid';
import type { Matrix } from '../../src-core/numerics/dense';
import { QUAD, roundUp } from '../../src-core/numerics/kernels';
import type { Project } from '../../src-core/project/schema';
import type { SamplingWorker } from './sampling-worker';

/** Each member holds every component, and a block of 64 vectors shares out well among no more. */
const MOST_MEMBERS = 4;

export interface CalibrationOptions {
  readonly memoryBytes: number;
  readonly signal?: AbortSignal;
  readonly onCalibration?: (progress: CalibrationProgress) => void;
}

/** Nothing, if it is stopped. The result is the same to the last bit on any number of workers. */
export async function calibrateOnPool(
  project: Project,
  grid: GridShape,
  pool: readonly SamplingWorker[],
  { memoryBytes, signal, onCalibration }: CalibrationOptions,
): Promise<Calibration | undefined> {
  checkCalibratable(project, grid);
  const affordable = Math.floor(memoryBytes / (8 * grid.nx * grid.ny * mostRank(grid))) - 1;
  const members = pool.slice(0, Math.max(1, Math.min(MOST_MEMBERS, affordable)));
  for (const worker of members) worker.begin({ type: 'calibration', project, grid });
  try {
    return await calibrate(project, grid, new PoolTeam(members, signal), onCalibration);
  } catch (error) {
    if (signal?.aborted) return undefined;
    throw error;
  }
}

class PoolTeam implements Team {
  constructor(
    private readonly members: readonly SamplingWorker[],
    private readonly signal: AbortSignal | undefined,
  ) {}

  multiply(rows: Matrix): Promise<Matrix> {
    return this.share(0, rows.length, (worker, first, end) =>
      worker.ask({ type: 'products', rows: rows.slice(first, end) }),
    );
  }

  responses(field: Float64Array, start: number, stop: number): Promise<Matrix> {
    return this.share(start, stop, (worker, first, end) =>
      worker.ask({ type: 'responses', field, first, end }),
    );
  }

  remove(components: Matrix): void {
    for (const worker of this.members) worker.add({ type: 'components', components });
  }

  /** Rows that share a transform share its rounding, so shares are whole fours. */
  private async share(
    start: number,
    stop: number,
    work: (worker: SamplingWorker, first: number, end: number) => Promise<Matrix>,
  ): Promise<Matrix> {
    this.signal?.throwIfAborted();
    const size = roundUp((stop - start) / this.members.length, QUAD);
    const shares = this.members.map((worker, k) =>
      work(worker, start + k * size, Math.min(stop, start + (k + 1) * size)),
    );
    return (await Promise.all(shares)).flat();
  }
}
