// Where particles go, from a few realisations on a coarse grid.
import { quantile } from 'd3-array';
import { FlowSolver } from '../../flow/flow-solver';
import type { FieldModel } from '../../geostat/kriging/field-model';
import { DenseSampler } from '../../geostat/simulation/dense-sampler';
import { everyCell } from '../../grid/blocks';
import { extendBox, type Box, type Point } from '../../grid/geometry';
import { uniformGrid, type GridShape } from '../../grid/grid';
import { createLattice } from '../../grid/lattice';
import { LANES } from '../../numerics/kernels';
import type { Project } from '../../project/schema';
import { ParticleTracker } from '../../transport/tracker';

const DRAWS = 24;
/** Fixed, so that a project has the same grids under every seed. */
const STREAM = { seed: 0, stream: 2000 };
/** The share of paths that may stray beyond each side of a release's box. */
const STRAYS = 0.1;

/** The places that need fine cells: a box round most of each release's paths, and the wells. */
export function findFocus(project: Project, model: FieldModel, shape: GridShape): Box[] {
  const { domain, releases, wells = [] } = project;
  const field = new DenseSampler(model, createLattice(domain, shape, 'cell'), everyCell(shape));
  const solver = new FlowSolver(project, uniformGrid(domain, shape));
  const tracker = new ParticleTracker(project, solver.grid, solver.flows);
  const paths = releases.map((): Box[] => []);
  for (let draw = 0; draw < DRAWS; draw++) {
    field.write(solver.log10T, STREAM, LANES * draw, false);
    solver.solve();
    releases.forEach((release, index) => {
      for (let lane = 0; lane < LANES; lane++) {
        let box = boxAt(release);
        tracker.track(release, lane, { visit: (x, y) => (box = extendBox(box, { x, y })) });
        paths[index].push(box);
      }
    });
  }
  return [...paths.map(boxRoundMost), ...wells.map(boxAt)];
}

function boxAt({ x, y }: Point): Box {
  return { x: [x, x], y: [y, y] };
}

function boxRoundMost(boxes: readonly Box[]): Box {
  const span = (axis: 'x' | 'y'): [number, number] => [
    quantile(boxes, STRAYS, (box) => box[axis][0]) ?? NaN,
    quantile(boxes, 1 - STRAYS, (box) => box[axis][1]) ?? NaN,
  ];
  return { x: span('x'), y: span('y') };
}
