// Runs side by side, and the inputs that set them apart.
import { formatSignificant } from '../base/number-format';
import { SI } from '../base/working-units';
import { Z_95 } from '../numerics/normal';
import type { HeadUse } from '../project/constants';
import { counterpartOf, releaseName, withLabelsOf } from '../project/labels';
import { asksForPosterior } from '../project/parameters';
import { releasesOf } from '../project/releases';
import type { Project } from '../project/schema';
import { haveSameSamples } from '../project/staleness';
import { unitsOf } from '../project/units';
import type { Change } from '../run/findings/change';
import type { Summary } from '../run/planning/summary-format';
import { caveatOf } from './checks';
import { modelTable } from './inputs';
import { boreholeTables, featureTables } from './listings';
import { describeCrossing, type Curve } from './receptors';
import { quantileCells, timeUnitOf, type TextTable } from './text-table';

export interface ComparedRun {
  readonly name: string;
  readonly project: Project;
  readonly summary: Summary;
  /** From the first run of those compared. */
  readonly changes?: readonly Change[];
}

/** Each run's answer for one release of `project`, whatever that was called when it ran. */
export function scenarioCurves(
  project: Project,
  release: number,
  runs: readonly ComparedRun[],
): Curve[] {
  return runs.flatMap(({ name: label, project: own, summary }) => {
    const found = summary.releases[counterpartOf(release, project, own) ?? -1];
    return found ? [{ label, release: found }] : [];
  });
}

export function scenarioTable(project: Project, runs: readonly ComparedRun[]): TextTable {
  // A run's rows keep the project's order of releases, and any of its own follow.
  const listed = runs
    .flatMap(({ name: label, project: own, summary }) =>
      summary.releases.map((release, k) => ({
        label,
        release,
        name: releaseName(k, own, project),
        place: counterpartOf(k, own, project) ?? releasesOf(project).length,
      })),
    )
    .sort((a, b) => a.place - b.place);
  const hasSinks = listed.some(({ release }) => release.outcomes.captured > 0);
  const unit = timeUnitOf(
    listed.map(({ release }) => release),
    unitsOf(project),
  );
  const doubtful = runs
    .filter(({ summary }) => caveatOf(summary, SI))
    .map(({ name }) => `“${name}”`);
  return {
    caption:
      `Travel time in ${unit.symbol}${hasSinks ? ', to wherever the journey ends' : ''}, by scenario.` +
      (doubtful.length > 0
        ? ` These have serious warnings, and should not be relied on: ${doubtful.join(', ')}.`
        : ''),
    head: [
      'Scenario',
      'Release',
      '5%',
      'Median',
      '95%',
      ...(hasSinks ? ['Crosses the boundary'] : []),
    ],
    rows: listed.map(({ label, name, release }) => [
      label,
      name,
      ...quantileCells(release, unit),
      ...(hasSinks ? [describeCrossing(release)] : []),
    ]),
    firstNumeric: 2,
  };
}

/** A change of more log10 years than this is given as a factor. */
const PLAIN_CHANGE = 1;

/** The change in the geometric mean, and its 95% interval, with the figures that its error supports. */
function changeCells({ mean, rmse }: Change): [change: string, interval: string] {
  const [middle, low, high] = [0, -Z_95, Z_95].map(
    (score) => 100 * (10 ** (mean + score * rmse) - 1),
  );
  if (Math.abs(mean) > PLAIN_CHANGE) {
    const [factor, least, most] = [0, -Z_95, Z_95].map(
      (score) => `×${formatSignificant(10 ** (mean + score * rmse), 2)}`,
    );
    return [factor, `${least} to ${most}`];
  }

  const signed = (percent: number): string => {
    const digits = Math.abs(percent).toFixed(high - low < 4 ? 1 : 0);
    return `${Number(digits) === 0 ? '' : percent < 0 ? '−' : '+'}${digits}%`;
  };
  return [signed(middle), `${signed(low)} to ${signed(high)}`];
}

export function describeChange(change: Change): string {
  const [middle, interval] = changeCells(change);
  return interval === `${middle} to ${middle}` ? middle : `${middle} (${interval})`;
}

const REFITTED =
  'The rock is fitted again, as if the heads had been measured with the change in place. To forecast a new well or other stress, ignore the heads in both runs.';

const OTHER_DATA =
  'Only one of the runs honours all the measurements, and part of the change comes from that.';

