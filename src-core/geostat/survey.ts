// The measurements of log10 T that a project's boreholes give.
import type { Point } from '../geometry/polygon';
import type { Borehole, Project } from '../project/schema';
import type { Covariance } from './covariance';

export interface Measurement extends Point {
  readonly name: string;
  /** Its place in the project's list. */
  readonly borehole: number;
  readonly value: number;
  readonly errorVariance: number;
}

export function isMeasured({ log10T, excluded }: Borehole): boolean {
  return log10T !== undefined && !excluded;
}

/** An error-free value entered twice at one place is one measurement, unless there is a nugget. */
export function measurementsOf({
  boreholes = [],
  field,
}: Pick<Project, 'boreholes' | 'field'>): Measurement[] {
  const errorFree = new Set<string>();
  return boreholes.flatMap(({ name, x, y, log10T, log10TError = 0, excluded }, borehole) => {
    if (log10T === undefined || excluded) return [];
    if (log10TError === 0 && !field?.covariance.nugget) {
      if (errorFree.has(`${x} ${y} ${log10T}`)) return [];
      errorFree.add(`${x} ${y} ${log10T}`);
    }
    return [{ name, borehole, x, y, value: log10T, errorVariance: log10TError ** 2 }];
  });
}

/** The nugget and the measurement error are both noise, which a measurement shares only with itself. */
export function noiseOf(covariance: Covariance, measurement: Measurement): number {
  return covariance.nugget + measurement.errorVariance;
}

export function covarianceBetween(covariance: Covariance, a: Measurement, b: Measurement): number {
  return covariance.at(a.x - b.x, a.y - b.y) + (a === b ? noiseOf(covariance, a) : 0);
}
