// Synthetic surveys, drawn from a known model.
import { Covariance } from '../src-core/geostat/covariance/covariance';
import type { CovarianceSpec } from '../src-core/geostat/covariance/spec';
import type { Box, Point } from '../src-core/grid/geometry';
import { rowsOf } from '../src-core/numerics/cholesky';
import { CorrelatedNormals } from '../src-core/numerics/correlated-normals';
import { createScratch, QUAD, quads } from '../src-core/numerics/kernels';
import { upperTail } from '../src-core/numerics/normal';
import { fillNormals, RANDOM_LAYOUT } from '../src-core/numerics/random';
import type { Borehole } from '../src-core/project/schema';

export function normals(count: number, seed: number, stream: number): Float32Array {
  const workspace = createScratch({ ...RANDOM_LAYOUT, values: quads(count / QUAD) });
  fillNormals(workspace, workspace.values, { seed, stream }, 0, 0);
  return workspace.values.slice(0, count);
}

export function randomPoints({ x, y }: Box, count: number, seed: number): Point[] {
  const scores = normals(2 * count, seed, 1);
  return Array.from({ length: count }, (_, k) => ({
    x: x[0] + (x[1] - x[0]) * upperTail(scores[2 * k]),
    y: y[0] + (y[1] - y[0]) * upperTail(scores[2 * k + 1]),
  }));
}

export function simulatedSurvey(
  points: readonly Point[],
  mean: number,
  spec: CovarianceSpec,
  seed: number,
): Borehole[] {
  const covariance = new Covariance(spec);
  const entry = (i: number, j: number): number =>
    covariance.at(points[i].x - points[j].x, points[i].y - points[j].y) +
    (i === j ? covariance.nugget : 0);
  const values = new Float64Array(QUAD * points.length);
  new CorrelatedNormals(points.length, rowsOf(entry), 0).addTo(
    values,
    0,
    { seed, stream: 2 },
    0,
    0,
  );
  return points.map(({ x, y }, k) => ({
    name: `S-${k + 1}`,
    x,
    y,
    log10T: mean + values[QUAD * k],
  }));
}
