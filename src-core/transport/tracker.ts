// Pollock's (1988) particle tracking, from a release to the site boundary.
import { SECONDS_PER_YEAR } from '../base/units';
import { FlowSolver } from '../flow/flow-solver';
import type { Point } from '../grid/geometry';
import {
  cellCentre,
  cellSize,
  findCell,
  framedCellAt,
  framedCount,
  framedIndex,
  type Grid,
} from '../grid/grid';
import { LANES } from '../numerics/kernels';
import { AxisMotion } from './cell-motion';
import { SiteBoundary } from './site-boundary';
import type { TransportModel } from './transport-model';

export const OUTCOMES = ['exited', 'captured', 'stalled'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** How and where, in local coordinates, a particle's journey ended. */
export interface Arrival {
  outcome: Outcome;
  years: number;
  x: number;
  y: number;
}

/** Hears of points along a pathline, in local coordinates, from the release to the end. */
export interface PathlineListener {
  visit(x: number, y: number, years: number): void;
  /** The motion that is about to last so many seconds in cell (i, j). */
  cross?(i: number, j: number, x: AxisMotion, y: AxisMotion, seconds: number): void;
}

/** Points reported to a listener in each cell, since pathlines curve within cells. */
const POINTS_PER_CELL = 3;

export class ParticleTracker {
  private readonly boundary: SiteBoundary;
  private readonly pumpedCells: ReadonlySet<number>;

  private readonly x = new AxisMotion();
  private readonly y = new AxisMotion();
  private readonly arrival: Arrival = { outcome: 'stalled', years: 0, x: 0, y: 0 };

  /** The tracker follows whatever the solver last solved. */
  constructor(
    readonly model: TransportModel,
    readonly solver: FlowSolver,
  ) {
    const pumping = model.wells.filter((well) => well.rate < 0);
    this.boundary = new SiteBoundary(model.site, solver.grid);
    this.pumpedCells = new Set(pumping.map((well) => framedCellAt(solver.grid, well)));
  }

  /** The object returned is overwritten by the next call. */
  track(release: Point, lane: number, listener?: PathlineListener): Readonly<Arrival> {
    const { x, y } = this;
    const { grid } = this.solver;
    const { nx, ny } = grid;
    x.position = clamp(release.x, grid.xEdges[nx]);
    y.position = clamp(release.y, grid.yEdges[ny]);
    let i = findCell(grid.xEdges, x.position);
    let j = findCell(grid.yEdges, y.position);
    let seconds = 0;
    listener?.visit(release.x, release.y, 0);

    // Head falls across every face that a particle crosses, so no cell is entered twice.
    for (let visited = 0; visited < nx * ny; visited++) {
      this.enterCell(i, j, lane);
      const isPumped = this.pumpedCells.has(framedIndex(grid, i, j));
      if (isPumped && !x.hasOutflow && !y.hasOutflow) return this.finish('captured', seconds);

      const exitTime = Math.min(x.exitTime, y.exitTime);
      const stay = exitTime < Infinity ? exitTime : Math.max(x.settlingTime(), y.settlingTime());
      const crossingTime = this.boundary.crossingTime(j * nx + i, x, y, stay);
      if (isPumped && exitTime === Infinity && crossingTime === Infinity) {
        return this.finish('captured', seconds);
      }
      const elapsed = Math.min(stay, crossingTime);
      listener?.cross?.(i, j, x, y, elapsed);
      this.advance(elapsed, seconds, listener);
      if (crossingTime < Infinity) return this.finish('exited', seconds + elapsed);
      if (exitTime === Infinity) break;

      seconds += elapsed;
      if (x.exitTime <= y.exitTime) i += Math.sign(x.velocity);
      else j += Math.sign(y.velocity);
      // The site lies within the domain, so whatever leaves the one has left the other.
      if (i < 0 || i >= nx || j < 0 || j >= ny) return this.finish('exited', seconds);
    }
    return this.finish('stalled', seconds);
  }

  /** A cell has the pore volume per area of its centre throughout, as in MODFLOW. */
  poreVolumeIn(i: number, j: number): number {
    const { xEdges, yEdges } = this.solver.grid;
    return this.model.poreVolumePerArea(cellCentre(xEdges, i), cellCentre(yEdges, j));
  }

  private enterCell(i: number, j: number, lane: number): void {
    const { flows, grid } = this.solver;
    const { xEdges, yEdges } = grid;
    const east = LANES * framedIndex(grid, i, j) + lane;
    const north = east + LANES * framedCount(grid);
    const south = north - LANES * (grid.nx + 2);
    const poreVolume = this.poreVolumeIn(i, j);
    const xArea = poreVolume * cellSize(yEdges, j);
    const yArea = poreVolume * cellSize(xEdges, i);
    this.x.enter(xEdges[i], xEdges[i + 1], flows[east - LANES] / xArea, flows[east] / xArea);
    this.y.enter(yEdges[j], yEdges[j + 1], flows[south] / yArea, flows[north] / yArea);
  }

  private advance(elapsed: number, seconds: number, listener: PathlineListener | undefined): void {
    const { x, y } = this;

    for (let point = 1; listener && elapsed > 0 && point <= POINTS_PER_CELL; point++) {
      const time = elapsed * (point / POINTS_PER_CELL);
      const years = (seconds + time) / SECONDS_PER_YEAR;
      listener.visit(x.positionAt(time), y.positionAt(time), years);
    }
    x.position = x.positionAt(elapsed);
    y.position = y.positionAt(elapsed);
  }

  private finish(outcome: Outcome, seconds: number): Arrival {
    const { arrival } = this;
    arrival.outcome = outcome;
    arrival.years = outcome === 'stalled' ? this.model.horizonYears : seconds / SECONDS_PER_YEAR;
    arrival.x = this.x.position;
    arrival.y = this.y.position;
    return arrival;
  }
}

/** A grid's solver, and the tracker that reads its flows. */
export interface Flow {
  readonly solver: FlowSolver;
  readonly tracker: ParticleTracker;
}

export function createFlow(model: TransportModel, grid: Grid): Flow {
  const solver = new FlowSolver(model, grid);
  return { solver, tracker: new ParticleTracker(model, solver) };
}

function clamp(value: number, most: number): number {
  return Math.min(most, Math.max(0, value));
}
