import { boxHeight, boxWidth, type Box, type Point } from './geometry';
import { squareCells, type GridShape } from './grid';

/** A cell's value is the field at its centre, the same without the nugget, or its average over the cell. */
export type Support = 'point' | 'centre' | 'cell';

/** The cells of a uniform grid, on which a field is drawn. */
export interface Lattice extends GridShape {
  readonly support: Support;
  readonly dx: number;
  readonly dy: number;
  /** The centre of the south-west cell. */
  readonly first: Point;
}

export function createLattice(domain: Box, { nx, ny }: GridShape, support: Support): Lattice {
  const dx = boxWidth(domain) / nx;
  const dy = boxHeight(domain) / ny;
  return { nx, ny, dx, dy, support, first: { x: domain.x[0] + dx / 2, y: domain.y[0] + dy / 2 } };
}

/** A map shows about this many cells, unless it is given a shape. */
const MAP_CELLS = 120 ** 2;

export function mapLattice(box: Box, shape: GridShape = squareCells(box, MAP_CELLS)): Lattice {
  return createLattice(box, shape, 'centre');
}

export function latticePoint({ first, dx, dy, nx }: Lattice, cell: number): Point {
  return { x: first.x + (cell % nx) * dx, y: first.y + Math.floor(cell / nx) * dy };
}
