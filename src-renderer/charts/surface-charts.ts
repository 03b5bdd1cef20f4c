import { SIDE_NAMES } from '../../src-core/project/constants';
import type { Profile } from '../../src-core/project/surface-maps';
import { lineChart, type ChartSpec } from './chart-specs';
import { axis, chartOptions, compact, line, type XY } from './chart-style';

export function profilesChart(profiles: readonly Profile[]): ChartSpec {
  const series = profiles.map(({ side, points }, index) =>
    line(
      SIDE_NAMES[side],
      points.map(({ distance, head }) => ({ x: distance, y: head })),
      index,
    ),
  );
  const scales = {
    x: axis('From the south or west end (m)'),
    y: axis('Head (m)'),
  };
  const describe = ({ x, y }: XY): string => `${y.toFixed(2)} m at ${compact(x)} m`;
  return lineChart(series, chartOptions(scales, describe, true));
}
