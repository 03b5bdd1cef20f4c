// Boreholes at one place, to the centimetre, become one. Its value is their mean, and its error is
// their scatter (the sample standard deviation) together with what remains of their own errors.
import { mean, variance } from 'd3-array';
import type { Borehole } from '../../project/schema';

export interface Merged {
  readonly boreholes: Borehole[];
  /** For each place that was repeated, the indices of its boreholes in the original list. */
  readonly repeats: number[][];
}

const MEASURED = [
  ['log10T', 'log10TError'],
  ['testRadius'],
  ['head', 'headError'],
  ['top'],
  ['base'],
] as const;
const MOST_NAMES = 3;

export function mergeRepeats(boreholes: readonly Borehole[]): Merged {
  const places = new Map<string, number[]>();
  boreholes.forEach(({ x, y, excluded }, index) => {
    // Rows whose position is still to be typed are not at one place, and a rejected value stays apart.
    const place =
      Number.isFinite(x + y) && !excluded
        ? `${Math.round(100 * x)} ${Math.round(100 * y)}`
        : `${index}`;
    const known = places.get(place);
    if (known) known.push(index);
    else places.set(place, [index]);
  });
  const groups = [...places.values()];
  return {
    boreholes: groups.map((group) =>
      group.length > 1 ? merge(group.map((index) => boreholes[index])) : boreholes[group[0]],
    ),
    repeats: groups.filter((group) => group.length > 1),
  };
}

function merge(group: readonly Borehole[]): Borehole {
  const names = [...new Set(group.map(({ name }) => name))];
  const name = names.slice(0, MOST_NAMES).join(' / ') + (names.length > MOST_NAMES ? ' / …' : '');
  const merged: Borehole = { name, x: group[0].x, y: group[0].y };
  for (const [key, errorKey] of MEASURED) {
    const measured = group.filter((borehole) => borehole[key] !== undefined);
    if (measured.length === 0) continue;
    merged[key] = Number(mean(measured, (borehole) => borehole[key])?.toPrecision(12));
    if (!errorKey) continue;
    const own =
      (mean(measured, (borehole) => (borehole[errorKey] ?? 0) ** 2) ?? 0) / measured.length;
    const error = Math.sqrt((variance(measured, (borehole) => borehole[key]) ?? 0) + own);
    if (error > 0) merged[errorKey] = Number(error.toPrecision(12));
  }
  return merged;
}
