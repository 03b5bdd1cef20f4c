// Kriging of a project's own boreholes.
import type { Box } from '../../grid/geometry';
import { squareCells, type GridShape } from '../../grid/grid';
import { createLattice, type Lattice } from '../../grid/lattice';
import type { Raster } from '../../grid/raster';
import type { Project } from '../../project/schema';
import { measurementsOf } from '../../project/survey';
import { fieldOf } from '../kriging/field-model';
import { IterativeSystem } from './iterative-system';
import { Kriger, type KrigeOptions } from './kriger';
import { latticeTargets, type Targets } from './targets';

const MAP_CELLS = 120 ** 2;
/** An error below this share of the sill, or of its root, is recorded but is no cause to warn. */
const NOTABLE_SHARE = 1e-3;

export interface KrigingMethod {
  /** `Bayesian` is for a mean that has a value and an error. */
  readonly kind: 'simple' | 'ordinary' | 'universal' | 'Bayesian';
  readonly boreholes: number;
  readonly solver: 'dense' | 'iterative';
  readonly preconditioner?: IterativeSystem['preconditioner'];
  readonly iterations?: number;
  readonly sums: 'direct' | 'fft';
  /** How many boreholes each variance comes from. */
  readonly neighbourhood: number | 'all';
  /** The largest errors found where the results were checked. Each is 0 if nothing was approximated. */
  readonly meanError: number;
  readonly varianceError: number;
}

export interface KrigedValues {
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  readonly method: KrigingMethod;
  readonly warnings: readonly string[];
}

export interface KrigedMaps extends Pick<KrigedValues, 'method' | 'warnings'> {
  readonly estimate: Raster;
  readonly deviation: Raster;
}

export function mapLattice(
  domain: Box,
  shape: GridShape = squareCells(domain, MAP_CELLS),
): Lattice {
  return createLattice(domain, shape, 'centre');
}

export function krigerOf(project: Project, options: KrigeOptions = {}): Kriger {
  const field = fieldOf(project);
  const isCertain =
    typeof field.mean === 'number' && field.covariance.variance === 0 && !options.meanError;
  return new Kriger(field, isCertain ? [] : measurementsOf(project), options);
}

export function krigeAt(
  project: Project,
  targets: Targets,
  options: KrigeOptions = {},
): KrigedValues {
  const field = fieldOf(project);
  const kriger = krigerOf(project, options);
  const { mean, variance: findVariance } = kriger.at(targets);
  const variance = findVariance();
  const { system } = kriger;
  const method: KrigingMethod = {
    kind:
      typeof field.mean === 'number'
        ? options.meanError
          ? 'Bayesian'
          : 'simple'
        : field.mean === 'linear'
          ? 'universal'
          : 'ordinary',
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
    warnings: isNotable ? [describeAccuracy(method)] : [],
  };
}

export function krigeMaps(
  project: Project,
  shape?: GridShape,
  options: KrigeOptions = {},
): KrigedMaps {
  const lattice = mapLattice(project.domain, shape);
  const { mean, variance, method, warnings } = krigeAt(project, latticeTargets(lattice), options);
  const grid = { nx: lattice.nx, ny: lattice.ny, box: project.domain };
  return {
    estimate: { ...grid, values: mean },
    deviation: { ...grid, values: variance.map(Math.sqrt) },
    method,
    warnings,
  };
}

export function describeAccuracy({
  solver,
  sums,
  neighbourhood,
  meanError,
  varianceError,
}: KrigingMethod): string {
  const parts = [
    (solver === 'iterative' || sums === 'fft') &&
      `Estimates are by FFT, and were off by at most ${meanError.toPrecision(1)} where checked.`,
    neighbourhood !== 'all' &&
      `Variances are approximate: each comes from ${neighbourhood} boreholes around it, and was too large by at most ${varianceError.toPrecision(1)} where checked.`,
  ];
  return parts.filter(Boolean).join(' ') || 'Nothing is approximated.';
}
