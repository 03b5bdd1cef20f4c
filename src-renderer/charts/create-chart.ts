import * as chartJs from 'chart.js';
import { theme } from '../state/theme.svelte';
import { estimateChart, samplesChart, type ChartSpec } from './chart-specs';
import { NOTES } from './survey-charts';

const { Chart } = chartJs;
Chart.register(
  chartJs.BarController,
  chartJs.BarElement,
  chartJs.LineController,
  chartJs.LineElement,
  chartJs.PointElement,
  chartJs.CategoryScale,
  chartJs.LinearScale,
  chartJs.LogarithmicScale,
  chartJs.Filler,
  chartJs.Legend,
  chartJs.Tooltip,
  NOTES,
);

export function createChart(canvas: HTMLCanvasElement, spec: ChartSpec): chartJs.Chart {
  Object.assign(Chart.defaults.font, { size: 11, family: theme.token('font') });
  Chart.defaults.locale = 'en-US';
  return new Chart(canvas, spec);
}

/** The first chart of each kind is slow to draw, so one is drawn unseen before a run needs the cores. */
export function warmUpCharts(): void {
  const moment = {
    seconds: 1,
    stage: '',
    share: 0,
    estimates: [{ mean: 1, error: 1 }],
    levels: [{ nx: 1, ny: 1, samples: 9, foreseen: 9 }],
  };
  for (const spec of [estimateChart([moment, moment], 0), samplesChart(moment.levels)]) {
    const unseen = { ...spec, options: { ...spec.options, responsive: false } };
    setTimeout(() => createChart(document.createElement('canvas'), unseen).destroy());
  }
}
