// Where particles go, from a few realisations on a coarse grid.
import { quantile } from 'd3-array';
import type { RealisationInputs } from '../../flow/flow-model';
import type { FieldModel } from '../../geostat/kriging/field-model';
import { DenseSampler } from '../../geostat/simulation/dense-sampler';
import { everyCell } from '../../grid/blocks';
import { boundingBox, verticesOf, type Box, type Point } from '../../grid/geometry';
import { uniformGrid, type GridShape } from '../../grid/grid';
import { createLattice } from '../../grid/lattice';
import { LANES } from '../../numerics/kernels';
import { FIXED_SEED, STREAMS } from '../../numerics/streams';
import { transportModelOf } from '../../project/models';
import type { Project } from '../../project/schema';
import { tracePathlines } from '../../transport/snapshot';
import { createFlow } from '../../transport/tracker';

const REALISATIONS = 48;
const STREAM = { seed: FIXED_SEED, stream: STREAMS.pilotPathlines };
/** The share of pathlines that may stray beyond each side of a release's box. */
const STRAYS = 0.1;

/** The places that need fine cells: a box round most of each release's pathlines, and the wells. */
export function findFocus(project: Project, model: FieldModel, shape: GridShape): Box[] {
  const { domain, releases, wells = [] } = project;
  const field = new DenseSampler(model, createLattice(domain, shape, 'cell'), everyCell(shape));
  const { solver, tracker } = createFlow(transportModelOf(project), uniformGrid(domain, shape));
  const pathlines = releases.map((): Box[] => []);
  const inputsOf = (sample: number): RealisationInputs => ({
    log10T: field.write(new Float64Array(field.cells), STREAM, sample),
  });
  for (let sample = 0; sample < REALISATIONS; sample += LANES) {
    solver.solve(inputsOf(sample), inputsOf(sample + 1));
    for (let lane = 0; lane < LANES; lane++) {
      for (const { release, points } of tracePathlines(tracker, lane))
        pathlines[release].push(boundingBox(verticesOf(points, 3)));
    }
  }
  return [...pathlines.map(boxRoundMost), ...wells.map(boxAt)];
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
