import { boxHeight, boxWidth, type Box, type Point } from './geometry';

export interface GridShape {
  readonly nx: number;
  readonly ny: number;
}

/**
 * A rectilinear grid. Its edges are measured from `origin`, its south-west corner, so that map
 * coordinates cost no precision. Cell (i, j), counted from there, is number j nx + i.
 */
export interface Grid extends GridShape {
  readonly origin: Point;
  readonly xEdges: Float64Array;
  readonly yEdges: Float64Array;
}

export function gridFromEdges(origin: Point, xEdges: Float64Array, yEdges: Float64Array): Grid {
  return { origin, xEdges, yEdges, nx: xEdges.length - 1, ny: yEdges.length - 1 };
}

export function uniformGrid(box: Box, { nx, ny }: GridShape): Grid {
  const edges = (length: number, cells: number): Float64Array =>
    Float64Array.from({ length: cells + 1 }, (_, k) => (length * k) / cells);
  const origin = { x: box.x[0], y: box.y[0] };
  return gridFromEdges(origin, edges(boxWidth(box), nx), edges(boxHeight(box), ny));
}

/** A grid of about `cells` cells over a box, as near to square as two or more along each side allow. */
export function squareCells(box: Box, cells: number): GridShape {
  const across = (ratio: number): number =>
    Math.round(Math.min(cells / 2, Math.max(2, Math.sqrt(cells * ratio))));
  return { nx: across(boxWidth(box) / boxHeight(box)), ny: across(boxHeight(box) / boxWidth(box)) };
}

export function cellSize(edges: Float64Array, index: number): number {
  return edges[index + 1] - edges[index];
}

export function cellCentre(edges: Float64Array, index: number): number {
  return (edges[index] + edges[index + 1]) / 2;
}

/** A function of map coordinates, at the centre of every cell. */
export function atCentres(
  { nx, ny, origin, xEdges, yEdges }: Grid,
  valueAt: (x: number, y: number) => number,
): Float64Array {
  return new Float64Array(nx * ny).map((_, cell) =>
    valueAt(
      origin.x + cellCentre(xEdges, cell % nx),
      origin.y + cellCentre(yEdges, Math.floor(cell / nx)),
    ),
  );
}

/** The cell that holds a local coordinate. An edge belongs to the cell above it, if there is one. */
export function findCell(edges: Float64Array, coordinate: number): number {
  let low = 0;
  let high = edges.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (edges[middle] <= coordinate) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The number of cell (i, j) on the grid framed by ghost cells, where i or j may be -1 or n. */
export function framedIndex({ nx }: GridShape, i: number, j: number): number {
  return (j + 1) * (nx + 2) + i + 1;
}

export function unframed({ nx }: GridShape, framed: number): [i: number, j: number] {
  return [(framed % (nx + 2)) - 1, Math.floor(framed / (nx + 2)) - 1];
}

export function framedCount({ nx, ny }: GridShape): number {
  return (nx + 2) * (ny + 2);
}

/** The framed number of the cell that holds a point given in local coordinates. */
export function framedCellAt(grid: Grid, { x, y }: Point): number {
  return framedIndex(grid, findCell(grid.xEdges, x), findCell(grid.yEdges, y));
}

/** The number of the west (axis 0) or south (axis 1) face of cell (i, j): all east faces come first, then all north ones. */
export function faceIndex(grid: GridShape, axis: number, i: number, j: number): number {
  return axis === 0 ? framedIndex(grid, i - 1, j) : framedCount(grid) + framedIndex(grid, i, j - 1);
}

/** A cell's west, east, south and north faces. */
export function facesOf(grid: GridShape, cell: number): number[] {
  const north = framedCount(grid) + cell;
  return [cell - 1, cell, north - grid.nx - 2, north];
}

/** The framed cells on the lower and the upper side of a face. */
export function cellsBeside(grid: GridShape, face: number): [low: number, high: number] {
  const low = face % framedCount(grid);
  return [low, low + (face === low ? 1 : grid.nx + 2)];
}

export function isGhost(grid: GridShape, framed: number): boolean {
  const [i, j] = unframed(grid, framed);
  return i < 0 || j < 0 || i >= grid.nx || j >= grid.ny;
}

/** The framed number of cell j nx + i. */
export function framedCell(grid: GridShape, cell: number): number {
  return framedIndex(grid, cell % grid.nx, Math.floor(cell / grid.nx));
}

export function cellBox({ xEdges, yEdges }: Grid, i: number, j: number): Box {
  return { x: [xEdges[i], xEdges[i + 1]], y: [yEdges[j], yEdges[j + 1]] };
}

export function cellArea({ xEdges, yEdges }: Grid, i: number, j: number): number {
  return cellSize(xEdges, i) * cellSize(yEdges, j);
}

/** A framed cell's centre, in local coordinates. */
export function centreOf(grid: Grid, framed: number): Point {
  const [i, j] = unframed(grid, framed);
  return { x: cellCentre(grid.xEdges, i), y: cellCentre(grid.yEdges, j) };
}

/** The number j nx + i of a framed cell. */
export function plainCell(grid: GridShape, framed: number): number {
  const [i, j] = unframed(grid, framed);
  return j * grid.nx + i;
}
