// What a reader must know before relying on a result: what was seen, and what to do about it.
import { mean } from 'd3-array';
import { exactnessWarnings } from '../../geostat/simulation/exactness';
import { distance } from '../../grid/geometry';
import { HIGH_KURTOSIS } from '../../mlmc/diagnostics';
import { RUN_DEFAULTS } from '../../project/constants';
import type { Project } from '../../project/schema';
import { modelsOf } from '../job/job-models';
import type { Ladder, Rung } from '../planning/hierarchy';
import { isUnfinished, type RunState } from '../planning/run-state';
import type { ReleaseSummary, Summary } from './findings';
import { headWarnings } from './head-summary';
import { surfaceWarnings } from './surface-warnings';

type Findings = Omit<Summary, 'warnings'>;

export const POOR_BALANCE = 1e-6;

export function runWarnings(state: RunState, ladder: Ladder, findings: Findings): string[] {
  const { project } = state.job;
  if (findings.releases.length === 0) return ['The run was stopped before it had any samples.'];
  const sill = mean(modelsOf(state.job), ({ model }) => model.covariance.variance) ?? 0;
  return [
    ...shortfall(state, findings),
    ...exactnessWarnings(findings.fields, sill),
    ...resolution(project, ladder[findings.fields.length - 1], sill),
    ...findings.releases.flatMap((release) => [...aboutRelease(project, release)]),
    ...balance(findings),
    ...aboutParameters(state),
    ...headWarnings(state, findings.heads),
    ...surfaceWarnings(project),
  ];
}

function* shortfall(state: RunState, { converged, releases, levels }: Findings): Generator<string> {
  if (converged) return;
  const reached = Math.max(...releases.map(({ log10Years }) => log10Years.rmse)).toPrecision(2);
  if (isUnfinished(state)) {
    yield `The run was stopped before it finished, with an error of ${reached} in log10 years.`;
    return;
  }
  const { nx, ny } = levels[levels.length - 1];
  yield (
    `The tolerance ${state.goal.tolerance} needs a grid finer than ${nx} x ${ny}, or more samples, which would not ` +
    `fit in the memory allowed. This is the best result within it, with an error of ${reached}.`
  );
}

function* resolution(project: Project, finest: Rung, sill: number): Generator<string> {
  const [dx, dy] = finest.finestCell;
  const cells = `The finest cells, ${dx.toPrecision(3)} by ${dy.toPrecision(3)} m,`;
  if (sill > 0 && finest.unresolvedVariance > sill / 2) {
    yield (
      `${cells} average away over half the variance of log10 T, so the spread of travel ` +
      'times may be understated. A tighter tolerance or a smaller domain gives finer cells.'
    );
  }
  for (const release of project.releases) {
    const well = project.wells?.find((well) => distance(well, release) < 2 * Math.max(dx, dy));
    if (!well) continue;
    yield (
      `${cells} do not resolve the flow between "${release.name}" and the well ` +
      `"${well.name}". A smaller domain gives finer cells.`
    );
  }
}

function* aboutRelease(
  project: Project,
  { name, outcomes, levels }: ReleaseSummary,
): Generator<string> {
  if (outcomes.stalled > 0) {
    const total = outcomes.exited + outcomes.captured + outcomes.stalled;
    const horizon = project.run?.horizonYears ?? RUN_DEFAULTS.horizonYears;
    yield (
      `"${name}": ${outcomes.stalled} of ${total} particles stalled in still water or at a ` +
      `sink that is not a well. Each counts as ${horizon.toExponential()} years, so the mean ` +
      'depends on that horizon; prefer the quantiles.'
    );
  }
  for (const { nx, ny, kurtosis, consistency } of levels) {
    if (kurtosis > HIGH_KURTOSIS) {
      yield (
        `"${name}": the kurtosis on the ${nx} x ${ny} grid is ${kurtosis.toFixed(0)}, so its ` +
        'variance rests on a few rare samples. A tighter tolerance makes the error bar surer.'
      );
    }
    if (consistency !== null && consistency > 1) {
      yield (
        `"${name}": the ${nx} x ${ny} level disagrees with the level before it by more than ` +
        'chance allows. Run again with another seed before relying on this result.'
      );
    }
  }
}

function* aboutParameters({ job, fixed }: RunState): Generator<string> {
  if (job.project.run?.uncertainParameters && !job.parameters) {
    yield 'This answer takes the covariance as known: the run with uncertain parameters has not begun.';
  }
  if (fixed && !fixed.converged)
    yield 'The run with fixed parameters stopped short of its tolerance.';
  yield* job.parameters?.posterior.warnings ?? [];
}

function* balance({ worstBalanceError }: Findings): Generator<string> {
  if (worstBalanceError <= POOR_BALANCE) return;
  yield (
    `In the worst realisation, water is out of balance by ${worstBalanceError.toPrecision(2)} ` +
    'of the flow. Its contrasts in transmissivity are beyond what the solver resolves.'
  );
}
