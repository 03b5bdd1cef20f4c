// Rectilinear grids whose cells are small where that is asked for, and grow steadily away from there.
//
// Each axis has a smooth map from a count of cells to a position. A level takes twice as many equal steps
// in that count as the one before. So the levels are nested, and the growth from cell to cell halves too.
import { min } from 'd3-array';
import { boxHeight, boxWidth, type Box } from './geometry';
import { gridFromEdges, type Grid } from './grid';

/** A box, in local coordinates, and the width and height (m) of level 0's cells in it. */
export interface Focus extends Box {
  readonly cell: readonly [width: number, height: number];
}

export interface Mesh {
  readonly foci: readonly Focus[];
  /** Away from a focus, level 0's cells are larger by this times their distance. */
  readonly growth: number;
}

/** The count of cells is integrated in steps of this share of a cell. */
const STEP = 1 / 256;
const LEAST_CELLS = 2;

/** Positions along one axis, `STEP` of a cell of the wanted size apart. The last is the axis's end. */
function march(
  { foci, growth }: Mesh,
  axis: 'x' | 'y',
  length: number,
): { positions: number[]; steps: number } {
  const sizeAt = (position: number): number =>
    min(
      foci,
      ({ cell, [axis]: [low, high] }) =>
        cell[axis === 'x' ? 0 : 1] + growth * Math.max(0, low - position, position - high),
    ) ?? length;
  const positions = [0];
  for (;;) {
    const here = positions[positions.length - 1];
    const stride = STEP * Math.min(length / LEAST_CELLS, sizeAt(here));
    positions.push(here + stride);
    if (here + stride >= length)
      return { positions, steps: positions.length - 2 + (length - here) / stride };
  }
}

function edgesAlong(mesh: Mesh, axis: 'x' | 'y', length: number, level: number): Float64Array {
  const { positions, steps } = march(mesh, axis, length);
  const cells = Math.round(steps * STEP) * 2 ** level;
  return new Float64Array(cells + 1).map((_, edge) => {
    if (edge === cells) return length;
    const place = (steps * edge) / cells;
    const before = Math.floor(place);
    return positions[before] + (place - before) * (positions[before + 1] - positions[before]);
  });
}

export function meshGrid(mesh: Mesh, domain: Box, level: number): Grid {
  const xEdges = edgesAlong(mesh, 'x', boxWidth(domain), level);
  const yEdges = edgesAlong(mesh, 'y', boxHeight(domain), level);
  return gridFromEdges({ x: domain.x[0], y: domain.y[0] }, xEdges, yEdges);
}
