// Kriged values and maps, with an account of how they were computed.
import { caution, type KrigingAccuracy, type Warning } from '../../base/warnings';
import type { GridShape } from '../../grid/grid';
import { mapLattice } from '../../grid/lattice';
import type { Raster } from '../../grid/raster';
import type { FieldSpec } from '../covariance/spec';
import { Survey } from '../kriging/survey';
import { IterativeSystem } from './iterative-system';
import { Kriger, type KrigeOptions } from './kriger';
import { latticeTargets, type Targets } from './targets';

/** An error below this share of the sill, or of its root, is recorded but is no cause to warn. */
const NOTABLE_SHARE = 1e-3;

export interface KrigingMethod extends KrigingAccuracy {
  /** `Bayesian` is for a mean that has a value and an error. */
  readonly kind: 'simple' | 'ordinary' | 'universal' | 'Bayesian';
  readonly boreholes: number;

  readonly preconditioner?: IterativeSystem['preconditioner'];
  readonly iterations?: number;
}

export interface KrigedValues {
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  readonly method: KrigingMethod;
  readonly warnings: readonly Warning[];
}

export interface KrigedMaps extends Pick<KrigedValues, 'method' | 'warnings'> {
  readonly estimate: Raster;
  readonly deviation: Raster;
}

/** Rock with no variance about a known mean has nothing to learn from its boreholes. */
export function krigerOf(survey: Survey, options: KrigeOptions = {}): Kriger {
  const { domain, field } = survey;
  const isCertain =
    typeof field.mean === 'number' && field.covariance.variance === 0 && !options.meanError;
  return new Kriger(isCertain ? new Survey(domain, field, []) : survey, options);
}

function kindOf({ mean }: FieldSpec, { meanError }: KrigeOptions): KrigingMethod['kind'] {
  if (typeof mean === 'number') return meanError ? 'Bayesian' : 'simple';
  return mean === 'linear' ? 'universal' : 'ordinary';
}

export function krigeAt(
  survey: Survey,
  targets: Targets,
  options: KrigeOptions = {},
): KrigedValues {
  const { field } = survey;
  const kriger = krigerOf(survey, options);
  const { mean, variance: findVariance } = kriger.at(targets);
  const variance = findVariance();
  const { system } = kriger;
  const method: KrigingMethod = {
    kind: kindOf(field, options),
    boreholes: kriger.measurements.length,
    ...(system instanceof IterativeSystem
      ? {
          solver: 'iterative',
          preconditioner: system.preconditioner,
          iterations: system.iterations,
        }
      : { solver: 'dense' }),
    sums: mean.sums,
    neighbourhood: variance.neighbourhood,
    meanError: mean.error,
    varianceError: variance.error,
  };
  const sill = field.covariance.variance + (field.covariance.nugget ?? 0);
  const isNotable = !(
    mean.error <= NOTABLE_SHARE * Math.sqrt(sill) && variance.error <= NOTABLE_SHARE * sill
  );
  return {
    mean: mean.values,
    variance: variance.values,
    method,
    warnings: isNotable ? [caution({ code: 'approximate-kriging', accuracy: method })] : [],
  };
}

export function krigeMaps(
  survey: Survey,
  shape?: GridShape,
  options: KrigeOptions = {},
): KrigedMaps {
  const lattice = mapLattice(survey.domain, shape);
  const { mean, variance, method, warnings } = krigeAt(survey, latticeTargets(lattice), options);
  const grid = { nx: lattice.nx, ny: lattice.ny, box: survey.domain };
  return {
    estimate: { ...grid, values: mean },
    deviation: { ...grid, values: variance.map(Math.sqrt) },
    method,
    warnings,
  };
}
