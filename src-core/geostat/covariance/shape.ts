// The shape of a covariance model: its range, its variogram and its anisotropy.
import type { Point, Vertex } from '../../grid/geometry';
import { Covariance, decayLength } from './covariance';
import { radialProfile } from './radial-functions';
import type { CovarianceSpec } from './spec';

/** The practical range over the length: where the correlation falls to 0.05, or a spherical one ends. */
export function rangeFactor(spec: Pick<CovarianceSpec, 'model' | 'smoothness'>): number {
  return spec.model === 'spherical' ? 1 : decayLength(radialProfile(spec), 0.05);
}

export function practicalRange(spec: CovarianceSpec): number {
  return spec.length * rangeFactor(spec);
}

export function isAnisotropic({ length, minorLength = length }: CovarianceSpec): boolean {
  return minorLength !== length;
}

/** The semivariance at a lag (m) along an azimuth, or else averaged over all of them. */
export function modelVariogram(spec: CovarianceSpec): (lag: number, azimuth?: number) => number {
  const covariance = new Covariance(spec);
  const along = (lag: number, azimuth: number): number => {
    const angle = (azimuth * Math.PI) / 180;
    return (
      covariance.nugget +
      spec.variance -
      covariance.at(lag * Math.sin(angle), lag * Math.cos(angle))
    );
  };
  const azimuths = covariance.isRadial && !isAnisotropic(spec) ? 1 : 18;
  return (lag, azimuth) => {
    if (azimuth !== undefined) return along(lag, azimuth);
    let sum = 0;
    for (let k = 0; k < azimuths; k++) sum += along(lag, (180 * k) / azimuths);
    return sum / azimuths;
  };
}

/** The places one length away from a centre: a circle, an ellipse, or a separable model's diamond. */
export function lengthOutline(spec: CovarianceSpec, centre: Point): Vertex[] {
  const { length, minorLength = length, azimuth = 0 } = spec;
  const [east, north] = [Math.sin, Math.cos].map((part) => part((azimuth * Math.PI) / 180));
  const corners = spec.model === 'separable' ? 4 : 72;
  return Array.from({ length: corners }, (_, k) => {
    const along = length * Math.cos((2 * Math.PI * k) / corners);
    const across = minorLength * Math.sin((2 * Math.PI * k) / corners);
    return [centre.x + along * east + across * north, centre.y + along * north - across * east];
  });
}
