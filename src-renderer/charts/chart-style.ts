// What every chart shares: the theme, the axes and the way series are drawn.
import type { ChartDataset, ChartOptions, ScaleOptions } from 'chart.js';
import { formatSignificant } from '../../src-core/base/number-format';
import { logTicks } from '../../src-core/present/drawing/axes';
import { theme } from '../state/theme.svelte';

export interface XY {
  readonly x: number;
  readonly y: number;
}

export type Series = ChartDataset<'line', XY[]>;

const SERIES_COLOURS = 6;
/** Series differ in more than colour. */
const DASHES = [[], [7, 3], [2, 3], [9, 3, 2, 3], [12, 4], [4, 4]];

const SHAPES = ['circle', 'rect', 'triangle', 'rectRot'] as const;

export function seriesColour(index: number): string {
  return theme.token(`series-${(index % SERIES_COLOURS) + 1}`);
}

export function line(label: string, data: XY[], index: number = 0): Series {
  const colour = seriesColour(index);
  return {
    label,
    data,
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: 2,
    borderDash: DASHES[index % DASHES.length],
    pointRadius: 0,
  };
}

export function dots(label: string, data: XY[], index: number = 0): Series {
  return {
    ...line(label, data, index),
    borderDash: [],
    borderWidth: 0,
    showLine: false,
    pointRadius: 3.5,
    pointHitRadius: 6,
    pointStyle: SHAPES[index % SHAPES.length],
  };
}

/** Two unlabelled series with the space between them shaded. */
export function band(low: XY[], high: XY[], index: number = 0): Series[] {
  const edge = {
    borderWidth: 0,
    pointRadius: 0,
    pointHitRadius: 0,
    backgroundColor: `${seriesColour(index)}38`,
  };
  return [
    { ...edge, data: low },
    { ...edge, data: high, fill: '-1' },
  ];
}

export function compact(value: number): string {
  return value >= 1e6 && value < 1e12
    ? `${formatSignificant(value / 1e6)} M`
    : formatSignificant(value, 4);
}

export function axis(title: string, options: object = {}): ScaleOptions<'linear'> {
  const color = theme.token('text-muted');
  return {
    type: 'linear',
    title: { display: true, text: title, color, padding: 2 },
    grid: { color: theme.token('line') },
    border: { color: theme.token('line-strong') },
    ticks: { color, maxRotation: 0, maxTicksLimit: 7, includeBounds: false },
    ...options,
  };
}

export function logAxis(title: string, min: number, max: number): ScaleOptions<'linear'> {
  const base = axis(title, { type: 'logarithmic', min, max });
  return {
    ...base,
    ticks: { ...base.ticks, callback: (value) => compact(Number(value)) },
    afterBuildTicks: (scale) => (scale.ticks = logTicks(min, max, 6).map((value) => ({ value }))),
  };
}

export function chartOptions(
  scales: Record<'x' | 'y', ScaleOptions<'linear'>>,
  describe: (point: XY) => string,
  hasLegend: boolean = false,
): ChartOptions<'line'> {
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'nearest', axis: 'x', intersect: false },
    scales,
    plugins: {
      legend: {
        display: hasLegend,
        position: 'bottom',
        labels: {
          color: theme.token('text'),
          boxHeight: 0,
          boxWidth: 26,
          filter: ({ text }) => Boolean(text),
        },
      },
      tooltip: {
        displayColors: hasLegend,
        filter: ({ dataset }) => Boolean(dataset.label),
        callbacks: {
          title: () => '',
          label: ({ parsed, dataset }) =>
            `${hasLegend ? `${dataset.label}: ` : ''}${describe(parsed as XY)}`,
        },
      },
    },
  };
}
