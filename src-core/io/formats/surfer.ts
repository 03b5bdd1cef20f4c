// Golden Software's Surfer grids: text (DSAA), version 6 (DSBB) and version 7 (DSRB). Their values stand at
// nodes, from the south-west, so each node becomes the centre of a cell.
import { range } from 'd3-array';
import { InputError } from '../../base/errors';
import { checkLimit } from '../../base/limits';
import type { Raster } from '../../grid/raster';
import { headOf } from './file-kinds';
import { decodeText } from './text';

/** Surfer marks a node with no value by this or more. */
const BLANK = 1.7014e38;

interface Nodes {
  readonly nx: number;
  readonly ny: number;
  /** The first and the last node along x, then along y. */
  readonly ends: readonly number[];
  readonly valueAt: (node: number) => number;
}

export function isSurfer(bytes: Uint8Array): boolean {
  return /^DS(AA|BB|RB)/.test(headOf(bytes, 8));
}

export function parseSurfer(bytes: Uint8Array): Raster {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const kind = headOf(bytes, 8).slice(0, 4);
  try {
    const { nx, ny, ends, valueAt } =
      kind === 'DSAA' ? textNodes(bytes) : kind === 'DSBB' ? version6(view) : version7(view);
    const [west, east, south, north] = ends;
    if (!(nx > 1 && ny > 1 && east > west && north > south)) throw new RangeError();
    checkLimit('rasterCells', nx * ny);
    const [dx, dy] = [(east - west) / (nx - 1), (north - south) / (ny - 1)];
    const values = new Float64Array(nx * ny).map((_, node) =>
      valueAt(node) >= BLANK ? NaN : valueAt(node),
    );
    return {
      nx,
      ny,
      values,
      box: { x: [west - dx / 2, east + dx / 2], y: [south - dy / 2, north + dy / 2] },
    };
  } catch (error) {
    throw error instanceof RangeError
      ? new InputError('the Surfer grid is damaged or cut short.')
      : error;
  }
}

function textNodes(bytes: Uint8Array): Nodes {
  const [nx, ny, ...rest] = decodeText(bytes).trim().split(/\s+/).slice(1).map(Number);
  if (rest.length !== 6 + nx * ny || rest.some(Number.isNaN)) throw new RangeError();
  return { nx, ny, ends: rest.slice(0, 4), valueAt: (node) => rest[6 + node] };
}

function version6(view: DataView): Nodes {
  return {
    nx: view.getInt16(4, true),
    ny: view.getInt16(6, true),
    ends: [8, 16, 24, 32].map((at) => view.getFloat64(at, true)),
    valueAt: (node) => view.getFloat32(56 + 4 * node, true),
  };
}

/** It is a list of sections, each a tag and a length. */
function version7(view: DataView): Nodes {
  const sectionAt = (tag: string): number => {
    let at = 0;
    while (String.fromCharCode(...[0, 1, 2, 3].map((k) => view.getUint8(at + k))) !== tag)
      at += 8 + view.getUint32(at + 4, true);
    return at + 8;
  };
  const [grid, data] = [sectionAt('GRID'), sectionAt('DATA')];
  const [ny, nx] = [view.getInt32(grid, true), view.getInt32(grid + 4, true)];
  const [west, south, dx, dy, , , rotation, blank] = range(8).map((k) =>
    view.getFloat64(grid + 8 + 8 * k, true),
  );
  if (rotation !== 0) throw new InputError('the raster is rotated. Resample it with north up.');
  const valueAt = (node: number): number => {
    const value = view.getFloat64(data + 8 * node, true);
    return value === blank ? BLANK : value;
  };
  return { nx, ny, ends: [west, west + (nx - 1) * dx, south, south + (ny - 1) * dy], valueAt };
}
