import * as chartJs from 'chart.js';
import { theme } from '../state/theme.svelte';
import { chartConfig, NOTES } from './chart-config';
import { samplesChart } from './progress-charts';

const { Chart } = chartJs;
Chart.register(
  chartJs.BarController,
  chartJs.BarElement,
  chartJs.LineController,
  chartJs.LineElement,
  chartJs.PointElement,

  chartJs.LinearScale,
  chartJs.LogarithmicScale,
  chartJs.Filler,
  chartJs.Legend,
  chartJs.Tooltip,
  NOTES,
);

export function createChart(
  canvas: HTMLCanvasElement,
  config: chartJs.ChartConfiguration,
): chartJs.Chart {
  Object.assign(Chart.defaults.font, { size: 11, family: theme.token('font') });
  Chart.defaults.locale = 'en-US';
  return new Chart(canvas, config);
}

/** The first chart of each kind is slow to draw, so one is drawn unseen before a run needs the cores. */
export function warmUpCharts(): void {
  const chart = samplesChart([{ nx: 1, ny: 1, samples: 9, foreseen: 9 }]);
  for (const asBars of [false, true]) {
    const config = chartConfig(chart, { asBars });
    const unseen = { ...config, options: { ...config.options, responsive: false } };
    setTimeout(() => createChart(document.createElement('canvas'), unseen).destroy());
  }
}
