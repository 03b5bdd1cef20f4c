// The derivative of a travel time with respect to the flow through every face, by running Pollock's
// method backwards. It includes the shift of the pathline, and not only the change of speed along it.
//
// A leg ends where n . x(t) is fixed. If the time still to go has the gradient g at the leg's end, a
// change dx of the position at the same t changes the whole time by m . dx, m = g - n (1 + g . v) / (n . v).
import { least } from 'd3-array';
import { distanceToEdge, edgesOf, type Point, type Polygon } from '../grid/geometry';
import { cellSize, framedCount, framedIndex } from '../grid/grid';
import { LANES } from '../numerics/kernels';
import type { AxisMotion } from './cell-motion';
import type { Arrival, ParticleTracker } from './tracker';

/** Below this |a t|, the closed form of dE/da would cancel, and its series is exact to 1e-10. */
const SERIES_BELOW = 1e-3;

/** Along one axis: the velocity at a leg's end, and the derivatives of its position there. */
interface AxisLeg {
  readonly velocity: number;
  readonly byStart: number;
  readonly byLowVelocity: number;
  readonly byHighVelocity: number;
}

interface Leg {
  readonly i: number;
  readonly j: number;
  readonly x: AxisLeg;
  readonly y: AxisLeg;
  /** The normal of the face that the leg ends on, unless the site's boundary comes first. */
  readonly normal: Point | undefined;
}

export interface PathlineAdjoint {
  readonly arrival: Arrival;
  /** d(seconds) / d(flow), laid out as the first lane of a solver's flows. Zero for a stalled particle. */
  readonly byFlow: Float64Array;
}

export function pathlineAdjoint(tracker: ParticleTracker, release: Point): PathlineAdjoint {
  const [{ grid }, { site }] = [tracker.solver, tracker.model];
  const { legs, arrival } = recordLegs(tracker, release);
  const north = LANES * framedCount(grid);
  const byFlow = new Float64Array(2 * north);
  let toGo = { x: 0, y: 0 };
  for (const { i, j, x, y, normal = siteNormal(site, arrival) } of legs.toReversed()) {
    const delay = 1 + toGo.x * x.velocity + toGo.y * y.velocity;
    const approach = normal.x * x.velocity + normal.y * y.velocity;
    const alongX = toGo.x - (normal.x * delay) / approach;
    const alongY = toGo.y - (normal.y * delay) / approach;
    const east = LANES * framedIndex(grid, i, j);
    const xArea = tracker.poreVolumeIn(i, j) * cellSize(grid.yEdges, j);
    const yArea = tracker.poreVolumeIn(i, j) * cellSize(grid.xEdges, i);
    byFlow[east - LANES] += (alongX * x.byLowVelocity) / xArea;
    byFlow[east] += (alongX * x.byHighVelocity) / xArea;
    byFlow[north + east - LANES * (grid.nx + 2)] += (alongY * y.byLowVelocity) / yArea;
    byFlow[north + east] += (alongY * y.byHighVelocity) / yArea;
    toGo = { x: alongX * x.byStart, y: alongY * y.byStart };
  }
  return { arrival, byFlow };
}

function recordLegs(tracker: ParticleTracker, release: Point): { legs: Leg[]; arrival: Arrival } {
  const { grid } = tracker.solver;
  const legs: Leg[] = [];
  const arrival = tracker.track(release, 0, {
    visit: () => {},
    cross(i, j, x, y, seconds) {
      const face = x.exitTime <= y.exitTime ? { x: 1, y: 0 } : { x: 0, y: 1 };
      legs.push({
        i,
        j,
        x: axisLeg(x, grid.xEdges, i, seconds),
        y: axisLeg(y, grid.yEdges, j, seconds),
        normal: seconds < Math.min(x.exitTime, y.exitTime) ? undefined : face,
      });
    },
  });
  return { legs: arrival.outcome === 'stalled' ? [] : legs, arrival: { ...arrival } };
}

/** The derivatives of x(t) = x0 + v0 E(t), where E = (exp(a t) - 1) / a, and v0 and a are linear in the faces' velocities. */
function axisLeg(motion: AxisMotion, edges: Float64Array, cell: number, time: number): AxisLeg {
  const { position, velocity, gradient } = motion;
  const z = gradient * time;
  const growth = Math.exp(z);
  const stretch = z === 0 ? time : (time * Math.expm1(z)) / z;
  const bend =
    Math.abs(z) < SERIES_BELOW
      ? time ** 2 * (1 / 2 + z / 3 + z ** 2 / 8)
      : (time * growth - stretch) / gradient;
  const byHighVelocity =
    ((position - edges[cell]) * stretch + velocity * bend) / cellSize(edges, cell);
  return {
    velocity: velocity * growth,
    byStart: growth,
    byLowVelocity: stretch - byHighVelocity,
    byHighVelocity,
  };
}

/** The normal of the site's edge nearest to a point. Its sign and length do not matter. */
function siteNormal(site: Polygon, point: Point): Point {
  const edges = edgesOf(site);
  const { from, to } = least(edges, (edge) => distanceToEdge(point, edge)) ?? edges[0];
  return { x: to[1] - from[1], y: from[0] - to[0] };
}
