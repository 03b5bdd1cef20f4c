import { toByteArray } from 'base64-js';
import { InputError } from '../errors';
import { KERNELS_BASE64 } from './kernels.generated';

// Every host has WebAssembly, but TypeScript declares it only with the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

type Address = number;

/** The exports of ./assembly, where each is documented. */
export interface Kernels {
  fillRandomWords(target: Address, blocks: number, keyAndCounter: Address): void;
  fillNormals(target: Address, blocks: number, keyAndCounter: Address): void;
  hartley(
    data: Address,
    width: number,
    height: number,
    columns: number,
    rowTwiddles: Address,
    columnTwiddles: Address,
    scratch: Address,
  ): void;
  scaleNoise(target: Address, amplitude: Address, noise: Address, length: number): void;
  projectNoise(
    target: Address,
    weights: Address,
    rows: number,
    noise: Address,
    length: number,
  ): void;
  gramMatrix(target: Address, weights: Address, rows: number, length: number): void;
  subtractBasis(
    field: Address,
    cells: number,
    basis: Address,
    terms: number,
    coefficients: Address,
  ): void;
  convolve(target: Address, source: Address, count: number, stride: number, weights: Address): void;
  factorise(
    plan: Address,
    fronts: number,
    factor: Address,
    conductances: Address,
    values: Address,
    local: Address,
  ): void;
  forwardSubstitute: Substitution;
  backSubstitute: Substitution;
  setResistivities(target: Address, log10T: Address, nx: number, ny: number): number;
  assembleConductances(
    faces: Address,
    resistivities: Address,
    widths: Address,
    heights: Address,
    nx: number,
    ny: number,
  ): void;
  balanceCells(
    flows: Address,
    gains: Address,
    totals: Address,
    conductances: Address,
    heads: Address,
    corrections: Address,
    sources: Address,
    nx: number,
    ny: number,
    tolerance: number,
  ): void;
}

type Substitution = (
  plan: Address,
  fronts: number,
  factor: Address,
  values: Address,
  local: Address,
) => void;

/** Realisations handled side by side. An array of "pairs" interleaves their values. */
export const LANES = 2;

/** The most that one workspace may hold: addresses must stay positive 32-bit integers. */
export const MAX_WORKSPACE_BYTES = 2 ** 31 - 2 ** 20;

const PAGE_BYTES = 65536;
const ALIGNMENT = 64;

interface ArraySpec<View> {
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

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

type Layout = Record<string, ArraySpec<unknown>>;

/** Zeroed arrays in one WebAssembly memory, and the kernels that work on their `byteOffset`s. */
export type Workspace<L extends Layout> = { readonly kernels: Kernels } & {
  readonly [Name in keyof L]: L[Name] extends ArraySpec<infer View> ? View : never;
};

/** The exports of a module that imports nothing. */
export function instantiate<Exports>(bytes: Uint8Array): Exports {
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), {}).exports as Exports;
}

let compiled: object | undefined;

/** The memory is sized once and never grows, so its views stay valid and sampling allocates none. */
export function createWorkspace<L extends Layout>(layout: L): Workspace<L> {
  const total = Object.values(layout).reduce((sum, spec) => sum + slotBytes(spec), 0);
  if (total > MAX_WORKSPACE_BYTES) {
    const gigabytes = (total / 1e9).toFixed(1);
    throw new InputError(
      `this grid needs ${gigabytes} GB in one block, and the limit is 2.1 GB. Use fewer cells.`,
    );
  }
  const pages = Math.ceil(total / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  compiled ??= new WebAssembly.Module(toByteArray(KERNELS_BASE64));
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports;

  const workspace: Record<string, unknown> = { kernels };
  let offset = 0;
  for (const [name, spec] of Object.entries(layout)) {
    workspace[name] = spec.view(memory.buffer, offset);
    offset += slotBytes(spec);
  }
  return workspace as Workspace<L>;
}

/** A spare cache line follows each array: vector kernels may run a few values past its end. */
function slotBytes(spec: ArraySpec<unknown>): number {
  return roundUp(spec.bytes, ALIGNMENT) + ALIGNMENT;
}
