import { FlowSolver } from '../../src-core/flow/flow-solver';
import { cellCentre, gridFromEdges } from '../../src-core/grid/grid';
import { ParticleTracker } from '../../src-core/transport/tracker';

/** Solves with log10 T given at cell centres, in local coordinates. */
export function solveOn(project, grid, log10TAt) {
  const solver = new FlowSolver(project, grid);
  for (let j = 0; j < grid.ny; j++) {
    for (let i = 0; i < grid.nx; i++) {
      const value = log10TAt(cellCentre(grid.xEdges, i), cellCentre(grid.yEdges, j), i, j);
      solver.log10T.fill(value, 2 * (j * grid.nx + i), 2 * (j * grid.nx + i + 1));
    }
  }
  solver.solve();
  const tracker = new ParticleTracker(project, grid, solver.flows);
  return { solver, track: (point, listener?) => ({ ...tracker.track(point, 0, listener) }) };
}

export function gridOf(xEdges, yEdges) {
  return gridFromEdges({ x: 0, y: 0 }, Float64Array.from(xEdges), Float64Array.from(yEdges));
}

export const relativeError = (actual, expected) => Math.abs(actual / expected - 1);
