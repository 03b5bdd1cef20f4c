import { formatSignificant } from '../../base/number-format';
import type { GridShape } from '../../grid/grid';
import type { Density } from '../../mlmc/density';
import { Z_95 } from '../../numerics/normal';
import type { LevelSummary, ReleaseSummary } from '../../run/findings/findings';
import { timeRange } from '../../wording/finding';
import { drawChart, type Axis, type Chart, type Series } from '../charts/draw-chart';
import { panels, type XY } from '../drawing/drawing';
import type { Figure, Naming } from './figure';

export interface Curve {
  readonly label: string;
  readonly release: ReleaseSummary;
}

export function chartPanels(...charts: Chart[]): Figure['draw'] {
  return (width, fonts) =>
    panels(
      width,
      charts.map(
        (chart) => (panelWidth, letter) =>
          drawChart(
            { ...chart, heading: chart.heading && letter + chart.heading },
            panelWidth,
            fonts,
          ),
      ),
    );
}

function timeAxis(releases: readonly ReleaseSummary[]): Axis {
  return { title: 'Travel time (years)', isLog: true, domain: timeRange(releases) };
}

function cdfFigure(
  curves: readonly Curve[],
  about: Pick<Figure, 'id' | 'title' | 'caption'>,
): Figure {
  const series = curves.map(({ label, release: { cdf } }): Series => ({
    label,
    points: cdf.log10Years.map((t, k) => [10 ** t, 100 * cdf.probability[k]]),
    intervals: cdf.low.map((low, k) => [100 * low, 100 * cdf.high[k]]),
  }));
  const y = { title: 'Chance of arrival (%)', domain: [0, 100] as const };
  return {
    ...about,
    draw: chartPanels({
      x: timeAxis(curves.map(({ release }) => release)),
      y,
      series,
      intervalLabel: '95% band',
    }),
    data: () => ({
      columns: ['curve', 'years', 'probability of arrival', 'low (95%)', 'high (95%)'],
      rows: curves.flatMap(({ label, release: { cdf } }) =>
        cdf.log10Years.map((t, k) => [label, 10 ** t, cdf.probability[k], cdf.low[k], cdf.high[k]]),
      ),
    }),
  };
}

export function arrivalFigure(release: ReleaseSummary, naming: Naming): Figure {
  return cdfFigure([{ label: release.name, release }], {
    id: `cdf${naming.id}`,
    title: `Chance of arrival${naming.title}`,
    caption:
      'The distribution function of the travel time. The band is the pointwise 95% interval of the computation: sampling error and estimated grid bias.',
  });
}

export function bothAnswersFigure(
  uncertain: ReleaseSummary,
  fixed: ReleaseSummary,
  naming: Naming,
): Figure {
  const curves = [
    { label: 'Uncertain parameters', release: uncertain },
    { label: 'Those of the project', release: fixed },
  ];
  return cdfFigure(curves, {
    id: `cdf-parameters${naming.id}`,
    title: `The effect of uncertain parameters${naming.title}`,
    caption:
      'The distribution function of the travel time, with the mean, the sill and the length drawn from their posterior, and with them as the project has them.',
  });
}

export function beforeAndAfterFigure(curves: readonly Curve[], naming: Naming): Figure {
  return cdfFigure(curves, {
    id: `cdf-heads${naming.id}`,
    title: `The effect of the measured heads${naming.title}`,
    caption:
      'The distribution function of the travel time, with and without the heads, each with its pointwise 95% band.',
  });
}

export function scenariosFigure(curves: readonly Curve[], naming: Naming): Figure {
  return cdfFigure(curves, {
    id: `scenarios${naming.id}`,
    title: `Scenarios compared${naming.title}`,
    caption:
      'The distribution function of the travel time in each scenario, with its pointwise 95% band.',
  });
}

