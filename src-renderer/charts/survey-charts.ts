// The charts of the Geostatistics step.
import type { Plugin } from 'chart.js';
import { max } from 'd3-array';
import { formatSignificant } from '../../src-core/base/number-format';
import {
  modelCurve,
  type Bin,
  type Pair,
  type Variogram,
} from '../../src-core/geostat/fitting/variogram';
import type { CovarianceSpec } from '../../src-core/project/schema';
import { theme } from '../state/theme.svelte';
import { lineChart, type ChartSpec } from './chart-specs';
import { axis, chartOptions, dots, line, type Series, type XY } from './chart-style';

type Options = ReturnType<typeof chartOptions>;
type Noted = XY & { readonly note?: string };

const CLOUD_REACH_PIXELS = 10;

/** Writes each point's note above it, where there is room. */
export const NOTES: Plugin = {
  id: 'notes',
  afterDatasetDraw({ ctx, data }, { index, meta }) {
    const points = data.datasets[index].data as Noted[];
    if (!points[0]?.note) return;
    Object.assign(ctx, {
      fillStyle: theme.token('text-muted'),
      font: `10px ${theme.token('font')}`,
      textAlign: 'center',
    });
    let taken = -Infinity;
    points.forEach(({ note = '' }, k) => {
      const [{ x, y }, half] = [meta.data[k], ctx.measureText(note).width / 2];
      if (x - half < taken) return;
      ctx.fillText(note, x, y - 8);
      taken = x + half + 1;
    });
  },
};

function pointOf({ distance, semivariance }: Bin | Pair): XY {
  return { x: distance, y: semivariance };
}

function curve(
  variogram: Variogram,
  covariance: CovarianceSpec | undefined,
  style: number,
  azimuth?: number,
): Series[] {
  if (!covariance) return [];
  return [
    line(
      '',
      modelCurve(covariance, variogram, azimuth).map(([x, y]) => ({ x, y })),
      style,
    ),
  ];
}

/** The axes follow the boreholes alone, so that they hold still while a slider moves the curve. */
function againstLag(
  { cutoff, isDetrended }: Variogram,
  points: readonly (Bin | Pair)[],
  describe: (point: XY) => string,
  hasLegend: boolean = false,
): Options {
  const scales = {
    x: axis('Separation (m)', { min: 0, max: 1.03 * cutoff }),
    y: axis(isDetrended ? 'Semivariance about the trend' : 'Semivariance', {
      min: 0,
      max: 1.25 * (max(points, ({ semivariance }) => semivariance) || 1),
    }),
  };
  return {
    ...chartOptions(scales, describe, hasLegend),
    interaction: { mode: 'nearest', intersect: true },
  };
}

function describeBin(bins: readonly Bin[]): (point: XY) => string {
  return ({ x, y }) =>
    `${formatSignificant(y)} at ${formatSignificant(x)} m, from ${bins.find(({ distance }) => distance === x)?.pairs} pairs`;
}

export function binnedChart(variogram: Variogram, covariance?: CovarianceSpec): ChartSpec {
  const { bins } = variogram;
  const points = bins.map((bin): Noted => ({ ...pointOf(bin), note: `${bin.pairs}` }));
  return lineChart(
    [dots('Boreholes', points), ...curve(variogram, covariance, 1)],
    againstLag(variogram, bins, describeBin(bins)),
  );
}

export function directionalChart(variogram: Variogram, covariance?: CovarianceSpec): ChartSpec {
  const all = variogram.directions.flatMap(({ bins }) => bins);
  const datasets = variogram.directions.flatMap(({ azimuth, bins }, style) => [
    dots(`${azimuth}°`, bins.map(pointOf), style),
    ...curve(variogram, covariance, style, azimuth),
  ]);
  const options = againstLag(variogram, all, describeBin(all), true);
  Object.assign(options.plugins?.legend?.labels ?? {}, { usePointStyle: true, boxHeight: 7 });
  return lineChart(datasets, options);
}

export function cloudChart(
  variogram: Variogram,
  covariance: CovarianceSpec | undefined,
  picked: Pair | undefined,
  describe: (pair: Pair) => string,
  pick: (pair: Pair | undefined) => void,
): ChartSpec {
  const { cloud } = variogram;
  const options = againstLag(variogram, cloud, ({ x, y }) =>
    describe(
      cloud.find(({ distance, semivariance }) => distance === x && semivariance === y) ?? cloud[0],
    ),
  );
  options.onClick = (_, elements) =>
    pick(cloud[elements.find(({ datasetIndex }) => datasetIndex === 0)?.index ?? -1]);
  const colour = theme.token('mark-selected');
  const datasets = [
    {
      ...dots('Pairs', cloud.map(pointOf)),
      pointRadius: 1.6,
      pointHitRadius: CLOUD_REACH_PIXELS,
      order: 1,
    },
    ...curve(variogram, covariance, 1).map((series) => ({ ...series, pointHitRadius: 0 })),
    {
      ...dots('', picked ? [pointOf(picked)] : []),
      pointRadius: 6,
      backgroundColor: colour,
      borderColor: colour,
    },
  ];
  return lineChart(datasets, options);
}

export function quantileChart(quantiles: readonly (readonly [number, number])[]): ChartSpec {
  const reach = 1.1 * (max(quantiles.flat(), Math.abs) ?? 1);
  const ends = { min: -reach, max: reach };
  const scales = { x: axis('Expected (standard deviations)', ends), y: axis('Found', ends) };
  const datasets = [
    {
      ...dots(
        'Boreholes',
        quantiles.map(([x, y]) => ({ x, y })),
      ),
      pointRadius: 2.5,
    },
    line(
      '',
      [-reach, reach].map((end) => ({ x: end, y: end })),
      1,
    ),
  ];
  return lineChart(
    datasets,
    chartOptions(scales, ({ x, y }) => `${y.toFixed(2)}, where ${x.toFixed(2)} is expected`),
  );
}
