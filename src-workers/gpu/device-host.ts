// A worker's devices: opened when first asked for, and again once they have failed.
import {
  MODE_NAMES,
  type Backend,
  type DeviceInfo,
  type Mode,
} from '../../src-core/run/sampling/backend';
import type { BatchRequest, Sampler } from '../../src-core/run/sampling/sampler';
import type { Samples } from '../../src-core/run/sampling/samples';
import {
  bestDevice,
  hasPassed,
  TIMED_SIDES,
  type DeviceReport,
  type SelfTest,
  type Timing,
} from '../pool/device-use';
import { Device } from './device';
import { DeviceSampler } from './device-sampler';
import { selfTest, timeGrid } from './self-test';

export class DeviceHost {
  private readonly devices = new Map<Mode, Device>();
  /** The run that is on a device. A test clears the device, and so ends this. */
  private current: { mode: Mode; sampler: Sampler; onDevice: DeviceSampler } | undefined;
  private reports: DeviceReport[] | undefined;

  /** Graphics cards first. gpu.js's WebAssembly is only for want of anything else. */
  async list(): Promise<DeviceInfo[]> {
    const found: DeviceInfo[] = [];
    for (const mode of Object.keys(MODE_NAMES) as Mode[]) {
      if (mode === 'webasm' && found.length > 0) continue;
      const device = await this.open(mode);
      if (device) found.push(device.info);
    }
    return found.toSorted((a, b) => Number(a.isSoftware) - Number(b.isSoftware));
  }

  /** Each run asks anew, so a device that failed in one is tried again in the next. */
  async choose(backend: Exclude<Backend, 'cpu'>): Promise<DeviceReport | undefined> {
    if (this.current?.onDevice.fault) this.current = undefined;
    const infos = await this.list();
    if (backend === 'gpu') return { info: infos[0], timings: [] };
    if (!this.reports) {
      const reports: DeviceReport[] = [];
      for (const info of infos) if (!info.isSoftware) reports.push(await this.assess(info));
      this.reports = reports;
    }
    return bestDevice(this.reports);
  }

  async selfTest(mode: Mode): Promise<SelfTest> {
    return this.test(mode, selfTest);
  }

  async time(mode: Mode, side: number): Promise<Timing> {
    return this.test(mode, (device) => timeGrid(device, side));
  }

  async sample(
    mode: Mode,
    sampler: Sampler,
    requests: readonly BatchRequest[],
  ): Promise<Samples[]> {
    if (this.current?.mode !== mode || this.current.sampler !== sampler) {
      this.release();
      const device = await this.open(mode);
      if (!device) return requests.map((request) => sampler.sample(request));
      this.current = { mode, sampler, onDevice: new DeviceSampler(device, sampler) };
    }
    return this.current.onDevice.sample(requests);
  }

  private release(): void {
    this.current = undefined;
    for (const device of this.devices.values()) device.freeAll();
  }

  private async assess(info: DeviceInfo): Promise<DeviceReport> {
    const found = await this.selfTest(info.mode);
    const timings: Timing[] = [];
    for (const side of hasPassed(found) ? TIMED_SIDES : [])
      timings.push(await this.time(info.mode, side));
    return { info, selfTest: found, timings };
  }

  private async test<T>(mode: Mode, work: (device: Device) => Promise<T>): Promise<T> {
    const device = await this.open(mode);
    if (!device) throw new Error(`${MODE_NAMES[mode]} is no longer available.`);
    this.release();
    return work(device).finally(() => this.release());
  }

  private async open(mode: Mode): Promise<Device | undefined> {
    const known = this.devices.get(mode);
    if (known && !known.fault()) return known;
    // A device that refuses to open is one that this computer does not offer.
    const device = await Device.open(mode).catch(() => undefined);
    if (device) this.devices.set(mode, device);
    return device;
  }
}
