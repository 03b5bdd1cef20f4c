// One solved field, in the form that maps and the 3D scene draw.
import { contourLines, type Contour } from '../grid/contours';
import type { Point } from '../grid/geometry';
import type { Raster } from '../grid/raster';
import { laneOf } from '../numerics/kernels';
import type { Project } from '../project/schema';
import type { Flow } from '../run/sampling/batch';
import type { Outcome } from './tracker';

export const HEAD_CONTOURS = 14;

export interface ParticlePath {
  readonly release: number;
  readonly outcome: Outcome;
  readonly years: number;
  /** x, y and years since the release, for each point in turn. */
  readonly points: Float64Array;
}

export interface Snapshot {
  readonly log10T: Raster;
  readonly heads: Raster;
  readonly contours: readonly Contour[];
  readonly paths: readonly ParticlePath[];
}

export function tracePaths(
  { tracker }: Flow,
  releases: readonly Point[],
  lane: number,
): ParticlePath[] {
  return releases.map((point, release) => {
    const points: number[] = [];
    const { outcome, years } = tracker.track(point, lane, {
      visit: (x, y, time) => points.push(x, y, time),
    });
    return { release, outcome, years, points: Float64Array.from(points) };
  });
}

export function takeSnapshot({ domain, releases }: Project, flow: Flow, lane: number): Snapshot {
  const { solver } = flow;
  const { nx, ny } = solver.grid;
  const values = new Float64Array(nx * ny).map((_, cell) =>
    solver.head(cell % nx, Math.floor(cell / nx), lane),
  );
  const heads = { nx, ny, box: domain, values };
  return {
    log10T: { ...heads, values: laneOf(solver.log10T, lane) },
    heads,
    contours: contourLines(heads, HEAD_CONTOURS),
    paths: tracePaths(flow, releases, lane),
  };
}
