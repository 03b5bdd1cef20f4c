// A panel with two axes, series and a legend.
import { extent, nice, ticks } from 'd3-array';
import { scaleLinear, scaleLog } from 'd3-scale';
import { logTicks, tickLabel } from '../drawing/axes';
import type { ColourScale, Pixels } from '../drawing/colour-scale';
import {
  INK,
  line,
  placed,
  rectangle,
  RULE,
  symbol,
  text,
  type Drawing,
  type Frame,
  type Mark,
  type Symbol,
  type XY,
} from '../drawing/drawing';
import type { Fonts } from '../drawing/fonts';
import { LabelPlacer } from '../drawing/label-placer';
import { colourBar, legend, type Key } from '../drawing/legend';
import { rasterImage } from '../drawing/raster-image';

/** Okabe and Ito's colours. Dashes and symbols tell series apart in grey too. */
const STYLES: { colour: string; dash: number[]; shape: Symbol }[] = [
  { colour: '#0072b2', dash: [], shape: 'circle' },
  { colour: '#d55e00', dash: [4, 2], shape: 'square' },
  { colour: '#009e73', dash: [1, 1.5], shape: 'triangle' },
  { colour: '#cc79a7', dash: [6, 2, 1, 2], shape: 'diamond' },
  { colour: '#000000', dash: [8, 2], shape: 'circle' },
  { colour: '#e69f00', dash: [2.5, 2.5], shape: 'square' },
];

/** With more points than this, symbols are small and pale. */
const CROWD = 100;
const NOTE = { size: 6 };

export interface Axis {
  /** With its unit. */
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
  /** Which of the styles it takes, if not the next. With an empty label it stays out of the legend. */
  readonly style?: number;
  /** For each point its interval, drawn as bars with symbols and as a band without. */
  readonly intervals?: readonly XY[];
}

