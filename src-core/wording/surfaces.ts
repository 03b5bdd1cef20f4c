// Surfaces in words and tables, for the report, the app and the terminal.
import { formatPercent, formatSignificant } from '../base/number-format';
import type { StoredSurface } from '../project/schema';
import type { Score } from '../surfaces/fitter';
import { METHOD_NAMES } from '../surfaces/method-names';
import type { TextTable } from './text-table';

export function formatRmse({ rmse }: Score): string {
  return rmse === undefined ? 'not scored' : formatSignificant(rmse, 3);
}

export function describeSurface({ fit, raster }: StoredSurface): string {
  if (!fit) return raster === undefined ? 'Given as a grid.' : `From the raster ${raster}.`;
  const { method, isChosen, points, scores } = fit;
  const rmse = scores.find((score) => score.method === method)?.rmse;
  const fitted = `Fitted to ${points.toLocaleString('en-US')} boreholes`;
  if (rmse === undefined)
    return `${fitted}, which are too few to check it. Method: ${METHOD_NAMES[method].toLowerCase()}.`;
  const why = isChosen ? 'as chosen' : `the best of ${scores.length}`;
  return `${fitted}. One that is left out is missed by about ${formatSignificant(rmse, 2)} m. Method: ${METHOD_NAMES[method].toLowerCase()}, ${why}.`;
}

export function describeExtrapolation(share: number): string {
  return share > 0
    ? `It is extrapolated over ${formatPercent(share)} of the domain, which is hatched.`
    : '';
}

export function rankingTable(
  scores: readonly Score[],
  subject: string,
  unit: string = '',
): TextTable {
  return {
    caption: `${subject}: the methods, by the root mean square miss of values that they were not shown.`,
    head: ['Method', 'Setting', `Miss${unit}`],
    rows: scores.map((score) => [METHOD_NAMES[score.method], score.setting, formatRmse(score)]),
    firstNumeric: 2,
  };
}
