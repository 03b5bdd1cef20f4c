// A run's findings as tables, for the terminal, the window and the report alike.
import { formatPercent, formatSignificant, relativeError } from '../base/number-format';
import { QUANTILES, type ReleaseSummary, type Summary } from '../run/planning/summary-format';
import { beforeAndAfterTable } from './calibration';
import {
  boundaryOf,
  chanceWithin,
  endingPhrase,
  receptorsTaking,
  receptorTable,
} from './receptors';
import { bothAnswersTable } from './survey';
import { formatFixed, type TextTable } from './text-table';

export function findingTable(release: ReleaseSummary, arrivalYears: readonly number[]): TextTable {
  const taking = receptorsTaking(release);
  const verb = taking.length > 0 ? 'end' : 'arrive';
  const quantiles = QUANTILES.map((share) => [
    `${share === '0.5' ? 'Half' : formatPercent(Number(share))} ${verb} within`,
    `${formatSignificant(release.quantileYears[share])} years`,
    release.quantileIntervalYears[share].map((years) => formatSignificant(years)).join(' to '),
  ]);
  const boundary = boundaryOf(release);
  const wells = taking.filter(({ kind }) => kind === 'well');
  const goals = boundary && taking.length > 0 ? [boundary, ...wells] : [undefined];
  const chances = arrivalYears.flatMap((years) =>
    goals.map((goal) => {
      const { estimate, low, high } = chanceWithin(release, years, goal);
      const label = `Chance of ${goal ? endingPhrase(goal) : 'arrival'} within ${formatSignificant(years, 6)} years`;
      return [label, formatPercent(estimate), [low, high].map(formatPercent).join(' to ')];
    }),
  );
  const end = taking.length > 0 ? ' to wherever the journey ends' : '';
  return {
    caption: `Travel time from “${release.name}”${end}, over the simulated aquifers.`,
    head: ['Quantity', 'Estimate', '95% interval'],
    rows: [...quantiles, ...chances],
    firstNumeric: 1,
  };
}

/** A release's finding, and the tables that say what heads and uncertain parameters changed in it. */
export function findingTables(
  summary: Summary,
  release: number,
  arrivalYears: readonly number[],
): TextTable[] {
  const comparisons = [beforeAndAfterTable(summary, release), bothAnswersTable(summary, release)];
  const own = findingTable(summary.releases[release], arrivalYears);
  const tables = [receptorTable(summary.releases[release]), own, ...comparisons];
  return tables.filter((table) => table !== undefined);
}

export function budgetTable({ name, log10Years }: ReleaseSummary): TextTable {
  const { mean, extrapolation, standardError, bias, rmse } = log10Years;
  return {
    caption: `The mean of log₁₀ years from “${name}”, and its error: a geometric mean of ${formatSignificant(10 ** mean)} years ± ${formatPercent(relativeError(rmse))}. The extrapolated part stands for grids finer than the finest. The total is the root sum of squares of the two errors.`,
    head: ['Error budget', 'log₁₀ years'],
    rows: [
      ['Mean', formatFixed(mean, 6)],
      ['Of which extrapolated', formatFixed(extrapolation, 4)],
      ['Standard error', formatFixed(standardError, 4)],
      ['Grid bias', bias === null ? 'not estimated' : formatFixed(bias, 4)],
      ['Total error', formatFixed(rmse, 4)],
    ],
    firstNumeric: 1,
  };
}

export function levelsTable({ levels, rates, savingOverMonteCarlo }: ReleaseSummary): TextTable {
  const [alpha, beta, gamma] = [rates.alpha, rates.beta, rates.gamma].map((one) => one?.toFixed(1));
  const sentences = [
    'The first grid estimates the mean, and each finer one a correction to it.',
    alpha &&
      beta &&
      gamma &&
      `With cell size h, corrections go as h^${alpha}, their variance as h^${beta}, cost as h^-${gamma}.`,
    savingOverMonteCarlo &&
      `Plain Monte Carlo on the finest grid would cost ${formatSignificant(savingOverMonteCarlo, 2)} times as much.`,
  ];
  return {
    caption: sentences.filter(Boolean).join(' '),
    head: ['Grid', 'Samples', 'Mean', 'Variance', 'Kurtosis', 'Consistency'],
    rows: levels.map(({ nx, ny, samples, mean, variance, kurtosis, consistency }) => [
      `${nx} × ${ny}`,
      samples.toLocaleString('en-US'),
      formatFixed(mean, 4),
      variance.toExponential(1),
      kurtosis.toFixed(1),
      consistency?.toFixed(2) ?? '',
    ]),
    firstNumeric: 1,
  };
}
