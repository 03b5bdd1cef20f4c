// A covariance model in the terms that people compare it by. Programs differ over each of them.
import { formatSignificant } from '../../base/number-format';
import type { Point, Vertex } from '../../grid/geometry';
import type { CovarianceSpec } from '../../project/schema';
import { Covariance, decayLength } from './covariance';
import { radialProfile } from './radial-functions';

export const MODEL_NAMES: Record<CovarianceSpec['model'], string> = {
  exponential: 'Exponential',
  spherical: 'Spherical',
  gaussian: 'Gaussian',
  matern: 'Matérn',
  stable: 'Stable',
  separable: 'Separable exponential',
};

const CORRELATIONS: Record<CovarianceSpec['model'], string> = {
  exponential: 'exp(−r)',
  gaussian: 'exp(−r²)',
  spherical: '(1 − 1.5 r + 0.5 r³, or 0 past r = 1)',
  matern: 'r^ν K_ν(r) / (2^(ν−1) Γ(ν))',
  stable: 'exp(−r^ν)',
  separable: 'exp(−|u| − |v|)',
};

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

/** The variogram as a formula, with the model's own numbers. */
export function formulaOf(spec: CovarianceSpec): string {
  const { model, variance, length, minorLength = length, azimuth = 0, smoothness, nugget } = spec;
  const number = (value: number): string => formatSignificant(value, 5);
  const axes = `u = lag along ${number(azimuth)}° / ${number(length)} m, v = lag across / ${number(minorLength)} m`;
  const lag = isAnisotropic(spec) ? `r = √(u² + v²), ${axes}` : `r = h / ${number(length)} m`;
  const where = [
    model === 'separable' ? axes : lag,
    ...(smoothness ? [`ν = ${number(smoothness)}`] : []),
  ];
  return `γ = ${nugget ? `${number(nugget)} + ` : ''}${number(variance)} × [1 − ${CORRELATIONS[model]}], with ${where.join(', ')}`;
}

/** The parameters, each under its full name. */
export function describeCovariance(spec: CovarianceSpec): string {
  const { variance, length, minorLength = length, azimuth = 0, nugget = 0 } = spec;
  const reach = (metres: number): string =>
    `${formatSignificant(metres)} m (a practical range of ${formatSignificant(metres * rangeFactor(spec))} m)`;
  const across = isAnisotropic(spec)
    ? ` along ${formatSignificant(azimuth)}°, and ${reach(minorLength)} across`
    : '';
  const sills = `The partial sill is ${formatSignificant(variance)}${nugget ? `, and with the nugget the total sill is ${formatSignificant(variance + nugget)}` : ', with no nugget'}.`;
  return `${sills} The length is ${reach(length)}${across}.`;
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
