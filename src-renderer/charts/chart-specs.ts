// Each chart of the app, as a pure function of a run.
import type { ChartConfiguration } from 'chart.js';
import { formatSignificant } from '../../src-core/base/number-format';
import type { Density } from '../../src-core/mlmc/density';
import { Z_95 } from '../../src-core/numerics/normal';
import type { ReleaseSummary } from '../../src-core/run/findings/findings';
import { formatYears, timeRange } from '../../src-core/wording/finding';
import type { LiveView } from '../../src-workers/services/run-view';
import type { Moment } from '../state/runs.svelte';
import {
  axis,
  band,
  chartOptions,
  line,
  logAxis,
  seriesColour,
  type Series,
  type XY,
} from './chart-style';

export type ChartSpec = ChartConfiguration;

const TRAVEL_TIME = 'Travel time (years)';

export function lineChart(datasets: Series[], options: ReturnType<typeof chartOptions>): ChartSpec {
  return { type: 'line', data: { datasets }, options } as ChartSpec;
}

function againstYears(
  log10Years: ArrayLike<number>,
  values: ArrayLike<number>,
  factor: number = 1,
): XY[] {
  return Array.from(log10Years, (t, k) => ({ x: 10 ** t, y: factor * values[k] }));
}

/** One curve with its band, or several to compare. */
export function cdfChart(curves: readonly { label: string; release: ReleaseSummary }[]): ChartSpec {
  const datasets = curves.flatMap(({ label, release: { cdf } }, index) => {
    const percent = (values: number[]): XY[] => againstYears(cdf.log10Years, values, 100);
    return [
      ...band(percent(cdf.low), percent(cdf.high), index),
      line(label, percent(cdf.probability), index),
    ];
  });
  const scales = {
    x: logAxis(TRAVEL_TIME, ...timeRange(curves.map(({ release }) => release))),
    y: axis('Chance of arrival (%)', { min: 0, max: 100 }),
  };
  const describe = ({ x, y }: XY): string => `${y.toFixed(1)}% within ${formatYears(x)}`;
  return lineChart(datasets, chartOptions(scales, describe, curves.length > 1));
}

export function densityChart({ log10Years, values, low, high }: Density): ChartSpec {
  const curve = againstYears(log10Years, values);
  const scales = {
    x: logAxis(TRAVEL_TIME, curve[0].x, curve[curve.length - 1].x),
    y: axis('Density (per decade)', { min: Math.min(0, ...values) }),
  };
  const datasets = [
    ...band(againstYears(log10Years, low), againstYears(log10Years, high)),
    line('Density', curve),
  ];
  return lineChart(
    datasets,
    chartOptions(scales, ({ x, y }) => `${y.toFixed(2)} at ${formatYears(x)}`),
  );
}

/** The geometric mean, as it settles. */
export function estimateChart(moments: readonly Moment[], release: number): ChartSpec {
  const known = moments.filter(({ estimates }) => estimates[release] !== undefined);
  const offsetBy = (errors: number): XY[] =>
    known.map(({ seconds, estimates }) => ({
      x: seconds,
      y: 10 ** (estimates[release].mean + errors * estimates[release].error),
    }));
  // The first, very wide part of the band may run off the chart.
  const { mean = 0, error = 0 } = known.at(-1)?.estimates[release] ?? {};
  const reach = Math.min(1, Math.max(0.01, 12 * error));
  const scales = {
    x: axis('Time since the start (s)', { min: 0, max: Math.max(1, known.at(-1)?.seconds ?? 0) }),
    y: logAxis('Typical time (years)', 10 ** (mean - reach), 10 ** (mean + reach)),
  };
  const datasets = [...band(offsetBy(-Z_95), offsetBy(Z_95)), line('Estimate', offsetBy(0))];
  return lineChart(
    datasets,
    chartOptions(scales, ({ y }) => `${formatSignificant(y)} years`),
  );
}

export function samplesChart(levels: LiveView['levels']): ChartSpec {
  const most = Math.max(100, ...levels.map(({ samples, foreseen }) => Math.max(samples, foreseen)));
  const bars = { grouped: false, borderRadius: 3, maxBarThickness: 44 };
  const options = chartOptions(
    {
      x: axis('Grid (cells)', { type: 'category', grid: { display: false } }),
      y: logAxis('Samples', 1, 1.5 * most),
    },
    ({ y }) => `${formatSignificant(y, 9)} samples`,
  );
  const data = {
    labels: levels.map(({ nx, ny }) => `${nx}×${ny}`),
    datasets: [
      {
        ...bars,
        label: 'Done',
        data: levels.map(({ samples }) => samples),
        backgroundColor: seriesColour(0),
      },
      {
        ...bars,
        data: levels.map(({ foreseen }) => foreseen),
        backgroundColor: `${seriesColour(0)}38`,
      },
    ],
  };
  return { type: 'bar', data, options } as ChartSpec;
}
