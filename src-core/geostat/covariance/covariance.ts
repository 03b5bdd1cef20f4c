import { bisect } from '../../numerics/bisect';
import { radialProfile } from './radial-functions';
import type { CovarianceSpec } from './spec';
import { spectrumOf, type Spectrum } from './spectrum';

export interface Size {
  readonly x: number;
  readonly y: number;
}

/** A falling function of a lag's scaled length. */
export interface Profile {
  readonly at: (r: number) => number;
  /** The r where the profile is least smooth, apart from at 0. */
  readonly joint: number;
  /** The r where the profile may be taken to end. */
  readonly end: number;
}

/** A covariance, or one of its continuations to longer lags. */
export interface Kernel {
  readonly radial: Profile;
  /** Lags (m) beyond `region` fade smoothly to nothing, over `margin`. */
  readonly taper?: { readonly region: Size; readonly margin: Size };
}

/** Correlations below this are taken as none. */
const NEGLIGIBLE_CORRELATION = 1e-10;

/** The r at which a correlation has fallen to this value. */
export function decayLength(profile: (r: number) => number, correlation: number): number {
  return Math.exp(bisect((logR) => profile(Math.exp(logR)) <= correlation, -12, 40));
}

export function isVerySmooth({ model, smoothness = 1 }: CovarianceSpec): boolean {
  return model === 'gaussian' || ((model === 'matern' || model === 'stable') && smoothness >= 2);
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
  /** Whether a few close values all but fix their neighbours, so that kriging weights are large. */
  readonly isVerySmooth: boolean;
  /** Whether it is rough along some line of lags, as well as at zero. */
  readonly hasCrease: boolean;
  /** Its order as a Matérn model, if it is one. */
  readonly maternOrder: number | undefined;
  /** The correlation. */
  readonly profile: (r: number) => number;
  readonly spectrum: Spectrum;
  /** Half the width and half the height (m) of the ellipse r = 1. */
  readonly extent: Size;
  /** The rows of the matrix that takes a lag to its scaled major and minor components. */
  readonly axes: Float64Array;
  private tabulated: Profile | undefined;

  constructor(spec: CovarianceSpec) {
    const { length, minorLength = length, azimuth = 0 } = spec;
    const east = Math.sin((azimuth * Math.PI) / 180);
    const north = Math.cos((azimuth * Math.PI) / 180);
    this.axes = Float64Array.of(
      east / length,
      north / length,
      north / minorLength,
      -east / minorLength,
    );
    this.extent = {
      x: Math.hypot(length * east, minorLength * north),
      y: Math.hypot(length * north, minorLength * east),
    };
    this.variance = spec.variance;
    this.nugget = spec.nugget ?? 0;
    this.isRadial = spec.model !== 'separable';
    this.isVerySmooth = isVerySmooth(spec);
    this.hasCrease = spec.model === 'spherical' || spec.model === 'separable';
    this.maternOrder =
      spec.model === 'matern'
        ? (spec.smoothness ?? 1)
        : spec.model === 'exponential'
          ? 0.5
          : undefined;
    this.profile = radialProfile(spec);
    this.spectrum = spectrumOf(spec);
  }

  /** The r beyond which the correlation is negligible. */
  get range(): number {
    return this.radial.end / 2;
  }

  /** Worked out when first needed, since a fit tries thousands of models and never asks. */
  get radial(): Profile {
    return (this.tabulated ??= {
      at: (r) => this.variance * this.profile(r),
      joint: 1,
      end: 2 * decayLength(this.profile, NEGLIGIBLE_CORRELATION),
    });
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

  private major(dx: number, dy: number): number {
    return dx * this.axes[0] + dy * this.axes[1];
  }

  private minor(dx: number, dy: number): number {
    return dx * this.axes[2] + dy * this.axes[3];
  }
}
