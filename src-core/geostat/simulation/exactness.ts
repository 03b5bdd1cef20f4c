import type { Extension } from '../covariance/extension';

/** The share of the sill by which a covariance may be off in a field that is called exact. */
export const EXACT_MISFIT = 1e-6;
/** Likewise for the variance that clipping adds: the quadrature can be trusted to this. */
export const EXACT_CLIPPING = 1e-8;

/** How faithfully the fields on one lattice follow the model. Variances are of log10 T. */
export interface Exactness {
  /** A small grid has none, and no torus: its covariance matrix is factorised whole. */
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
  /** Those whose values are kriged from the cells around them. */
  readonly windowedBoreholes: number;
  readonly distantBoreholes: number;
  /** The largest error that distant boreholes were measured to cause in a cell's variance. */
  readonly distantVarianceError: number;
}

/** An error in the conditional variance below this share of the sill is recorded, but no cause to warn. */
const NOTABLE_SHARE = 1e-3;

/** What the user should know about the least exact of these lattices. */
export function exactnessWarnings(lattices: readonly Exactness[], sill: number): string[] {
  const worst = (key: Exclude<keyof Exactness, 'extension' | 'torus' | 'isExact'>): number =>
    Math.max(...lattices.map((lattice) => lattice[key]));
  const warnings: string[] = [];
  const inexact = lattices.filter((lattice) => !lattice.isExact);
  if (inexact.some((lattice) => lattice.clippedVariance > EXACT_CLIPPING * sill)) {
    warnings.push(
      'The fields are approximate: the covariance is too smooth or too long for an exact ' +
        'embedding of affordable size, so negative eigenvalues were set to zero. With 95% ' +
        `probability no cell of an unconditional field is off by more than ` +
        `${worst('errorBound').toPrecision(2)} in log10 T. Covariances between boreholes are off ` +
        `by at most ${worst('boreholeMisfit').toPrecision(2)}.`,
    );
  } else if (inexact.length > 0) {
    warnings.push(
      'The fields are approximate: covariances with boreholes are off by up to ' +
        `${worst('boreholeMisfit').toPrecision(2)}, where the sill is ${sill.toPrecision(3)}.`,
    );
  }
  if (worst('distantVarianceError') > NOTABLE_SHARE * sill) {
    warnings.push(
      `${worst('distantBoreholes')} boreholes lie far outside the domain. They condition the ` +
        'mean exactly, but the variance of log10 T only to within ' +
        `${worst('distantVarianceError').toPrecision(2)}. A wider domain would reduce this.`,
    );
  }
  return warnings;
}
