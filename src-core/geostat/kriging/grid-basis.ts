// The kriging terms of the cells of any rectilinear grid, by adaptive quadrature. Every borehole shares
// a cell's points, so the error is that of averaging the kriged surface, however large its weights are.
import type { Point } from '../../grid/geometry';
import { cellCentre, cellSize, type Grid } from '../../grid/grid';
import type { Covariance } from '../covariance/covariance';
import { footprintPoints } from '../covariance/measurement';
import { PointKernel } from '../covariance/point-kernel';
import type { FieldModel } from './field-model';

/** Gauss's two points lie this share of an interval from its centre. */
const GAUSS_OFFSET = 0.5 / Math.sqrt(3);
/** A piece is smooth enough if it is no longer than this many correlation lengths, nor its distance from a borehole. */
const LONGEST_PIECE = 0.4;
/** A piece is left whole if its share of the cell, times the correlation's change over it, is below this. */
const NEGLIGIBLE = 3e-4;

/** Fills a zeroed row for each cell: its covariances with the measurements, then the trend's terms. */
export function fillGridBasis(
  { kriging, covariance }: FieldModel,
  grid: Grid,
  basis: Float64Array,
): void {
  const { nx, ny, origin, xEdges, yEdges } = grid;
  const { measurements, size, trend } = kriging;
  if (size === 0) return;
  const footprints = measurements.map(footprintPoints);
  const quadrature = new CellQuadrature(covariance, footprints.flat());
  for (let j = 0, row = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++, row += size) {
      const centre = { x: origin.x + cellCentre(xEdges, i), y: origin.y + cellCentre(yEdges, j) };
      const averages = quadrature.over(centre, cellSize(xEdges, i), cellSize(yEdges, j));
      for (let term = 0, point = 0; term < footprints.length; term++) {
        const { length } = footprints[term];
        for (const end = point + length; point < end; point++)
          basis[row + term] += averages[point] / length;
      }
      for (let term = 0; term < trend.terms; term++)
        basis[row + measurements.length + term] = trend.term(term, centre);
    }
  }
}

class CellQuadrature {
  private readonly kernel: PointKernel;
  private readonly sums: Float64Array;
  /** The points along the model's own axes, in its lengths, from the first of them. */
  private readonly scaled: Float64Array;

  constructor(
    private readonly covariance: Covariance,
    private readonly points: readonly Point[],
  ) {
    this.kernel = new PointKernel(covariance, points);
    this.sums = new Float64Array(points.length);
    this.scaled = Float64Array.from(points.flatMap((point) => this.scale(point)));
  }

  /** Each point's covariance with the average over a rectangle. The next call overwrites the result. */
  over(centre: Point, width: number, height: number): Float64Array {
    this.sums.fill(0);
    this.add(centre, width, height, 1);
    return this.sums;
  }

  private add(centre: Point, width: number, height: number, share: number): void {
    const { covariance, sums } = this;
    const across = covariance.scaledLength(width, 0);
    const up = covariance.scaledLength(0, height);
    const length = Math.max(across, up);
    const gap = Math.max(0, this.nearest(centre) - (across + up) / 2);
    const isSmooth = length <= Math.min(gap, LONGEST_PIECE * (1 + gap / 2));
    if (
      !isSmooth &&
      share * (covariance.profile(gap) - covariance.profile(gap + length)) >
        NEGLIGIBLE * Math.min(1, 1 / length)
    ) {
      const [dx, dy] = across >= up ? [width / 4, 0] : [0, height / 4];
      for (const side of [-1, 1]) {
        const part = { x: centre.x + side * dx, y: centre.y + side * dy };
        this.add(part, width - 2 * dx, height - 2 * dy, share / 2);
      }
      return;
    }
    if (gap > covariance.range) return;
    for (let corner = 0; corner < 4; corner++) {
      const x = centre.x + (corner & 1 ? 1 : -1) * GAUSS_OFFSET * width;
      const y = centre.y + (corner & 2 ? 1 : -1) * GAUSS_OFFSET * height;
      const values = this.kernel.from({ x, y }, sums.length);
      for (let k = 0; k < sums.length; k++) sums[k] += (share / 4) * values[k];
    }
  }

  private nearest(place: Point): number {
    const { scaled } = this;
    const [major, minor] = this.scale(place);
    let least = Infinity;
    for (let k = 0; k < scaled.length; k += 2)
      least = Math.min(least, (scaled[k] - major) ** 2 + (scaled[k + 1] - minor) ** 2);
    return Math.sqrt(least);
  }

  private scale({ x, y }: Point): [number, number] {
    const { axes } = this.covariance;
    const [dx, dy] = [x - this.points[0].x, y - this.points[0].y];
    return [dx * axes[0] + dy * axes[1], dx * axes[2] + dy * axes[3]];
  }
}
