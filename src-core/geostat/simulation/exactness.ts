import { caution, type Warning } from '../../base/warnings';
import type { Extension } from '../covariance/extension';

/** The share of the sill by which a covariance may be off in a field that is called exact. */
export const EXACT_MISFIT = 1e-6;
/** The share of the sill that clipping may add to an exact field: the quadrature is good to this. */
export const EXACT_CLIPPING = 1e-8;

/** How faithfully the fields on one lattice follow the model. Variances are of log10 T. */
export interface Exactness {
  /** There is none, and no torus, where the covariance matrix is factorised whole or term by term. */
  readonly extension: Extension['kind'] | 'none';
  readonly torus: readonly [width: number, height: number];
  /** Whether the fields are exact, to rounding. */
  readonly isExact: boolean;
  /** The variance added by setting negative eigenvalues to zero. */
  readonly clippedVariance: number;
  /** Wood and Chan's 95% bound on the largest error of an unconditional field, in log10 T. */
  readonly errorBound: number;
  /** The largest error in the covariance of a near borehole's simulated value with another's, or a cell's. */
  readonly boreholeMisfit: number;
  /** The boreholes whose values are kriged from the cells around them. */
  readonly windowedBoreholes: number;
  readonly distantBoreholes: number;
  /** The largest error that distant boreholes were measured to cause in a cell's variance. */
  readonly distantVarianceError: number;
  /** Where a field is a sum of so many random waves, its mean and covariance are exact, and its law nearly Gaussian. */
  readonly waves?: number;
  /** Where the covariance is separated into Gaussian terms, their number. */
  readonly gaussianTerms?: number;
}

/** The record of fields that need no torus, and approximate no covariance. */
export const EXACT: Exactness = {
  extension: 'none',
  torus: [0, 0],
  isExact: true,
  clippedVariance: 0,
  errorBound: 0,
  boreholeMisfit: 0,
  windowedBoreholes: 0,
  distantBoreholes: 0,
  distantVarianceError: 0,
};

/** An error in the conditional variance below this share of the sill is recorded, but no cause to warn. */
const NOTABLE_SHARE = 1e-3;

/** What the user should know about the least exact of these lattices. */
export function* exactnessWarnings(
  lattices: readonly Exactness[],
  sill: number,
): Generator<Warning> {
  const worst = (
    key: Exclude<keyof Exactness, 'extension' | 'torus' | 'isExact' | 'waves' | 'gaussianTerms'>,
  ): number => Math.max(...lattices.map((lattice) => lattice[key]));
  const inexact = lattices.filter((lattice) => !lattice.isExact);
  const covarianceError = worst('boreholeMisfit');
  if (inexact.some((lattice) => lattice.clippedVariance > EXACT_CLIPPING * sill))
    yield caution({
      code: 'clipped-eigenvalues',
      errorBound: worst('errorBound'),
      covarianceError,
    });
  else if (inexact.length > 0)
    yield caution({ code: 'inexact-covariances', covarianceError, sill });
  const varianceError = worst('distantVarianceError');
  if (varianceError > NOTABLE_SHARE * sill)
    yield caution({ code: 'distant-boreholes', count: worst('distantBoreholes'), varianceError });
}
