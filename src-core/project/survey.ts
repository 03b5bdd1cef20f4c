// The measurements of log10 T that a project's boreholes give.
import type { Covariance } from '../geostat/covariance/covariance';
import type { Measurement } from '../geostat/covariance/measurement';
import { averageCovariance } from '../geostat/covariance/pumping-tests';
import type { Borehole, Project } from './schema';

export function isMeasured({ log10T, excluded }: Borehole): boolean {
  return log10T !== undefined && !excluded;
}

/** An error-free value entered twice at one place is one measurement, unless there is a nugget. */
export function measurementsOf({
  boreholes = [],
  field,
}: Pick<Project, 'boreholes' | 'field'>): Measurement[] {
  const errorFree = new Set<string>();
  return boreholes.flatMap((entry, borehole) => {
    const { name, x, y, log10T, log10TError = 0, testRadius: radius = 0, excluded } = entry;
    if (log10T === undefined || excluded) return [];
    if (log10TError === 0 && !field?.covariance.nugget) {
      const key = `${x} ${y} ${radius} ${log10T}`;
      if (errorFree.has(key)) return [];
      errorFree.add(key);
    }
    return [
      {
        name,
        borehole,
        x,
        y,
        value: log10T,
        errorVariance: log10TError ** 2,
        ...(radius > 0 && { radius }),
      },
    ];
  });
}

/** The nugget and the measurement error are both noise, which a measurement shares only with itself. */
export function noiseOf(covariance: Covariance, measurement: Measurement): number {
  return covariance.nugget + measurement.errorVariance;
}

export function covarianceBetween(covariance: Covariance, a: Measurement, b: Measurement): number {
  return averageCovariance(covariance, a, b) + (a === b ? noiseOf(covariance, a) : 0);
}
