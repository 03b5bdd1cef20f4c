// A run's summary in words, for the terminal.
import {
  formatDuration,
  formatPercent,
  formatSignificant,
  relativeError,
} from '../../src-core/base/number-format';
import type { Project } from '../../src-core/project/schema';
import type { ReleaseSummary, Summary } from '../../src-core/run/findings/findings';
import { OUTCOMES } from '../../src-core/transport/tracker';
import { beforeAndAfterTable, describeFit, headCheck } from '../../src-core/wording/calibration';
import { describeBackend, describeGrids } from '../../src-core/wording/finding';
import { bothAnswersTable } from '../../src-core/wording/survey';
import { captioned, tabulate, wrap } from './output';

export function describeRun(summary: Summary, project: Project, seconds: number): string[] {
  const heading = [project.name, project.description].filter((line) => line !== undefined);
  return [
    ...heading.flatMap(wrap),
    ...summary.releases.flatMap((release, index) => [
      '',
      ...describeRelease(release),
      ...describeBoth(summary, index),
    ]),
    '',
    describeMethod(summary, seconds),
    describeGrids(summary),
    ...describeFields(summary),
    ...describeHeads(summary),
    ...(summary.backend?.name === 'gpu' ? wrap(describeBackend(summary)) : []),
  ];
}

function describeBoth(summary: Summary, release: number): string[] {
  const tables = [beforeAndAfterTable(summary, release), bothAnswersTable(summary, release)];
  return tables.flatMap((table) => (table ? captioned(table) : []));
}

function describeRelease(release: ReleaseSummary): string[] {
  const { quantileYears, quantileIntervalYears, arrival, outcomes } = release;
  const quantiles = (
    [
      ['0.05', '5% arrive within'],
      ['0.5', 'Half arrive within'],
      ['0.95', '95% arrive within'],
    ] as const
  ).map(([key, label]) => [
    label,
    `${formatSignificant(quantileYears[key])} years`,
    quantileIntervalYears[key].map((years) => formatSignificant(years)).join(' to '),
  ]);
  const chances = arrival.map(({ years, probability, interval }) => [
    `Chance within ${formatSignificant(years, 6)} years`,
    formatPercent(probability),
    interval.map(formatPercent).join(' to '),
  ]);
  const endings = OUTCOMES.filter((outcome) => outcomes[outcome] > 0).map(
    (outcome) => `${outcomes[outcome].toLocaleString('en-US')} ${outcome}`,
  );
  return [
    `Travel time from "${release.name}"`,
    ...tabulate([['', 'Estimate', '95% interval'], ...quantiles, ...chances]),
    '',
    ...describeMean(release),
    `  Particles: ${endings.join(', ')}.`,
    ...describeLevels(release),
  ];
}

function describeMean({ log10Years }: ReleaseSummary): string[] {
  const { mean, rmse, standardError, bias, extrapolation } = log10Years;
  const parts = [
    `Standard error ${standardError.toFixed(4)}`,
    bias === null ? 'grid bias not estimated' : `grid bias ${bias.toFixed(4)}`,
    ...(extrapolation === 0 ? [] : [`after extrapolating by ${extrapolation.toFixed(4)}`]),
  ];
  return [
    `  Mean log10 years ${mean.toFixed(4)} ± ${rmse.toFixed(4)}: a geometric mean of ` +
      `${formatSignificant(10 ** mean)} years ± ${formatPercent(relativeError(rmse))}.`,
    `  ${parts.join(', ')}.`,
  ];
}

function describeLevels({ levels, rates, savingOverMonteCarlo }: ReleaseSummary): string[] {
  const rows = levels.map(({ nx, ny, samples, mean, variance, kurtosis, consistency }) => [
    `${nx} x ${ny}`,
    samples.toLocaleString('en-US'),
    mean.toFixed(4),
    variance.toExponential(2),
    kurtosis.toFixed(1),
    consistency?.toFixed(2) ?? '',
  ]);
  const lines = [
    '',
    ...tabulate([['Grid', 'Samples', 'Mean', 'Variance', 'Kurtosis', 'Consistency'], ...rows]),
  ];
  const { alpha, beta, gamma } = rates;
  if (alpha !== null && beta !== null && gamma !== null) {
    lines.push(
      `  With cell size h, corrections go as h^${alpha.toFixed(1)}, their variance as h^${beta.toFixed(1)}, cost as h^-${gamma.toFixed(1)}.`,
    );
  }
  if (savingOverMonteCarlo !== null) {
    lines.push(
      `  Plain Monte Carlo on the finest grid would cost ${formatSignificant(savingOverMonteCarlo, 2)} times as much.`,
    );
  }
  return lines;
}

function describeMethod(
  { converged, method, tolerance, seed, antithetic }: Summary,
  seconds: number,
): string {
  const name = method === 'mc' ? 'Plain Monte Carlo' : 'Multilevel Monte Carlo';
  const goal = tolerance === null ? 'its samples' : `the tolerance ${tolerance}`;
  const outcome = converged ? `reached ${goal} in` : `stopped short of ${goal} after`;
  return `${name}${antithetic ? ' with antithetic pairs' : ''} ${outcome} ${formatDuration(seconds)} (seed ${seed}).`;
}

function describeHeads({ heads }: Summary): string[] {
  if (!heads?.calibration) return [];
  return wrap(`${describeFit(heads.calibration).text} ${headCheck(heads).text}`);
}

function describeFields({ fields, unconditional, worstBalanceError }: Summary): string[] {
  if (fields.length === 0) return [];
  const exactness = fields.every((field) => field.isExact) ? 'exact' : 'approximate';
  return [
    `${unconditional ? 'Unconditional fields' : 'Fields'} are ${exactness}. ` +
      `Water balances to ${worstBalanceError.toExponential(0)} or better in every solve.`,
  ];
}
