import { cellCentre, findCell, type Grid } from './grid';

/** The two centres to interpolate between, and the second one's weight. */
type Stencil = readonly [first: number, second: number, weight: number];

export function stencilAt(edges: Float64Array, position: number): Stencil {
  const last = edges.length - 2;
  const cell = findCell(edges, position);
  const below = position < cellCentre(edges, cell) ? cell - 1 : cell;
  const first = Math.max(0, Math.min(last - 1, below));
  const second = Math.min(last, first + 1);
  const [low, high] = [cellCentre(edges, first), cellCentre(edges, second)];
  return [first, second, first === second ? 0 : (position - low) / (high - low)];
}

function stencils(from: Float64Array, to: Float64Array): Stencil[] {
  return Array.from({ length: to.length - 1 }, (_, k) => stencilAt(from, cellCentre(to, k)));
}

/** Bilinear between cell centres, and beyond the outermost. The two grids cover the same box. */
export function resample(values: Float64Array, from: Grid, to: Grid): Float64Array {
  const columns = stencils(from.xEdges, to.xEdges);
  const rows = stencils(from.yEdges, to.yEdges);
  return new Float64Array(to.nx * to.ny).map((_, cell) => {
    const [west, east, u] = columns[cell % to.nx];
    const [south, north, v] = rows[Math.floor(cell / to.nx)];
    const along = (j: number): number =>
      (1 - u) * values[j * from.nx + west] + u * values[j * from.nx + east];
    return (1 - v) * along(south) + v * along(north);
  });
}
