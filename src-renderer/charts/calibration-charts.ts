import type { FitSummary } from '../../src-core/calibrate/fit-findings';
import { headRange } from '../../src-core/wording/calibration';
import { lineChart, type ChartSpec } from './chart-specs';
import { axis, chartOptions, dots, line, type XY } from './chart-style';

export function headsChart(summary: FitSummary): ChartSpec {
  const { heads } = summary;
  const [min, max] = headRange(summary);
  const against = (key: 'before' | 'simulated'): XY[] =>
    heads.map((one) => ({ x: one.observed, y: one[key] }));
  const describe = ({ x, y }: XY): string =>
    `${heads.find(({ observed }) => observed === x)?.name}, ${y.toFixed(2)} m for ${x.toFixed(2)} m`;
  const options = chartOptions(
    { x: axis('Measured head (m)', { min, max }), y: axis('Simulated (m)', { min, max }) },
    describe,
    true,
  );
  Object.assign(options.plugins?.legend?.labels ?? {}, { usePointStyle: true, boxHeight: 7 });
  const equal = [min, max].map((end) => ({ x: end, y: end }));
  return lineChart(
    [
      dots('Calibrated', against('simulated')),
      dots('Kriged', against('before'), 1),
      line('', equal, 2),
    ],
    { ...options, interaction: { mode: 'nearest', intersect: true } },
  );
}
