// Starting values drawn from what a project already has. The user sees each, and may change it.
import { tickStep, variance } from 'd3-array';
import type { FieldSpec } from '../geostat/covariance/spec';
import { boxAround, boxHeight, boxWidth, type Box, type Point } from '../grid/geometry';
import type { Project } from './schema';

/** Widens a box on every side by a share of its longer side, out to round coordinates. */
export function padBox(box: Box, share: number): Project['domain'] {
  const size = Math.max(boxWidth(box), boxHeight(box)) || 1000;
  const step = tickStep(0, size, 50);
  const pad = ([low, high]: Box['x']): [number, number] => [
    Number((Math.floor((low - share * size) / step) * step).toPrecision(12)),
    Number((Math.ceil((high + share * size) / step) * step).toPrecision(12)),
  ];
  return { x: pad(box.x), y: pad(box.y) };
}

/** A domain around the boreholes, with a site over the middle of them and a release at its centre. */
export function proposeLayout(
  boreholes: readonly Point[],
): Pick<Project, 'domain' | 'site' | 'releases'> {
  const domain = padBox(boxAround(boreholes), 0.15);
  const at = ([low, high]: Box['x'], share: number): number =>
    Number((low + share * (high - low)).toPrecision(12));
  const point = (east: number, north: number): [number, number] => [
    at(domain.x, east),
    at(domain.y, north),
  ];
  const [x, y] = point(0.5, 0.5);
  return {
    domain,
    site: [point(0.3, 0.3), point(0.7, 0.3), point(0.7, 0.7), point(0.3, 0.7)],
    releases: [{ name: 'Release 1', x, y }],
  };
}

/** The boreholes' mean and scatter, with a third of their extent as the length. It is not a fit. */
export function proposeField({ boreholes = [] }: Project): FieldSpec {
  const measured = boreholes.filter(({ log10T, excluded }) => Number.isFinite(log10T) && !excluded);
  if (measured.length < 3) {
    return { mean: NaN, covariance: { model: 'exponential', variance: NaN, length: NaN } };
  }
  const scatter = variance(measured, ({ log10T }) => log10T) ?? 0;
  const box = boxAround(measured);
  const length = Math.max(boxWidth(box), boxHeight(box)) / 3;
  const round = (value: number): number => Number(value.toPrecision(2));
  return {
    mean: 'constant',
    covariance: { model: 'exponential', variance: round(scatter), length: round(length) },
  };
}

/** The first of "Well 1", "Well 2", ... that is free. */
export function unusedLabel(stem: string, taken: readonly { name: string }[] = []): string {
  const names = new Set(taken.map(({ name }) => name));
  for (let number = 1; ; number++) {
    if (!names.has(`${stem} ${number}`)) return `${stem} ${number}`;
  }
}
