// Where a run's kernels ran. These keys are a public interface.
import { sum } from 'd3-array';

export const BACKENDS = ['auto', 'cpu', 'gpu'] as const;
export type Backend = (typeof BACKENDS)[number];

/** gpu.js's names for the interfaces that it runs kernels through. */
export const MODE_NAMES = { webgpu: 'WebGPU', webgl2: 'WebGL 2', webasm: 'gpu.js WebAssembly' };
export type Mode = keyof typeof MODE_NAMES;

export interface DeviceInfo {
  readonly mode: Mode;
  readonly name: string;
  /** Whether the processor only plays the part of a graphics card. */
  readonly isSoftware: boolean;
}

export function describeDevice({ mode, name, isSoftware }: DeviceInfo): string {
  return `${MODE_NAMES[mode]} on ${name}${isSoftware ? ', with no graphics card' : ''}`;
}

/** What devices did of some samples. A resumed run may have met several. */
export interface DeviceSums {
  readonly devices: readonly string[];
  /** Samples whose fields they drew. */
  readonly fields: number;
  /** A solve is counted for each realisation on each grid. */
  readonly solves: number;
  readonly iterations: number;
  /** The solves that failed their checks, and were done again by the processor. */
  readonly solvedAgain: number;
  /** Why a device was given up. */
  readonly faults: readonly string[];
}

export function addDeviceSums(...parts: (DeviceSums | undefined)[]): DeviceSums | undefined {
  const known = parts.filter((part) => part !== undefined);
  if (known.length === 0) return undefined;
  return {
    devices: [...new Set(known.flatMap(({ devices }) => devices))],
    fields: sum(known, ({ fields }) => fields),
    solves: sum(known, ({ solves }) => solves),
    iterations: sum(known, ({ iterations }) => iterations),
    solvedAgain: sum(known, ({ solvedAgain }) => solvedAgain),
    faults: [...new Set(known.flatMap(({ faults }) => faults))],
  };
}

export type BackendSummary =
  { readonly name: 'cpu' } | ({ readonly name: 'gpu'; readonly allSolves: number } & DeviceSums);

export function summariseBackend(
  levels: readonly { count: number; device?: DeviceSums }[],
  twins: number,
): BackendSummary {
  const sums = addDeviceSums(...levels.map(({ device }) => device));
  const allSolves = sum(levels, ({ count }, level) => count * twins * (level > 0 ? 2 : 1));
  return sums ? { name: 'gpu', ...sums, allSolves } : { name: 'cpu' };
}
