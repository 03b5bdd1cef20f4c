import { bisect } from '../numerics/bisect';
import type { CovarianceSpec } from '../project/schema';
import { maternCorrelation } from './matern';

/** A function of a lag in metres. */
export interface Kernel {
  at(dx: number, dy: number): number;
}

/** Correlations below this are taken as none. */
const NEGLIGIBLE_CORRELATION = 1e-10;

/** Correlation against r = distance / length, with gstat's conventions. */
function radialProfile({ model, smoothness = 1 }: CovarianceSpec): (r: number) => number {
  switch (model) {
    case 'exponential':
    case 'separable': // Along either of its axes, where it decays most slowly.
      return (r) => Math.exp(-r);
    case 'gaussian':
      return (r) => Math.exp(-r * r);
    case 'spherical':
      return (r) => (r < 1 ? 1 - 1.5 * r + 0.5 * r * r * r : 0);
    case 'matern':
      return maternCorrelation(smoothness);
    case 'stable':
      return (r) => Math.exp(-(r ** smoothness));
  }
}

/**
 * A stationary covariance of log10 T, without its nugget. A lag (dx, dy) in metres has a "scaled"
 * length r: its components along the major and minor axes are divided by their lengths.
 */
export class Covariance implements Kernel {
  /** The partial sill. */
  readonly variance: number;
  readonly nugget: number;
  /** Whether the correlation depends on r alone. */
  readonly isRadial: boolean;
  readonly profile: (r: number) => number;
  /** The r beyond which the correlation is negligible. */
  readonly range: number;
  /** Half the width and half the height (m) of the ellipse r = 1. */
  readonly extent: { readonly x: number; readonly y: number };
  private readonly model: CovarianceSpec['model'];
  private readonly majorX: number;
  private readonly majorY: number;
  private readonly minorX: number;
  private readonly minorY: number;

  constructor(spec: CovarianceSpec) {
    const { length, minorLength = length, azimuth = 0 } = spec;
    const east = Math.sin((azimuth * Math.PI) / 180);
    const north = Math.cos((azimuth * Math.PI) / 180);
    this.majorX = east / length;
    this.majorY = north / length;
    this.minorX = north / minorLength;
    this.minorY = -east / minorLength;
    this.extent = {
      x: Math.hypot(length * east, minorLength * north),
      y: Math.hypot(length * north, minorLength * east),
    };
    this.model = spec.model;
    this.variance = spec.variance;
    this.nugget = spec.nugget ?? 0;
    this.isRadial = spec.model !== 'separable';
    this.profile = radialProfile(spec);
    const hasDecayed = (logR: number): boolean =>
      this.profile(Math.exp(logR)) <= NEGLIGIBLE_CORRELATION;
    this.range = Math.exp(bisect(hasDecayed, -5, 40));
  }

  at(dx: number, dy: number): number {
    if (this.isRadial) return this.variance * this.profile(this.scaledLength(dx, dy));
    return this.variance * Math.exp(-Math.abs(this.major(dx, dy)) - Math.abs(this.minor(dx, dy)));
  }

  scaledLength(dx: number, dy: number): number {
    const major = this.major(dx, dy);
    const minor = this.minor(dx, dy);
    return Math.sqrt(major * major + minor * minor);
  }

  /** The scaled length of the longer diagonal of a rectangle. */
  scaledDiagonal(width: number, height: number): number {
    return Math.max(this.scaledLength(width, height), this.scaledLength(width, -height));
  }

  /** The scaled distance from a lag to the nearest line along which the model is not smooth. */
  distanceToCrease(dx: number, dy: number): number {
    if (this.model === 'spherical') return Math.abs(this.scaledLength(dx, dy) - 1);
    if (this.isRadial) return Infinity;
    return Math.min(Math.abs(this.major(dx, dy)), Math.abs(this.minor(dx, dy)));
  }

  private major(dx: number, dy: number): number {
    return dx * this.majorX + dy * this.majorY;
  }

  private minor(dx: number, dy: number): number {
    return dx * this.minorX + dy * this.minorY;
  }
}
