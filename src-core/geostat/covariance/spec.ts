// The statistical model of log10 T, as plain data.

export const COVARIANCE_MODELS = [
  'exponential',
  'gaussian',
  'spherical',
  'matern',
  'stable',
  'separable',
] as const;

export interface CovarianceSpec {
  model: (typeof COVARIANCE_MODELS)[number];
  /** The partial sill. */
  variance: number;
  /** The correlation length (m) along `azimuth`, which is in degrees clockwise from north. */
  length: number;
  minorLength?: number;
  azimuth?: number;
  smoothness?: number;
  nugget?: number;
}

export interface FieldSpec {
  /** A known mean, or the kind of trend to estimate. */
  mean: number | 'constant' | 'linear';
  covariance: CovarianceSpec;
}
