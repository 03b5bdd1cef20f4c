import { toByteArray } from 'base64-js';
import { InputError } from '../base/errors';

import { KERNELS_BASE64, type Kernels } from './kernels.generated';

// Every host has WebAssembly, but TypeScript declares it only with the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

/** Realisations handled side by side. An array of "pairs" interleaves their values. */
export const LANES = 2;

/** Fields drawn side by side, as "quads". Dense kernels also take their rows this many at a time. */
export const QUAD = 4;

/** The most that one workspace may hold: addresses must stay positive 32-bit integers. */
export const MAX_WORKSPACE_BYTES = 2 ** 31 - 2 ** 20;

const PAGE_BYTES = 65536;
const ALIGNMENT = 64;

export interface ArraySpec<View> {
  readonly bytes: number;
  view(buffer: ArrayBuffer, offset: number): View;
}

export function float64(length: number): ArraySpec<Float64Array> {
  return { bytes: 8 * length, view: (buffer, at) => new Float64Array(buffer, at, length) };
}

export function float32(length: number): ArraySpec<Float32Array> {
  return { bytes: 4 * length, view: (buffer, at) => new Float32Array(buffer, at, length) };
}

export function uint32(length: number): ArraySpec<Uint32Array> {
  return { bytes: 4 * length, view: (buffer, at) => new Uint32Array(buffer, at, length) };
}

export function pairs(length: number): ArraySpec<Float64Array> {
  return float64(LANES * length);
}

export function quads(length: number): ArraySpec<Float32Array> {
  return float32(QUAD * roundUp(length, QUAD));
}

export function wideQuads(length: number): ArraySpec<Float64Array> {
  return float64(QUAD * roundUp(length, QUAD));
}

/** A copy of one lane of an array of pairs. */
export function laneOf(values: Float64Array, lane: number): Float64Array {
  const single = new Float64Array(values.length / LANES);
  for (let k = 0; k < single.length; k++) single[k] = values[LANES * k + lane];
  return single;
}

export function setLane(values: Float64Array, lane: number, single: Float64Array): void {
  for (let k = 0; k < single.length; k++) values[LANES * k + lane] = single[k];
}

export function setLanes(values: Float64Array, first: Float64Array, second: Float64Array): void {
  for (let k = 0; k < first.length; k++) {
    values[LANES * k] = first[k];
    values[LANES * k + 1] = second[k];
  }
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

export type Layout = Record<string, ArraySpec<unknown>>;

/** Zeroed arrays in one WebAssembly memory, and the kernels that work on their `byteOffset`s. */
export type Workspace<L extends Layout> = { readonly kernels: Kernels } & {
  readonly [Name in keyof L]: L[Name] extends ArraySpec<infer View> ? View : never;
};

/** The exports of a module that imports nothing. */
export function instantiate<Exports>(bytes: Uint8Array): Exports {
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), {}).exports as Exports;
}

let compiled: object | undefined;

interface Block {
  readonly buffer: ArrayBuffer;
  readonly kernels: Kernels;
  used: number;
}

/** A memory is sized once and never grows, so its views stay valid. */
function createBlock(bytes: number): Block {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  compiled ??= new WebAssembly.Module(toByteArray(KERNELS_BASE64));
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports;
  return { buffer: memory.buffer, kernels, used: 0 };
}

/** A larger workspace has a block of its own, and so is freed whatever else is kept. */
const MOST_SHARED = 16 * 2 ** 20;
const WORTH_FREEING = 8 * 2 ** 20;
/** The blocks that are being filled, by their size. */
const openBlocks = new Map<number, Block>();

/** Call before a new job. The last one's blocks can then be freed with it, and not only once they are full. */
export function closeBlocks(): void {
  for (const [size, { used }] of openBlocks) if (used > WORTH_FREEING) openBlocks.delete(size);
}

/**
 * Chromium allows about 125 memories among all of a page's workers, so small workspaces share
 * one. Space is never reused: a block is collected as garbage with the last of its workspaces.
 */
function allocator(blockBytes: number): <L extends Layout>(layout: L) => Workspace<L> {
  const blockFor = (bytes: number): Block => {
    const open = openBlocks.get(blockBytes);
    if (bytes > MOST_SHARED) return createBlock(bytes);
    if (open && open.used + bytes <= blockBytes) return open;
    const block = createBlock(blockBytes);
    openBlocks.set(blockBytes, block);
    return block;
  };
  return <L extends Layout>(layout: L): Workspace<L> => {
    const total = Object.values(layout).reduce((sum, spec) => sum + slotBytes(spec), 0);
    if (total > MAX_WORKSPACE_BYTES) {
      const gigabytes = (total / 1e9).toFixed(1);
      throw new InputError(
        `this grid needs ${gigabytes} GB in one block, and the limit is 2.1 GB. Use fewer cells.`,
      );
    }
    const block = blockFor(total);
    const workspace: Record<string, unknown> = { kernels: block.kernels };
    for (const [name, spec] of Object.entries(layout)) {
      workspace[name] = spec.view(block.buffer, block.used);
      block.used += slotBytes(spec);
    }
    return workspace as Workspace<L>;
  };
}

/** Allocates arrays that are kept. Copy one before posting it, or its whole block is sent. */
export const createWorkspace = allocator(96 * 2 ** 20);

/** Allocates arrays that serve only to prepare others, and would otherwise be held as long as they are. */
export const createScratch = allocator(32 * 2 ** 20);

/** A spare cache line follows each array: vector kernels may run a few values past its end. */
function slotBytes(spec: ArraySpec<unknown>): number {
  return roundUp(spec.bytes, ALIGNMENT) + ALIGNMENT;
}