/** What a reader must know before taking these changes for the effect of an edit. */
export function changeCaveats(changes: readonly Change[]): string[] {
  return [
    ...(changes.some(({ hasOtherData }) => hasOtherData) ? [OTHER_DATA] : []),
    ...(changes.some(({ isRefitted }) => isRefitted) ? [REFITTED] : []),
  ];
}

/** The names of the two releases that a change compares, or their one name. */
export function comparedNames(
  { release, earlierRelease }: Change,
  earlier: Project,
  later: Project,
  present: Project,
): string[] {
  return [
    ...new Set([
      releaseName(earlierRelease, earlier, present),
      releaseName(release, later, present),
    ]),
  ];
}

/** Releases go by their names in `project`. */
export function changeTable(project: Project, runs: readonly ComparedRun[]): TextTable | undefined {
  const rows = runs.flatMap(({ name, project: own, changes = [] }) =>
    changes.map((change) => {
      const [middle, interval] = changeCells(change);
      return [
        name,
        comparedNames(change, runs[0].project, own, project).join(' to '),
        middle,
        interval === `${middle} to ${middle}` ? 'Within its last digit' : interval,
      ];
    }),
  );
  if (rows.length === 0) return undefined;
  const caveats = changeCaveats(runs.flatMap(({ changes }) => changes ?? []));
  return {
    caption: `The change in the geometric mean travel time from “${runs[0].name}”. Runs with one seed mostly simulate the same rock, so a change is often known better than either time.${caveats.map((caveat) => ` ${caveat}`).join('')}`,
    head: ['Scenario', 'Release', 'Change', '95% interval'],
    rows,
    firstNumeric: 2,
  };
}

/** More differences than this are counted, and not listed. */
const MOST_DIFFERENCES = 12;
const HEAD_USE_WORDS: Record<HeadUse, string> = {
  linear: 'Honoured',
  nonlinear: 'Honoured, with a nonlinear correction',
  ignore: 'Ignored',
};

/** Every input in words, by its title. A command's flags may have overridden the project's settings, so those are the run's. */
function inputsOf(project: Project, { heads, seed, unconditional }: Summary): Map<string, string> {
  const inWords = ({ head, rows }: TextTable, title: (name: string) => string): string[][] =>
    rows.map(([name, ...cells]) => [
      title(name),
      cells
        .flatMap((cell, k) => (cell && head[k + 1] !== 'Rate' ? `${head[k + 1]} ${cell}` : []))
        .join(', '),
    ]);
  const rows = [
    ...modelTable(project).rows,
    ...featureTables(project).flatMap((table) => inWords(table, (name) => `${name}, position`)),
    ...boreholeTables(project).flatMap((table) => inWords(table, (name) => `Borehole: ${name}`)),
    ['Measured heads', HEAD_USE_WORDS[heads?.use ?? 'ignore']],
    ['Boreholes', unconditional ? 'Ignored' : 'Honoured'],
    ['Uncertain parameters', asksForPosterior(project) ? 'Allowed for' : 'Not allowed for'],
    ['Random seed', `${seed}`],
  ];
  return new Map(rows.map(([title, value]) => [title, value]));
}

/** What differs between the runs, with a column for each, in the units and names of `project`. */
export function differenceTable(project: Project, runs: readonly ComparedRun[]): TextTable {
  const projects = runs.map((run) => withLabelsOf(run.project, project));
  const inputs = projects.map((one, k) => inputsOf(one, runs[k].summary));
  const titles = [...new Set(inputs.flatMap((one) => [...one.keys()]))];
  const rows = titles
    .map((title) => [title, ...inputs.map((one) => one.get(title) ?? 'None')])
    .filter(([, first, ...others]) => others.some((other) => other !== first));
  const isSameInWords = (a: number, b: number): boolean =>
    rows.every((row) => row[a + 1] === row[b + 1]);
  const hasUnlisted = projects.some((one, a) =>
    projects.some((other, b) => b > a && isSameInWords(a, b) && !haveSameSamples(one, other)),
  );
  const sentences = [
    rows.length > 0 || hasUnlisted
      ? 'The inputs that differ between the scenarios.'
      : 'The scenarios have the same inputs.',
    rows.length > MOST_DIFFERENCES && `There are ${rows.length - MOST_DIFFERENCES} more.`,
    hasUnlisted && 'Some differ in a surface, a long shape or a prior, which is not listed.',
  ];
  return {
    caption: sentences.filter(Boolean).join(' '),
    head: ['Input', ...runs.map(({ name }) => name)],
    rows: rows.slice(0, MOST_DIFFERENCES),
  };
}
