import { InputError } from '../base/errors';
import { FlowSolver } from '../flow/flow-solver';
import { windowOnDomain, type Raster } from '../grid/raster';
import { POSSIBLE_LOG10_T } from '../project/constants';
import type { Project } from '../project/schema';
import { ParticleTracker, type Outcome } from './tracker';

/** One solve, as `seepline solve --json` prints it. These keys are a public interface. */
export interface SolveSummary {
  readonly balanceError: number;
  readonly releases: readonly {
    readonly name: string;
    readonly outcome: Outcome;
    readonly travelTimeYears: number;
    readonly end: readonly [x: number, y: number];
  }[];
  readonly warnings: readonly string[];
}

/** Solves the flow on a raster of log10 T, and tracks every release. */
export function solveField(
  project: Project,
  log10T: Raster,
): { summary: SolveSummary; heads: Raster } {
  const { grid, values, rasterCell } = windowOnDomain(log10T, project.domain);
  const warnings = checkLog10T(values);
  const solver = new FlowSolver(project, grid);
  solver.solveFor(values);

  const heads = new Float64Array(log10T.values.length).fill(NaN);
  for (let j = 0; j < grid.ny; j++) {
    for (let i = 0; i < grid.nx; i++) heads[rasterCell(i, j)] = solver.head(i, j, 0);
  }
  const tracker = new ParticleTracker(project, grid, solver.flows);
  const releases = project.releases.map((release) => {
    const { outcome, years, x, y } = tracker.track(release, 0);
    return { name: release.name, outcome, travelTimeYears: years, end: [x, y] as const };
  });
  return {
    summary: { balanceError: solver.balanceErrors[0], releases, warnings },
    heads: { ...log10T, values: heads },
  };
}

/** Catches a raster of T itself, or one whose no-data value is undeclared. */
export function checkLog10T(values: Float64Array): string[] {
  const { least, most } = POSSIBLE_LOG10_T;
  const absurd = values.find((value) => value < least || value > most);
  if (absurd !== undefined) {
    throw new InputError(
      `the raster holds ${absurd}, which cannot be log10 of a transmissivity in m2/s. ` +
        `Values must lie between ${least} and ${most}.`,
    );
  }
  if (!values.every((value) => value > 0)) return [];
  return [
    'Every value is above 0, which means T above 1 m2/s. The raster may hold T and not log10 T.',
  ];
}
