// What drives the flow, laid onto a grid: boundary conditions, recharge and wells.
import { InputError } from '../base/errors';
import {
  cellCentre,
  cellSize,
  framedCellAt,
  framedCount,
  framedIndex,
  type Grid,
} from '../grid/grid';
import { SIDES, type Side } from '../project/constants';
import { finiteFormula, type Formula } from '../project/formula';
import type { Project } from '../project/schema';
import { surfaceFormula } from '../surfaces/node-grid';

/** One face on the edge of the domain. Cells and faces are numbered on the framed grid. */
export interface BoundaryFace {
  readonly cell: number;
  readonly ghost: number;
  readonly face: number;
  /** +1 if flow in the positive direction enters the domain here, else -1. */
  readonly inwards: number;
  /** From the face to the outside head, times the face's length (s/m). Infinite if none acts. */
  readonly resistance: number;
  readonly head: number;
  /** Prescribed inflow (m3/s). */
  readonly inflow: number;
}

export interface Forcing {
  readonly faces: readonly BoundaryFace[];
  /** Recharge and wells in each framed cell (m3/s). */
  readonly sources: Float64Array;
}

export function layForcing(project: Project, grid: Grid): Forcing {
  const sources = new Float64Array(framedCount(grid));
  if (project.recharge) {
    const recharge = finiteFormula(project.recharge, 'recharge');
    for (let j = 0; j < grid.ny; j++) {
      const y = grid.origin.y + cellCentre(grid.yEdges, j);
      for (let i = 0; i < grid.nx; i++) {
        const x = grid.origin.x + cellCentre(grid.xEdges, i);
        const area = cellSize(grid.xEdges, i) * cellSize(grid.yEdges, j);
        sources[framedIndex(grid, i, j)] = recharge(x, y) * area;
      }
    }
  }
  for (const well of project.wells ?? []) sources[framedCellAt(grid, well)] += well.rate;
  return { sources, faces: SIDES.flatMap((side) => facesOnSide(project, grid, side)) };
}

/** The head or the inflow along a side. */
export function boundaryValue({ boundaries, surfaces }: Project, side: Side): Formula {
  const boundary = boundaries[side];
  const source = boundary.type === 'noflow' ? 0 : boundary.value;
  if (typeof source !== 'object') return finiteFormula(source, `boundaries.${side}.value`);
  if (!surfaces?.head) throw new InputError('surfaces.head: is missing.');
  return surfaceFormula(surfaces.head);
}

function facesOnSide(project: Project, grid: Grid, side: Side): BoundaryFace[] {
  const boundary = project.boundaries[side];
  const valueAt = boundaryValue(project, side);
  const runsNorth = side === 'west' || side === 'east';
  const inwards = side === 'west' || side === 'south' ? 1 : -1;
  const [along, across] = runsNorth ? [grid.yEdges, grid.xEdges] : [grid.xEdges, grid.yEdges];
  const layer = inwards > 0 ? 0 : across.length - 2;
  const position = across[inwards > 0 ? 0 : across.length - 1];

  let resistance = Infinity;
  if (boundary.type === 'head') resistance = 0;
  if (boundary.type === 'leaky') resistance = 1 / boundary.conductance;

  return Array.from({ length: along.length - 1 }, (_, k) => {
    const centre = cellCentre(along, k);
    const [x, y] = runsNorth ? [position, centre] : [centre, position];
    const value = valueAt(grid.origin.x + x, grid.origin.y + y);
    const cell = runsNorth ? framedIndex(grid, layer, k) : framedIndex(grid, k, layer);
    const ghost = cell - inwards * (runsNorth ? 1 : grid.nx + 2);
    return {
      cell,
      ghost,
      face: Math.min(cell, ghost) + (runsNorth ? 0 : framedCount(grid)),
      inwards,
      resistance,
      head: resistance === Infinity ? 0 : value,
      inflow: boundary.type === 'flux' ? value * cellSize(along, k) : 0,
    };
  });
}
