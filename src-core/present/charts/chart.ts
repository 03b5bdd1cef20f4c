// The one description of a chart, which the window draws with Chart.js and the exports as marks.
import { extent, nice, ticks } from 'd3-array';
import { logTicks, tickLabel } from '../drawing/axes';
import type { ColourScale, Pixels } from '../drawing/colour-scale';
import type { Shape, XY } from '../drawing/drawing';

export interface Axis {
  /** The title includes the unit. */
  readonly title: string;
  readonly isLog?: boolean;
  readonly domain?: XY;
  /** Positions and their labels, in place of round numbers. */
  readonly ticks?: readonly (readonly [number, string])[];
}

export interface Series {
  readonly label: string;
  readonly points: readonly XY[];
  readonly hasSymbols?: boolean;
  /** Symbols with no line between them. */
  readonly isScatter?: boolean;
  /** A word or number above each point. */
  readonly notes?: readonly string[];
  /** What a screen says of the point with this index, under the pointer. */
  readonly tip?: (index: number) => string;
  /** Which of the styles it takes, if not the next. With an empty label it stays out of the legend. */
  readonly style?: number;
  /** For each point its interval, drawn as bars with symbols and as a band without. */
  readonly intervals?: readonly XY[];
}

export interface ChartSpec {
  readonly heading?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** What the bands or bars are, for the legend. */
  readonly intervalLabel?: string;
  /** Colours that fill the frame, which is then square. */
  readonly layer?: { readonly raster: Pixels; readonly scale: ColourScale };
}

/** Dashes and symbols tell series apart without colour. */
const STYLES: { dash: number[]; shape: Shape }[] = [
  { dash: [], shape: 'circle' },
  { dash: [4, 2], shape: 'square' },
  { dash: [1, 1.5], shape: 'triangle' },
  { dash: [6, 2, 1, 2], shape: 'diamond' },
  { dash: [8, 2], shape: 'circle' },
  { dash: [2.5, 2.5], shape: 'square' },
];
/** With more points than this, symbols are small. */
export const CROWD = 100;

/** `hue` picks one of the six colours that each medium has. */
export function styleOf(
  { style }: Series,
  index: number,
): (typeof STYLES)[number] & { hue: number } {
  const hue = (style ?? index) % STYLES.length;
  return { ...STYLES[hue], hue };
}

export function diagonal(ends: readonly number[]): XY[] {
  return ends.map((end) => [end, end]);
}

/** The ranges of x and y: as the axes give them, or else a little wider than the series. */
export function domainsOf({ x, y, series }: ChartSpec): [XY, XY] {
  const points = series.flatMap((one) => one.points);
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const ends = series.flatMap(({ intervals = [] }) => intervals.flat());
  return [domainOf(x, xs), domainOf(y, [...ys, ...ends])];
}

function domainOf({ domain, isLog }: Axis, values: readonly number[]): XY {
  if (domain) return domain;
  const [least = 1, most = 1] = extent(
    values.filter((value) => Number.isFinite(value) && (!isLog || value > 0)),
  );
  if (isLog) return [least / 1.5, most * 1.5];
  const margin = (most - least) / 20 || Math.abs(most) / 10 || 1;
  return nice(least - margin, most + margin, 5);
}

/** No more than about `most` positions, with their labels. */
export function axisTicks(axis: Axis, [min, max]: XY, most: number): NonNullable<Axis['ticks']> {
  return (
    axis.ticks ??
    (axis.isLog ? logTicks(min, max, most) : ticks(min, max, most - 2)).map((value) => [
      value,
      tickLabel(value),
    ])
  );
}
