import { hasPassed, TIMED_SIDES, type DeviceReport } from './device-use';
import type { SamplingWorker } from './sampling-worker';

/** Tests and times every device on offer, software too, and tells of each finding as it comes. */
export async function testComputer(
  worker: SamplingWorker,
  tell: (reports: readonly DeviceReport[]) => void,
): Promise<DeviceReport[]> {
  const infos = await worker.ask({ type: 'devices' });
  const reports: DeviceReport[] = infos.map((info) => ({ info, timings: [] }));
  for (const [index, { mode }] of infos.entries()) {
    tell(reports);
    const selfTest = await worker.ask({ type: 'selfTest', mode });
    reports[index] = { ...reports[index], selfTest };
    for (const side of hasPassed(selfTest) ? TIMED_SIDES : []) {
      tell(reports);
      const timings = [...reports[index].timings, await worker.ask({ type: 'timing', mode, side })];
      reports[index] = { ...reports[index], timings };
    }
  }
  return reports;
}
