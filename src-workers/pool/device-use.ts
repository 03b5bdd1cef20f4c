// What a device must show before a run trusts it, and which of the run's work it then takes.
import { least } from 'd3-array';
import type { GridShape } from '../../src-core/grid/grid';
import type { DeviceInfo } from '../../src-core/run/sampling/backend';

/** Square grids of the WIPP example. */
export const TIMED_SIDES = [64, 128, 256];
const LIMITS = { transformError: 1e-5, timeError: 1e-3 };
/** A device must be this much faster than the thread that drives it, so that noise cannot decide. */
const MARGIN = 1.2;

export interface SelfTest {
  /** The error of the FFT beside float64, relative to the largest value. */
  readonly transformError: number;
  /** The largest difference from the processor's log10 travel time, in the same realisation. */
  readonly timeError: number;
  /** What else went wrong. */
  readonly faults: readonly string[];
}

/** Samples a second, on one thread. */
export interface Timing {
  readonly side: number;
  readonly processor: number;
  readonly device: number;
}

/** What is known so far of one device. */
export interface DeviceReport {
  readonly info: DeviceInfo;
  readonly selfTest?: SelfTest;
  readonly timings: readonly Timing[];
}

export function hasPassed({ transformError, timeError, faults }: SelfTest): boolean {
  return (
    faults.length === 0 && transformError <= LIMITS.transformError && timeError <= LIMITS.timeError
  );
}

function isFaster({ processor, device }: Timing): boolean {
  return device > MARGIN * processor;
}

/** The one that `auto` takes: right, real, and the fastest of those that beat the processor anywhere. */
export function bestDevice(reports: readonly DeviceReport[]): DeviceReport | undefined {
  const useful = reports.filter(
    ({ info, selfTest, timings }) =>
      !info.isSoftware && selfTest && hasPassed(selfTest) && timings.some(isFaster),
  );
  return least(useful, ({ timings }) =>
    timings.reduce((product, { processor, device }) => (product * processor) / device, 1),
  );
}

/** The timed grid that is nearest in size decides. A device that was not timed takes every grid. */
export function takesGrid({ timings }: DeviceReport, { nx, ny }: GridShape): boolean {
  const nearest = least(timings, ({ side }) => Math.abs(Math.log(side ** 2 / (nx * ny))));
  return !nearest || isFaster(nearest);
}

/** Realisations to a dispatch: enough cells to fill a graphics card, but not to stall a processor. */
export function realisationsAtOnce({ isSoftware }: DeviceInfo, { nx, ny }: GridShape): number {
  return Math.ceil((isSoftware ? 2 ** 17 : 2 ** 21) / (nx * ny));
}
