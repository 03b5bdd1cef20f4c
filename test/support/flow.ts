import { cellCentre, gridFromEdges } from '../../src-core/grid/grid';
import { transportModelOf } from '../../src-core/project/models';
import { createFlow } from '../../src-core/transport/tracker';

/** Solves with log10 T given at cell centres, in local coordinates. */
export function solveOn(project, grid, log10TAt) {
  const { solver, tracker } = createFlow(transportModelOf(project), grid);
  const log10T = new Float64Array(grid.nx * grid.ny).map((_, cell) => {
    const [i, j] = [cell % grid.nx, Math.floor(cell / grid.nx)];
    return log10TAt(cellCentre(grid.xEdges, i), cellCentre(grid.yEdges, j), i, j);
  });
  solver.solve({ log10T });
  return { solver, track: (point, listener?) => ({ ...tracker.track(point, 0, listener) }) };
}

export function gridOf(xEdges, yEdges) {
  return gridFromEdges({ x: 0, y: 0 }, Float64Array.from(xEdges), Float64Array.from(yEdges));
}

export const relativeError = (actual, expected) => Math.abs(actual / expected - 1);