export interface Chart {
  readonly heading?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** What the bands or bars are, for the legend. */
  readonly intervalLabel?: string;
  /** Colours that fill the frame, which is then square. */
  readonly layer?: { readonly raster: Pixels; readonly scale: ColourScale };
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

function ticksOf(axis: Axis, [min, max]: XY, most: number): readonly (readonly [number, string])[] {
  return (
    axis.ticks ??
    (axis.isLog ? logTicks(min, max, most) : ticks(min, max, most - 2)).map((value) => [
      value,
      tickLabel(value),
    ])
  );
}

export function drawChart(chart: Chart, width: number, fonts: Fonts): Drawing {
  const { heading, series, layer } = chart;
  const xDomain = domainOf(
    chart.x,
    series.flatMap(({ points }) => points.map(([x]) => x)),
  );
  const yDomain = domainOf(
    chart.y,
    series.flatMap(({ points, intervals = [] }) => [
      ...points.map(([, y]) => y),
      ...intervals.flat(),
    ]),
  );
  const yTicks = ticksOf(chart.y, yDomain, 7);
  const left = 18 + Math.max(18, ...yTicks.map(([, label]) => fonts.measure(label)));
  const height = Math.max(Math.min(170, 0.56 * width), fonts.measure(chart.y.title));
  const frame = {
    x: left,
    y: heading ? 15 : 5,
    width: Math.min(width - left - 8, layer ? height : Infinity),
    height,
  };
  const bottom = frame.y + frame.height;
  const x = (chart.x.isLog ? scaleLog() : scaleLinear())
    .domain(xDomain)
    .range([left, left + frame.width]);
  const linearY = (chart.y.isLog ? scaleLog() : scaleLinear())
    .domain(yDomain)
    .range([bottom, frame.y]);
  // What a logarithmic axis cannot show is put below its foot.
  const y = (value: number): number => (chart.y.isLog && value <= 0 ? bottom + 20 : linearY(value));

  const marks: Mark[] = heading
    ? [text(fonts.fit(heading, width - left, { isBold: true }), left, 8, { isBold: true })]
    : [];
  for (const [value, label] of yTicks) {
    marks.push(
      line(
        [
          [left, y(value)],
          [left + frame.width, y(value)],
        ],
        { stroke: RULE, width: 0.4 },
      ),
      text(label, left - 4, y(value) + 2.6, { anchor: 'end' }),
    );
  }
  let taken = -Infinity;
  for (const [value, label] of ticksOf(
    chart.x,
    xDomain,
    Math.max(chart.x.isLog ? 4 : 6, Math.floor(frame.width / 42)),
  )) {
    const half = fonts.measure(label) / 2;
    const centre = Math.min(x(value), width - half);
    marks.push(
      line(
        [
          [x(value), frame.y],
          [x(value), bottom],
        ],
        { stroke: RULE, width: 0.4 },
      ),
    );
    if (centre - half < taken + 3) continue;
    taken = centre + half;
    marks.push(text(label, centre, bottom + 10, { anchor: 'middle' }));
  }
  const keys = layer
    ? colourBar(layer.scale, frame.width, fonts)
    : legend(keysOf(chart), width - left, fonts);
  if (layer) marks.push(rasterImage(layer.scale, layer.raster, frame));
  marks.push(
    {
      kind: 'group',
      clip: frame,
      marks: series.flatMap((one, index) => drawSeries(one, index, x, y)),
    },
    placed({ marks: drawNotes(series, frame, x, y, fonts) }, frame.x, frame.y),
    rectangle(frame, { stroke: INK, width: 0.6 }),
    text(chart.x.title, left + frame.width / 2, bottom + 22, { anchor: 'middle' }),
    text(chart.y.title, 8, frame.y + frame.height / 2, { anchor: 'middle', isUpright: true }),
    placed(keys, left, bottom + 27),
  );
  return { width, height: bottom + 27 + keys.height, marks };
}

function drawSeries(
  { points, intervals, hasSymbols, isScatter, style }: Series,
  index: number,
  x: (value: number) => number,
  y: (value: number) => number,
): Mark[] {
  const { colour, dash, shape } = STYLES[(style ?? index) % STYLES.length];
  const at = points.map(([u, v]): XY => [x(u), y(v)]);
  if (isScatter) {
    const [radius, opacity] = at.length > CROWD ? [1, 0.45] : [2, 1];
    return at.map((point) => symbol(shape, point, radius, { fill: colour, opacity }));
  }
  const ends = (side: 0 | 1): XY[] =>
    (intervals ?? []).map((interval, k) => [at[k][0], y(interval[side])]);
  const curve = line(at, { stroke: colour, width: 1.2, dash });
  if (!hasSymbols)
    return intervals
      ? [line([...ends(0), ...ends(1).reverse()], { fill: colour, opacity: 0.22 }, true), curve]
      : [curve];
  const bars = ends(0).map((low, k) => line([low, ends(1)[k]], { stroke: colour, width: 0.8 }));
  return [curve, ...bars, ...at.map((point) => symbol(shape, point, 2.2, { fill: colour }))];
}

/** A note that would cover another, or a point, is left out. */
function drawNotes(
  series: readonly Series[],
  frame: Frame,
  x: (value: number) => number,
  y: (value: number) => number,
  fonts: Fonts,
): Mark[] {
  const labels = new LabelPlacer(frame.width, frame.height);
  const noted = series.flatMap(({ points, notes = [] }) =>
    notes.map((note, k) => ({ note, x: x(points[k][0]) - frame.x, y: y(points[k][1]) - frame.y })),
  );
  for (const point of noted) labels.blockAround(point, 2);
  return noted.flatMap(({ note, ...point }) => {
    const width = fonts.measure(note, NOTE) + 1;
    const above = { x: point.x - width / 2, y: point.y - 9.5, width, height: 7 };
    const room = note && (labels.claim(above) ? above : labels.beside(point, width, 7, 3));
    return room ? [text(note, room.x + 0.5, room.y + 5.6, NOTE)] : [];
  });
}

function keysOf({ series, intervalLabel }: Chart): Key[] {
  const keys = series
    .map(({ label, hasSymbols, isScatter, style }, index): Key => {
      const { colour, dash, shape } = STYLES[(style ?? index) % STYLES.length];
      return {
        label,
        line: isScatter ? undefined : { stroke: colour, width: 1.2, dash },
        symbol: hasSymbols || isScatter ? { shape, fill: colour } : undefined,
      };
    })
    .filter(({ label }) => label !== '');
  if (intervalLabel)
    return [
      ...keys,
      {
        label: intervalLabel,
        area: { fill: series.length > 1 ? INK : STYLES[0].colour, opacity: 0.22 },
      },
    ];
  return series.length > 1 ? keys : [];
}
