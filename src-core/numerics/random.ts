import { once } from '../base/memoise';
import { createWorkspace, float32, roundUp, uint32, type Workspace } from './kernels';

/** Normals are drawn in blocks of this many. */
export const NORMAL_BLOCK = 16;

/** Names an endless, reproducible sequence of independent draws. */
export interface RandomStream {
  readonly seed: number;
  /** Tells apart the streams of one seed, such as the levels of a run. */
  readonly stream: number;
}

export const RANDOM_LAYOUT = { keyAndCounter: uint32(8) };

/**
 * Fills `target` (whole blocks, in the workspace) with standard normals that depend only on the
 * stream, the number of the draw, and which part of that draw they are.
 */
export function fillNormals(
  workspace: Workspace<typeof RANDOM_LAYOUT>,
  target: Float32Array,
  { seed, stream }: RandomStream,
  draw: number,
  part: number,
): void {
  const { kernels, keyAndCounter } = workspace;
  keyAndCounter[0] = seed;
  keyAndCounter[1] = seed / 2 ** 32;
  keyAndCounter[2] = stream;
  keyAndCounter[5] = draw;
  keyAndCounter[6] = part;
  kernels.fillNormals(target.byteOffset, target.length / NORMAL_BLOCK, keyAndCounter.byteOffset);
}

const STRETCH = 256 * NORMAL_BLOCK;
const stretch = once(() => createWorkspace({ ...RANDOM_LAYOUT, values: float32(STRETCH) }));

/** Any number of normals, in ordinary memory. They use all parts of the draw. */
export function drawNormals(count: number, stream: RandomStream, draw: number): Float64Array {
  const workspace = stretch();
  const normals = new Float64Array(count);
  for (let first = 0; first < count; first += STRETCH) {
    const length = Math.min(STRETCH, count - first);
    const blocks = workspace.values.subarray(0, roundUp(length, NORMAL_BLOCK));
    fillNormals(workspace, blocks, stream, draw, first / STRETCH);
    normals.set(blocks.subarray(0, length), first);
  }
  return normals;
}
