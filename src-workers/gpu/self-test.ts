// Whether a device gives the processor's answers, and how fast.
import { max, range } from 'd3-array';
import { createJob, twinsOf, type Job } from '../../src-core/estimate/job';
import { Sampler } from '../../src-core/estimate/sampler';
import { HartleyTransform, hartleyLayout, type Torus } from '../../src-core/numerics/hartley';
import { createScratch, laneOf, pairs, setLane } from '../../src-core/numerics/kernels';
import { drawNormals } from '../../src-core/numerics/random';
import { exampleProject } from '../../src-core/project/examples';
import { realisationsAtOnce, type SelfTest, type Timing } from '../device-use';
import type { Device } from './device';
import { DeviceSampler } from './device-sampler';
import { DeviceHartley } from './hartley';

/** Between them, its sides need every radix. */
const TORUS = { width: 120, height: 96 };
/** The coarsest graded grid has dense fields, and this level has fields by FFT and two grids. */
const LEVELS = [0, 2];
const SAMPLES = 4;
/** A timing goes on for the least time, and up to the most for the sake of a second try. */
const MILLISECONDS = { least: 150, most: 1000 };

function wippJob(side?: number): Job {
  return createJob(exampleProject('wipp'), side ? { grid: { nx: side, ny: side } } : {});
}

/** NaN, if any difference is. */
function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return range(a.length).reduce((worst, k) => Math.max(worst, Math.abs(a[k] - b[k])), 0);
}

function transformInFloat64(torus: Torus, values: Float32Array): Float64Array {
  const workspace = createScratch({ ...hartleyLayout(torus), data: pairs(values.length) });
  setLane(workspace.data, 0, Float64Array.from(values));
  new HartleyTransform(torus, workspace).apply(workspace.data);
  return laneOf(workspace.data, 0);
}

export async function transformError(device: Device, torus: Torus): Promise<number> {
  const size = torus.width * torus.height;
  const values = Float32Array.from(drawNormals(size, { seed: 1, stream: 0 }, 0));
  const exact = transformInFloat64(torus, values);
  const found = await device.tidily(async () => {
    const transform = await DeviceHartley.create(device, torus, new Float32Array(size).fill(1));
    const data = await device.upload(values, [torus.width, torus.height, 1]);
    return device.read(await transform.apply(data, [torus.width, torus.height]));
  });
  return largestDifference(exact, found) / (max(exact, Math.abs) ?? NaN);
}

export async function selfTest(device: Device): Promise<SelfTest> {
  const sampler = new Sampler(wippJob());
  const onDevice = new DeviceSampler(device, sampler);
  const faults: string[] = [];
  let timeError = 0;
  for (const level of LEVELS) {
    const request = { level, first: 0, count: SAMPLES };
    const [{ fine, device: work }] = await onDevice.sample([request]);
    timeError = Math.max(timeError, largestDifference(fine, sampler.sample(request).fine));
    // The processor makes good whatever the device fails at, so agreement alone would prove nothing.
    if (work?.fields !== SAMPLES) faults.push('its fields were wrong');
    if (work?.solvedAgain !== 0) faults.push('its flow did not balance');
  }
  if (onDevice.fault) return { transformError: NaN, timeError: NaN, faults: [onDevice.fault] };
  const error = await transformError(device, TORUS).catch(() => NaN);
  return { transformError: error, timeError, faults: [...new Set(faults)] };
}

/** The best of a few tries, so that the first one's set-up does not count. */
async function bestRate(count: number, work: () => unknown): Promise<number> {
  const began = performance.now();
  let shortest = Infinity;
  for (
    let tries = 0;
    performance.now() - began < (tries < 2 ? MILLISECONDS.most : MILLISECONDS.least);
    tries++
  ) {
    const start = performance.now();
    await work();
    shortest = Math.min(shortest, performance.now() - start);
  }
  return (1000 * count) / shortest;
}

export async function timeGrid(device: Device, side: number): Promise<Timing> {
  const job = wippJob(side);
  const sampler = new Sampler(job);
  const onDevice = new DeviceSampler(device, sampler);
  const few = { level: 0, first: 0, count: SAMPLES };
  sampler.sample(few);
  const processor = await bestRate(few.count, () => sampler.sample(few));
  const count = Math.ceil(realisationsAtOnce(device.info, job.coarsest) / twinsOf(job));
  const rate = await bestRate(count, () => onDevice.sample([{ ...few, count }]));
  return { side, processor, device: onDevice.fault ? 0 : rate };
}
