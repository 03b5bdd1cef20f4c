// A run's summary in words, for the terminal.
import { formatDuration } from '../../src-core/base/number-format';
import type { WorkingUnits } from '../../src-core/base/working-units';
import type { StoredResult } from '../../src-core/io/results/result-file';
import type { Project } from '../../src-core/project/schema';
import { unitsOf } from '../../src-core/project/units';
import type { Change } from '../../src-core/run/findings/change';
import type { ReleaseSummary, Summary } from '../../src-core/run/planning/summary-format';
import { OUTCOMES } from '../../src-core/transport/tracker';
import { describeFit, headCheck } from '../../src-core/wording/calibration';
import { caveatOf, checksOf, verdictOf } from '../../src-core/wording/checks';
import { describeRefinement } from '../../src-core/wording/early-arrivals';
import { findingOf } from '../../src-core/wording/finding';
import { describeBackend, describeGrids } from '../../src-core/wording/run-notes';
import {
  budgetTable,
  comparisonTables,
  findingTables,
  levelsTable,
} from '../../src-core/wording/run-tables';
import { changeCaveats, comparedNames, describeChange } from '../../src-core/wording/scenarios';
import { posteriorTable } from '../../src-core/wording/survey';
import {
  describeFooting,
  describeOverconfidence,
  describeShares,
  sharesTable,
} from '../../src-core/wording/uncertainty';
import { captioned, wrap } from './output';

export function describeChanges(
  changes: readonly Change[],
  file: string,
  earlier: Project,
  later: Project,
): string[] {
  if (changes.length === 0)
    return wrap(
      `No change from ${file} can be given: the two runs have no release in common with an error bar.`,
    );
  const sentences = changes.map((change) => {
    const names = comparedNames(change, earlier, later, later).map((name) => `“${name}”`);
    const subject =
      names.length > 1 ? `from that of ${names[0]} to that of ${names[1]}` : `of ${names[0]}`;
    return `From ${file}, the geometric mean time ${subject} changes by ${describeChange(change)}.`;
  });
  return [...sentences, ...changeCaveats(changes).flatMap(wrap)];
}

/** `changed` are the lines that compare it with another run. */
export function describeRun(
  { summary, state }: StoredResult,
  project: Project,
  seconds: number,
  changed: readonly string[] = [],
): string[] {
  const heading = [project.name, project.description].filter((line) => line !== undefined);
  const units = unitsOf(project);
  const caveat = caveatOf(summary, units);
  return [
    ...heading.flatMap(wrap),
    ...(caveat ? ['', ...wrap([caveat.text, ...caveat.remedies.slice(0, 1)].join(' '))] : []),
    ...(changed.length > 0 ? ['', ...changed] : []),
    ...summary.releases.flatMap((release, index) => [
      '',
      ...wrap(Object.values(findingOf(release, project)).join(' ')),
      ...[...findingTables(release, project), ...comparisonTables(summary, index, units)].flatMap(
        captioned,
      ),
      ...(state.refinements ?? [])
        .filter((one) => one.release === index)
        .flatMap((one) => wrap(describeRefinement(one, project))),
      ...(release.aimedQuantile
        ? checksOf(summary, release, units)
            .slice(1, 2)
            .map(({ text }) => text)
        : []),
      ...describeInputs(release),
      ...[budgetTable(release, units), levelsTable(release)].flatMap(captioned),
      describeOutcomes(release),
    ]),
    '',
    ...describeBasis(project, summary),
    describeMethod(summary, seconds),
    describeGrids(summary, units),
    ...describeFields(summary),
    ...describeHeads(summary, units),
    ...wrap(describeBackend(summary)),
    ...wrap(verdictOf(summary, units).text),
  ];
}

function describeInputs(release: ReleaseSummary): string[] {
  const table = sharesTable(release);
  return table && release.varianceShares
    ? [...captioned(table), ...wrap(describeShares(release.varianceShares))]
    : [];
}

function describeBasis(project: Project, summary: Summary): string[] {
  const offer = describeOverconfidence(project) && ' Carry that uncertainty with --priors.';
  const footing = describeFooting(project, summary);
  const drawn = summary.posterior?.evidence
    ? [...captioned(posteriorTable(summary.posterior, project)).slice(1), '']
    : [];
  return [...drawn, ...(footing ? [...wrap(footing + offer), ''] : [])];
}

function describeOutcomes({ outcomes }: ReleaseSummary): string {
  const counts = OUTCOMES.filter((outcome) => outcomes[outcome] > 0).map(
    (outcome) => `${outcomes[outcome].toLocaleString('en-US')} ${outcome}`,
  );
  return `  Particles: ${counts.join(', ')}.`;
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

function describeHeads({ heads }: Summary, units: WorkingUnits): string[] {
  if (!heads?.calibration) return [];
  return wrap(`${describeFit(heads.calibration, units).text} ${headCheck(heads, units).text}`);
}

function describeFields({ fields, unconditional, worstBalanceError }: Summary): string[] {
  if (fields.length === 0) return [];
  const [{ waves }] = fields;
  const isExact = fields.every((field) => field.isExact);
  const exactness = waves ? `sums of ${waves} waves` : isExact ? 'exact' : 'approximate';
  return [
    `${unconditional ? 'Unconditional fields' : 'Fields'} are ${exactness}. ` +
      `Water balances to ${worstBalanceError.toExponential(0)} or better in every solve.`,
  ];
}
