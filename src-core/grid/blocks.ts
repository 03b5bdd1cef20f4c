import type { Point } from './geometry';
import type { GridShape } from './grid';
import type { Lattice } from './lattice';

/**
 * A lattice's cells merged into the larger cells of a rectilinear grid. Each list holds that grid's
 * edges, counted in lattice cells. Blocks are numbered as a grid's cells are.
 */
export interface Blocks {
  readonly columns: Uint32Array;
  readonly rows: Uint32Array;
}

export function everyCell({ nx, ny }: GridShape): Blocks {
  const edges = (cells: number): Uint32Array => new Uint32Array(cells + 1).map((_, k) => k);
  return { columns: edges(nx), rows: edges(ny) };
}

export function blockShape({ columns, rows }: Blocks): GridShape {
  return { nx: columns.length - 1, ny: rows.length - 1 };
}

export function blockCount({ columns, rows }: Blocks): number {
  return (columns.length - 1) * (rows.length - 1);
}

export function blockCentre({ first, dx, dy }: Lattice, blocks: Blocks, block: number): Point {
  const { columns, rows } = blocks;
  const i = block % (columns.length - 1);
  const j = Math.floor(block / (columns.length - 1));
  return {
    x: first.x + ((columns[i] + columns[i + 1] - 1) / 2) * dx,
    y: first.y + ((rows[j] + rows[j + 1] - 1) / 2) * dy,
  };
}
