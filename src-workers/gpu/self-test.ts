// Whether a device gives the processor's answers, and how fast.
import { max, range } from 'd3-array';
import { planEmbedding } from '../../src-core/geostat/simulation/embedding-search';
import { hartleyLayout, HartleyTransform, type Torus } from '../../src-core/numerics/hartley';
import { createScratch, laneOf, pairs, setLane } from '../../src-core/numerics/kernels';
import { drawNormals } from '../../src-core/numerics/random';
import { exampleProject } from '../../src-core/project/examples';
import { fieldModelOf } from '../../src-core/project/survey';
import { createJob } from '../../src-core/run/job/create-job';
import { twinsOf, type Job } from '../../src-core/run/job/job';
import { finestShape } from '../../src-core/run/job/levels';
import { Sampler, type BatchRequest } from '../../src-core/run/sampling/sampler';
import { realisationsAtOnce, type SelfTest, type Timing } from '../pool/device-use';
import type { Device } from './device';
import { DeviceSampler } from './device-sampler';
import { DeviceHartley } from './hartley';

/** Between them, the torus's sides need every radix. */
const TORUS = { width: 120, height: 96 };
/** The coarsest graded grid has dense fields, and this level has fields by FFT and two grids. */
const LEVELS = [0, 2];
const SAMPLES = 4;
const SLOW_SECONDS = 1;

function wippJob(side: number): Job {
  return createJob(exampleProject('wipp'), { grid: { nx: side, ny: side } });
}

/** WIPP's own run has Gaussian terms, which a device does not draw. */
function embeddedJob(): Job {
  const job = createJob(exampleProject('wipp'));
  const embedding = planEmbedding(fieldModelOf(job.project), finestShape(job, 0), 'cell');
  return { ...job, isSeparated: false, embedding };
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
  const sampler = new Sampler(embeddedJob());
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

/** The best of the tries, so that the first one's set-up does not count. A slow one ends them. */
async function bestRate(
  counts: readonly number[],
  work: (count: number) => unknown,
): Promise<number> {
  let best = 0;
  for (const count of counts) {
    const began = performance.now();
    await work(count);
    const seconds = (performance.now() - began) / 1000;
    best = Math.max(best, count / seconds);
    if (seconds > SLOW_SECONDS) break;
  }
  return best;
}

export async function timeGrid(device: Device, side: number): Promise<Timing> {
  const job = wippJob(side);
  const sampler = new Sampler(job);
  const onDevice = new DeviceSampler(device, sampler);
  const batchOf = (count: number): BatchRequest => ({ level: 0, first: 0, count });
  sampler.sample(batchOf(1));
  const processor = await bestRate([SAMPLES, SAMPLES, SAMPLES], (count) =>
    sampler.sample(batchOf(count)),
  );
  // Batches grow to a run's own size, so that a weak device is not kept at it for long.
  const full = realisationsAtOnce(device.info, job.coarsest) / twinsOf(job);
  const counts = [16, 4, 1].map((part) => Math.ceil(full / part));
  const rate = await bestRate(counts, (count) => onDevice.sample([batchOf(count)]));
  return { side, processor, device: onDevice.fault ? 0 : rate };
}
