// A calibration as maps: the best field, the flow through it, and what is still uncertain.
import type { Raster } from '../grid/raster';
import { takeSnapshot, type Snapshot } from '../transport/snapshot';
import { ParticleTracker } from '../transport/tracker';
import type { Calibration } from './calibration';
import { firstOrder, krigedField, type Controls, type FirstOrder } from './first-order';
import type { FitSummary } from './fit-findings';
import { LinearHeads } from './linear-heads';
import type { CalibrationModel } from './observations';

export interface CalibrationView {
  readonly summary: FitSummary;
  readonly best: Snapshot;
  /** The standard deviation of each cell's log10 T, linearised about the best field. */
  readonly deviation: Raster;
  /** Each release's estimate in the kriged field, and its controls in the calibrated one. */
  readonly before: readonly FirstOrder[];
  readonly controls: readonly Controls[];
}

export function viewCalibration(
  problem: CalibrationModel,
  calibration: Calibration,
): CalibrationView {
  const { grid, field, summary } = calibration;
  const kriged = krigedField(problem.prior, grid);
  const linear = new LinearHeads(problem, calibration, kriged.covariance);
  const explained = linear.explained();
  const variance = kriged.variance.slice();
  for (const row of explained) {
    for (let cell = 0; cell < row.length; cell++) variance[cell] -= row[cell] ** 2;
  }
  // Where the data fix a cell, rounding can leave its variance just below zero.
  const remaining = variance.map((value) => Math.max(0, value));
  const best = takeSnapshot(new ParticleTracker(problem.flow, linear.model.solve(field)), 0);
  return {
    summary,
    best,
    deviation: { ...best.log10T, values: remaining.map(Math.sqrt) },
    before: firstOrder(problem.flow, kriged).map(({ estimate }) => estimate),
    controls: firstOrder(problem.flow, { ...kriged, mean: field, variance: remaining, explained }),
  };
}