export function densityFigure(
  release: ReleaseSummary,
  { log10Years, values, low, high, bandwidth }: Density,
  naming: Naming,
): Figure {
  const series = {
    label: release.name,
    points: Array.from(log10Years, (t, k): XY => [10 ** t, values[k]]),
    intervals: Array.from(low, (end, k): XY => [end, high[k]]),
  };
  const [least, peak] = [Math.min(...values), Math.max(...high)];
  const dips =
    least < -0.002 * peak ? ' It dips below zero where the signed multilevel terms are noisy.' : '';
  const x = {
    ...timeAxis([release]),
    domain: [10 ** log10Years[0], 10 ** log10Years[log10Years.length - 1]] as const,
  };
  return {
    id: `density${naming.id}`,
    title: `Density of the travel time${naming.title}`,
    caption: `A kernel estimate with a bandwidth of ${formatSignificant(bandwidth, 2)} in log₁₀ years. The band is the pointwise 95% interval of its sampling error; smoothing also lowers the peak a little.${dips}`,
    draw: chartPanels({
      x,
      y: { title: 'Density (per decade of time)', domain: [Math.min(0, least), 1.05 * peak] },
      series: [series],
      intervalLabel: '95% band',
    }),
    data: () => ({
      columns: ['years', 'density (per unit of log10 years)', 'low (95%)', 'high (95%)'],
      rows: Array.from(log10Years, (t, k) => [10 ** t, values[k], low[k], high[k]]),
    }),
  };
}

export function gridAxis(grids: readonly GridShape[]): Axis {
  return {
    title: 'Grid (cells from west to east)',
    domain: [-0.4, grids.length - 0.6],
    ticks: grids.map(({ nx }, level) => [level, `${nx}`]),
  };
}

/** A value for each level that has one. */
export function byLevel(
  label: string,
  values: readonly (number | undefined)[],
  errors?: readonly number[],
): Series {
  const levels = [...values.keys()].filter((level) => values[level] !== undefined);
  const points = levels.map((level): XY => [level, values[level] ?? NaN]);
  const intervals =
    errors &&
    points.map(([level, value]): XY => [
      value - Z_95 * errors[level],
      value + Z_95 * errors[level],
    ]);
  return { label, points, intervals, hasSymbols: true };
}

/** `costs` are those of one sample on each level. */
export function levelsFigure(
  { levels }: ReleaseSummary,
  costs: readonly number[],
  naming: Naming,
): Figure {
  const x = gridAxis(levels);
  const total = levels.reduce((sum, { samples }, level) => sum + samples * costs[level], 0);
  const shares = levels.map(({ samples }, level) => (100 * samples * costs[level]) / total);
  const of = (key: keyof LevelSummary): number[] => levels.map((level) => level[key] ?? NaN);
  const corrections = of('mean').map((mean, level) => (level > 0 ? mean : undefined));
  const errors = levels.map(({ variance, samples }) => Math.sqrt(variance / samples));
  return {
    id: `levels${naming.id}`,
    title: `The levels of the estimate${naming.title}`,
    caption:
      'The first grid estimates the mean of log₁₀ years, and each finer one a correction to it. Bars are 95% intervals. Costs are modelled.',
    draw: chartPanels(
      {
        heading: 'Mean correction',
        x,
        y: { title: 'Mean (log₁₀ years)' },
        series: [byLevel('Mean', corrections, errors)],
      },
      {
        heading: 'Variance of a sample',
        x,
        y: { title: 'Variance (log₁₀ years)²', isLog: true },
        series: [byLevel('Variance', of('variance'))],
      },
      {
        heading: 'Samples',
        x,
        y: { title: 'Samples (count)', isLog: true },
        series: [byLevel('Samples', of('samples'))],
      },
      {
        heading: 'Cost',
        x,
        y: { title: 'Share of the work (%)', domain: [0, Math.max(...shares) * 1.15] },
        series: [byLevel('Cost', shares)],
      },
    ),
    data: () => ({
      columns: [
        'nx',
        'ny',
        'samples',
        'mean (log10 years)',
        'variance',
        'kurtosis',
        'share of the work (%)',
      ],
      rows: levels.map(({ nx, ny, samples, mean, variance, kurtosis }, level) => [
        nx,
        ny,
        samples,
        mean,
        variance,
        kurtosis,
        shares[level],
      ]),
    }),
  };
}
