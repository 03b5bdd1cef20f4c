// A pumping test measures the average of log10 T over a disc. It is indirect linear data, A z, for the
// values z at points of the disc (Dietrich and Newsam 1996, section 5), so fields honour it exactly.
import { checkLimit } from '../../base/limits';
import type { Point } from '../../grid/geometry';
import { QUAD } from '../../numerics/kernels';
import type { Covariance } from './covariance';

/** A point, or with a radius (m) a disc. */
export type Footprint = Point & { readonly radius?: number };

export interface Measurement extends Footprint {
  readonly name: string;
  /** The borehole's place in the project's list. */
  readonly borehole: number;
  readonly value: number;
  readonly errorVariance: number;
}

/** Each point stands for an equal area, and each ring lies at its annulus's root mean square radius. */
const RINGS = [
  { count: 1, radius: 0, turn: 0 },
  { count: 6, radius: Math.sqrt(4 / 19), turn: 0 },
  { count: 12, radius: Math.sqrt(13 / 19), turn: 0.5 },
];
const DISC = RINGS.flatMap(({ count, radius, turn }) =>
  Array.from({ length: count }, (_, k) => {
    const angle = (2 * Math.PI * (k + turn)) / count;
    return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
  }),
);

export function isTest({ radius }: Footprint): boolean {
  return Boolean(radius);
}

export function checkTestCount(measurements: readonly Footprint[]): void {
  checkLimit('pumpingTests', measurements.filter(isTest).length);
}

export function footprintPoints({ x, y, radius }: Footprint): Point[] {
  if (!radius) return [{ x, y }];
  return DISC.map((offset) => ({ x: x + radius * offset.x, y: y + radius * offset.y }));
}

export function averageOver(footprint: Footprint, valueAt: (point: Point) => number): number {
  if (!footprint.radius) return valueAt(footprint);
  return footprintPoints(footprint).reduce((sum, point) => sum + valueAt(point), 0) / DISC.length;
}

/** The covariance between the averages over two footprints, without any noise. */
export function averageCovariance(covariance: Covariance, a: Footprint, b: Footprint): number {
  if (!a.radius && !b.radius) return covariance.at(a.x - b.x, a.y - b.y);
  const others = footprintPoints(b);
  return averageOver(a, ({ x, y }) => {
    let sum = 0;
    for (const other of others) sum += covariance.at(x - other.x, y - other.y);
    return sum / others.length;
  });
}

/** The points of a list of measurements, and A, which averages values there. Values are wide quads. */
export class SampledPoints {
  /** A test's points have independent noise, whose average is the test's own. */
  readonly points: readonly Measurement[];
  private readonly counts: readonly number[];

  constructor(measurements: readonly Measurement[], nugget: number) {
    const lists = measurements.map((measurement): Measurement[] => {
      if (!isTest(measurement)) return [measurement];
      const errorVariance = DISC.length * (measurement.errorVariance + nugget) - nugget;
      const shared = { ...measurement, radius: 0, errorVariance };
      return footprintPoints(measurement).map((point) => ({ ...shared, ...point }));
    });
    this.points = lists.flat();
    this.counts = lists.map((list) => list.length);
  }

  /** A z. Without tests it is z itself, and not a copy. */
  average(atPoints: Float64Array): Float64Array {
    if (this.points.length === this.counts.length) return atPoints;
    const averages = new Float64Array(QUAD * this.counts.length);
    this.forEachEntry(
      (point, measurement, share) => (averages[measurement] += share * atPoints[point]),
    );
    return averages;
  }

  /** A^T w, likewise. */
  spread(weights: Float64Array): Float64Array {
    if (this.points.length === this.counts.length) return weights;
    const spread = new Float64Array(QUAD * this.points.length);
    this.forEachEntry(
      (point, measurement, share) => (spread[point] = share * weights[measurement]),
    );
    return spread;
  }

  private forEachEntry(visit: (point: number, measurement: number, share: number) => void): void {
    let at = 0;
    this.counts.forEach((count, measurement) => {
      for (const end = at + QUAD * count; at < end; at++)
        visit(at, QUAD * measurement + (at % QUAD), 1 / count);
    });
  }
}

/** The nugget and the measurement error are both noise, which a measurement shares only with itself. */
export function noiseOf(covariance: Covariance, measurement: Measurement): number {
  return covariance.nugget + measurement.errorVariance;
}

export function covarianceBetween(covariance: Covariance, a: Measurement, b: Measurement): number {
  return averageCovariance(covariance, a, b) + (a === b ? noiseOf(covariance, a) : 0);
}
