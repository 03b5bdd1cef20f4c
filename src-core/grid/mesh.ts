// Rectilinear grids whose cells are small where that is asked for, and grow steadily away from there.
//
// Each axis has a smooth map from a count of cells to a position. A level takes twice as many equal steps
// in that count as the one before. So the levels are nested, and the growth from cell to cell halves too.
import { min } from 'd3-array';
import { memoise } from '../base/memoise';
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

/** Positions along one axis, `STEP` of a cell apart, and how many steps reach its end. */
interface March {
  readonly positions: readonly number[];
  readonly steps: number;
}

function march({ foci, growth }: Mesh, axis: 'x' | 'y', length: number): March {
  const positions = [0];
  for (let here = 0; ; here = positions[positions.length - 1]) {
    let size = length / LEAST_CELLS;
    for (const focus of foci) {
      const gap = Math.max(0, focus[axis][0] - here, here - focus[axis][1]);
      size = Math.min(size, focus.cell[axis === 'x' ? 0 : 1] + growth * gap);
    }
    const stride = STEP * size;
    positions.push(here + stride);
    if (here + stride >= length)
      return { positions, steps: positions.length - 2 + (length - here) / stride };
  }
}

const marchesOf = memoise((mesh: Mesh) =>
  memoise((domain: Box) => [
    march(mesh, 'x', boxWidth(domain)),
    march(mesh, 'y', boxHeight(domain)),
  ]),
);

function edgesAlong({ positions, steps }: March, length: number, level: number): Float64Array {
  const cells = Math.round(steps * STEP) * 2 ** level;
  return new Float64Array(cells + 1).map((_, edge) => {
    if (edge === cells) return length;
    const place = (steps * edge) / cells;
    const before = Math.floor(place);
    return positions[before] + (place - before) * (positions[before + 1] - positions[before]);
  });
}

export function meshGrid(mesh: Mesh, domain: Box, level: number): Grid {
  const [east, north] = marchesOf(mesh)(domain);
  const xEdges = edgesAlong(east, boxWidth(domain), level);
  const yEdges = edgesAlong(north, boxHeight(domain), level);
  return gridFromEdges({ x: domain.x[0], y: domain.y[0] }, xEdges, yEdges);
}

/** The mesh, with its smallest cells doubled until level 0 has no more than `mostCells`. */
export function withinCells(mesh: Mesh, domain: Box, mostCells: number): Mesh {
  const { nx, ny } = meshGrid(mesh, domain, 0);
  if (nx * ny <= mostCells) return mesh;
  const least = 2 * (min(mesh.foci, ({ cell }) => Math.min(...cell)) ?? 0);
  const foci = mesh.foci.map((focus): Focus => ({
    ...focus,
    cell: [Math.max(least, focus.cell[0]), Math.max(least, focus.cell[1])],
  }));
  return withinCells({ ...mesh, foci }, domain, mostCells);
}
