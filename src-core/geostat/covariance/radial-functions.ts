// Every radial function in one place: the correlations of the geostatistics, and the kernels of surfaces.
// Kernels are functions of the squared distance, so that one derivative gives a gradient (Schaback 2011).
// Each has the sign that makes it positive definite, at least on coefficients that cancel a plane.
import { maternCorrelation } from './matern';
import type { CovarianceSpec } from './spec';

/** Correlation against r = distance / length, with gstat's conventions. */
export function radialProfile({
  model,
  smoothness = 1,
}: Pick<CovarianceSpec, 'model' | 'smoothness'>): (r: number) => number {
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

export type OfSquare = (squared: number) => number;

export interface RadialKernel {
  readonly value: OfSquare;
  /** The gradient is this times the offset from the centre. */
  readonly slope: OfSquare;
}

/** r^2 ln r, where r^2 is first raised by the square of `shift` (Yoon 2001). */
export function thinPlate(shift: number = 0): RadialKernel {
  const raised = shift * shift;
  return {
    value: (s) => (s + raised > 0 ? 0.5 * (s + raised) * Math.log(s + raised) : 0),
    slope: (s) => (s + raised > 0 ? Math.log(s + raised) + 1 : 0),
  };
}

/** Hardy's. */
export function multiquadric(shift: number): RadialKernel {
  const raised = shift * shift;
  return { value: (s) => -Math.sqrt(s + raised), slope: (s) => -1 / Math.sqrt(s + raised) };
}

export function inverseMultiquadric(shift: number): OfSquare {
  return (s) => 1 / Math.sqrt(s + shift * shift);
}

/** The sphere's logarithmic spline with b = 1/2, of the chord over `length` (Cavoretto and De Rossi 2010). */
export function logarithmicSpline(length: number): OfSquare {
  return (s) => 2 * Math.log1p(1 / (Math.sqrt(0.25 + (0.5 * s) / length ** 2) + 0.5));
}

/**
 * Wendland's function with 2k continuous derivatives, for up to three dimensions. It starts from
 * (1 - r)^(k + 2), and k times takes the integral of t f(t) from r to 1. So each stage is minus the
 * slope of the next.
 */
export function wendland(k: number, support: number): RadialKernel {
  let powers = [1];
  for (let n = 0; n < k + 2; n++) powers = [...powers, 0].map((c, p) => c - (powers[p - 1] ?? 0));
  let before = powers;
  for (let stage = 0; stage < k; stage++) {
    const terms = powers.map((c, p) => c / (p + 2));
    [before, powers] = [powers, [terms.reduce((a, b) => a + b), 0, ...terms.map((c) => -c)]];
  }
  const scaled =
    (polynomial: readonly number[], factor: number): OfSquare =>
    (s) => {
      const r = Math.sqrt(s) / support;
      return r < 1 ? factor * polynomial.reduceRight((sum, c) => sum * r + c, 0) : 0;
    };
  return {
    value: scaled(powers, 1 / powers[0]),
    slope: scaled(before, -1 / powers[0] / support ** 2),
  };
}
