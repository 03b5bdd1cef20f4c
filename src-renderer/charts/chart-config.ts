// A chart's description, as Chart.js takes it, in the window's theme.
import type { ChartConfiguration, ChartDataset, Plugin, ScaleOptions } from 'chart.js';
import {
  axisTicks,
  CROWD,
  domainsOf,
  styleOf,
  type Axis,
  type ChartSpec,
  type Series,
} from '../../src-core/present/charts/chart';
import type { XY } from '../../src-core/present/drawing/drawing';
import { theme } from '../state/theme.svelte';

const POINT_STYLES = { circle: 'circle', square: 'rect', triangle: 'triangle', diamond: 'rectRot' };
/** A chart gives its dashes in points, for thinner lines than the window's. */
const PIXELS_PER_DASH = 1.7;
/** The alpha of a band, as two hexadecimal digits. */
const PALE = '38';

type Dataset = ChartDataset<'line'> & Pick<Series, 'notes' | 'tip'>;

export interface ScreenOptions {
  /** Draws the first series as bars, and any other as pale ones behind them. */
  readonly asBars?: boolean;
  /** Hears of a click, with the index of the point of the first series that it met, if any. */
  readonly pick?: (index: number | undefined) => void;
  readonly picked?: XY;
}

/** Writes each point's note above it, where there is room. */
export const NOTES: Plugin = {
  id: 'notes',
  afterDatasetDraw({ ctx, data }, { index, meta }) {
    const font = `10px ${theme.token('font')}`;
    Object.assign(ctx, { fillStyle: theme.token('text-muted'), font, textAlign: 'center' });
    let taken = -Infinity;
    (data.datasets[index] as Dataset).notes?.forEach((note, k) => {
      const [{ x, y }, half] = [meta.data[k], ctx.measureText(note).width / 2];
      if (x - half < taken) return;
      ctx.fillText(note, x, y - 8);
      taken = x + half + 1;
    });
  },
};

/** A series, and before it the two edges of its band if it has one. Later series lie on top. */
function datasetsOf(series: Series, index: number, { asBars }: ScreenOptions): Dataset[] {
  const { label, points, intervals, isScatter, notes, tip } = series;
  const { hue, dash, shape } = styleOf(series, index);
  const colour = theme.token(`series-${hue + 1}`);
  const data = points.map(([x, y]) => ({ x, y }));
  const own = { label, data, notes, tip, order: -index, borderColor: colour };
  if (asBars) {
    const bars = { grouped: false, borderRadius: 3, maxBarThickness: 44 };
    return [{ ...own, ...bars, backgroundColor: index > 0 ? colour + PALE : colour }];
  }
  const marks = isScatter
    ? { showLine: false, borderWidth: 0, pointRadius: points.length > CROWD ? 1.6 : 3.5 }
    : {
        borderWidth: 2,
        borderDash: dash.map((length) => PIXELS_PER_DASH * length),
        pointRadius: 0,
      };
  const pointStyle = isScatter ? POINT_STYLES[shape] : 'line';
  const edges = (intervals ? [0, 1] : []).map((side) => ({
    data: data.map(({ x }, k) => ({ x, y: intervals?.[k][side] ?? NaN })),
    fill: side > 0 && '-1',
    backgroundColor: colour + PALE,
    borderWidth: 0,
    pointRadius: 0,
  }));
  const pointHitRadius = tip ? 8 : 0;
  return [...edges, { ...own, ...marks, pointStyle, pointHitRadius, backgroundColor: colour }];
}

function scaleOf(axis: Axis, [min, max]: XY): ScaleOptions {
  const color = theme.token('text-muted');
  const labels = new Map(axisTicks(axis, [min, max], 7));
  return {
    type: axis.isLog ? 'logarithmic' : 'linear',
    min,
    max,
    offset: false,
    title: { display: true, text: axis.title, color, padding: 2 },
    grid: { color: theme.token('line'), offset: false },
    border: { color: theme.token('line-strong') },
    ticks: { color, maxRotation: 0, callback: (value) => labels.get(Number(value)) },
    afterBuildTicks: (scale) => (scale.ticks = Array.from(labels, ([value]) => ({ value }))),
  };
}

export function chartConfig(chart: ChartSpec, options: ScreenOptions = {}): ChartConfiguration {
  const { series } = chart;
  const { asBars, pick, picked } = options;
  const [x, y] = domainsOf(chart);
  const datasets = series.flatMap((one, index) => datasetsOf(one, index, options));
  if (picked) {
    const marker = { pointRadius: 6, backgroundColor: theme.token('mark-selected') };
    datasets.push({ ...marker, data: [{ x: picked[0], y: picked[1] }], order: -series.length });
  }
  const hasLegend = series.filter(({ label }) => label).length > 1;
  const intersect = series.some(({ isScatter }) => isScatter);
  return {
    type: asBars ? 'bar' : 'line',
    data: { datasets: datasets as ChartDataset[] },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: 'nearest', axis: intersect ? 'xy' : 'x', intersect },
      onClick: (_, met) => pick?.(met.find(({ datasetIndex }) => datasetIndex === 0)?.index),
      scales: { x: scaleOf(chart.x, x), y: scaleOf(chart.y, y) },
      plugins: {
        legend: {
          display: hasLegend,
          position: 'bottom',
          labels: {
            color: theme.token('text'),
            usePointStyle: true,
            boxHeight: 7,
            pointStyleWidth: intersect ? undefined : 26,
            filter: ({ text }) => Boolean(text),
            sort: (a, b) => (a.datasetIndex ?? 0) - (b.datasetIndex ?? 0),
          },
        },
        tooltip: {
          displayColors: hasLegend,
          filter: ({ dataset }) => Boolean((dataset as Dataset).tip),
          callbacks: {
            title: () => '',
            label: ({ dataset, dataIndex }) =>
              `${hasLegend ? `${dataset.label}: ` : ''}${(dataset as Dataset).tip?.(dataIndex)}`,
          },
        },
      },
    },
  };
}
