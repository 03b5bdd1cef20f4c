import type { Edge } from '../grid/geometry';
import { findCell, type Grid } from '../grid/grid';
import type { AxisMotion } from './cell-motion';

/** Distances below this share of the domain are rounding. */
export const POSITION_ROUNDING = 1e-10;
/** A crossing's time is found to this share of itself, just short of float64's limit. */
const TIME_TOLERANCE = 1e-14;
const MOST_NEWTON_STEPS = 12;

/** An edge in local coordinates, from (x, y), with the unit normal on its right. */
export interface DirectedEdge {
  readonly x: number;
  readonly y: number;
  readonly normalX: number;
  readonly normalY: number;
  readonly length: number;
  /** Its place in the list that was given. */
  readonly index: number;
}

/** Finds where a pathline inside one cell first crosses one of some edges, from its left to its right. */
export class EdgeCrossings {
  /** The edge of the last crossing that `crossingTime` found. */
  crossed: DirectedEdge | undefined;
  /** The edges that may touch each cell. */
  private readonly edgesNear = new Map<number, DirectedEdge[]>();
  readonly slack: number;

  constructor(edges: readonly Edge[], grid: Grid) {
    const { xEdges, yEdges, nx, ny } = grid;
    this.slack = POSITION_ROUNDING * Math.max(xEdges[nx], yEdges[ny]);
    for (const [index, { from, to }] of edges.entries()) {
      const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
      const length = Math.hypot(dx, dy);
      const [x, y] = from;
      this.register(
        { x, y, normalX: dy / length, normalY: -dx / length, length, index },
        dx,
        dy,
        grid,
      );
    }
  }

  near(cell: number): readonly DirectedEdge[] {
    return this.edgesNear.get(cell) ?? [];
  }

  /** The first time, up to `duration`, at which the motion crosses; else infinity. */
  crossingTime(cell: number, x: AxisMotion, y: AxisMotion, duration: number): number {
    const edges = this.edgesNear.get(cell);
    if (!edges) return Infinity;
    let earliest = Infinity;
    for (const edge of edges) {
      // The distance beyond an edge is a sum of two exponentials, so it turns at most once.
      const rateX = edge.normalX * x.velocity;
      const rateY = edge.normalY * y.velocity;
      const turning = Math.log(-rateY / rateX) / (x.gradient - y.gradient);
      const middle = turning > 0 && turning < duration ? turning : duration;
      const early = this.crossingBetween(edge, x, y, 0, middle);
      const time =
        early === Infinity && middle < duration
          ? this.crossingBetween(edge, x, y, middle, duration)
          : early;
      if (time >= earliest) continue;
      earliest = time;
      this.crossed = edge;
    }
    return earliest;
  }

  /** The share of a straight step from (x, y) at which it first crosses; else infinity. */
  crossingShare(cell: number, x: number, y: number, dx: number, dy: number): number {
    const edges = this.edgesNear.get(cell);
    if (!edges) return Infinity;
    let earliest = Infinity;
    for (const edge of edges) {
      const before = edge.normalX * (x - edge.x) + edge.normalY * (y - edge.y);
      const advance = edge.normalX * dx + edge.normalY * dy;
      if (before > this.slack || advance <= 0 || before + advance < -this.slack) continue;
      const share = Math.min(1, Math.max(0, -before / advance));
      if (this.isAlong(edge, x + share * dx, y + share * dy)) earliest = Math.min(earliest, share);
    }
    return earliest;
  }

  private isAlong(edge: DirectedEdge, x: number, y: number): boolean {
    const along = edge.normalX * (y - edge.y) - edge.normalY * (x - edge.x);
    return along >= -this.slack && along <= edge.length + this.slack;
  }

  /** The crossing of one edge, during a time in which the distance beyond it is monotone. */
  private crossingBetween(
    edge: DirectedEdge,
    x: AxisMotion,
    y: AxisMotion,
    start: number,
    end: number,
  ): number {
    const before = distanceBeyond(edge, x, y, start);
    const after = distanceBeyond(edge, x, y, end);
    if (before > this.slack || after < 0 || after <= before) return Infinity;

    const time = before >= 0 ? start : timeOfCrossing(edge, x, y, start, end);
    return this.isAlong(edge, x.positionAt(time), y.positionAt(time)) ? time : Infinity;
  }

  private register(edge: DirectedEdge, dx: number, dy: number, { xEdges, yEdges, nx }: Grid): void {
    const span = (edges: Float64Array, start: number, change: number): number[] => [
      findCell(edges, Math.min(start, start + change) - this.slack),
      findCell(edges, Math.max(start, start + change) + this.slack),
    ];
    const [west, east] = span(xEdges, edge.x, dx);
    const [south, north] = span(yEdges, edge.y, dy);
    for (let j = south; j <= north; j++) {
      for (let i = west; i <= east; i++) {
        const [left, right] = [xEdges[i] - edge.x, xEdges[i + 1] - edge.x];
        const [bottom, top] = [yEdges[j] - edge.y, yEdges[j + 1] - edge.y];
        const offset = edge.normalX * (left + right) + edge.normalY * (bottom + top);
        const breadth =
          Math.abs(edge.normalX) * (right - left) + Math.abs(edge.normalY) * (top - bottom);
        if (Math.abs(offset) > breadth + 2 * this.slack) continue;
        const cell = j * nx + i;
        this.edgesNear.set(cell, [...(this.edgesNear.get(cell) ?? []), edge]);
      }
    }
  }
}

/** Newton's method, which bisects wherever its step would leave the bracket. It returns a time just past the edge. */
function timeOfCrossing(
  edge: DirectedEdge,
  x: AxisMotion,
  y: AxisMotion,
  early: number,
  late: number,
): number {
  for (let time = (early + late) / 2, steps = 0; late - early > TIME_TOLERANCE * late; steps++) {
    const beyond = distanceBeyond(edge, x, y, time);
    if (beyond === 0) return time;
    if (beyond < 0) early = time;
    else late = time;
    const speed = edge.normalX * x.velocityAt(time) + edge.normalY * y.velocityAt(time);
    // Each step goes a little too far, so that the bracket closes from both sides.
    const next = time - beyond / speed - Math.sign(beyond) * (TIME_TOLERANCE / 4) * time;
    time = steps < MOST_NEWTON_STEPS && next > early && next < late ? next : (early + late) / 2;
  }
  return late;
}

function distanceBeyond(edge: DirectedEdge, x: AxisMotion, y: AxisMotion, time: number): number {
  return (
    edge.normalX * (x.positionAt(time) - edge.x) + edge.normalY * (y.positionAt(time) - edge.y)
  );
}
