// Kept apart from the schema, so that workers need not load its library.

export const SIDES = ['west', 'east', 'south', 'north'] as const;
export type Side = (typeof SIDES)[number];

export const SIDE_NAMES: Record<Side, string> = {
  west: 'West',
  east: 'East',
  south: 'South',
  north: 'North',
};

export const SURFACE_NAMES = ['head', 'top', 'base', 'thickness'] as const;
export type SurfaceName = (typeof SURFACE_NAMES)[number];

export const COVARIANCE_MODELS = [
  'exponential',
  'gaussian',
  'spherical',
  'matern',
  'stable',
  'separable',
] as const;

/** What a run makes of measured heads. */
export const HEAD_USES = ['linear', 'nonlinear', 'ignore'] as const;
export type HeadUse = (typeof HEAD_USES)[number];

/** Far beyond any rock either way, so a value outside has the wrong unit or is a missing-value code. */
export const POSSIBLE_LOG10_T = { least: -30, most: 10 };

export const RUN_DEFAULTS = {
  tolerance: 0.01,
  seed: 1,
  antithetic: true,
  uncertainParameters: false,
  heads: 'linear' as HeadUse,
  arrivalYears: [10_000],
  horizonYears: 1e9,
};
