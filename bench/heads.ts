// Whether the 90% interval of travel time holds the truth 90% of the time, with and without heads.
// Each truth is a realisation on a fine grid. Its heads at the boreholes, with noise, are all that a run is told.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, median, range } from 'd3-array';
import { HeadGauges } from '../src-core/flow/head-gauges';
import { squareCells } from '../src-core/grid/grid';
import { drawNormals } from '../src-core/numerics/random';
import type { HeadUse } from '../src-core/project/constants';
import { exampleProject } from '../src-core/project/examples';
import type { Project } from '../src-core/project/schema';
import { finestMisfit } from '../src-core/run/findings/head-summary';
import { usualCalibrationGrid } from '../src-core/run/findings/with-heads';
import { createJob } from '../src-core/run/job/job';
import type { ReleaseSummary, Summary } from '../src-core/run/planning/summary-format';
import { Sampler } from '../src-core/run/sampling/sampler';
import { inFolder, printTable, runSeepline } from './processes';

const TRUTHS = 50;
const TRUTH_CELLS = 250_000;
const TRUTH_SEED = 2024;
const HEAD_ERROR = 0.05;
const TOLERANCE = 0.05;
/** A corrected multilevel run takes a minute or more, so these are plain runs on the calibration's grid. */
const CORRECTED_PAIRS = 50;

/** WIPP's boreholes and length, with the values drawn in towards the mean to suit a smaller sill. */
function milder(project: Project, variance: number): Project {
  const { field, boreholes = [] } = project;
  if (!field) return project;
  const [centre, shrink] = [Number(field.mean), Math.sqrt(variance / field.covariance.variance)];
  return {
    ...project,
    field: { ...field, covariance: { ...field.covariance, variance } },
    boreholes: boreholes.map((one) => ({
      ...one,
      log10T: centre + shrink * ((one.log10T ?? centre) - centre),
    })),
  };
}

const SITES: Record<string, Project> = {
  mild: milder(exampleProject('wipp'), 0.5),
  wipp: exampleProject('wipp'),
  'well-field': exampleProject('well-field'),
};

interface Truth {
  readonly project: Project;
  readonly years: number;
}

function truthsOf(site: Project): Truth[] {
  const grid = squareCells(site.domain, TRUTH_CELLS);
  const sampler = new Sampler(createJob(site, { grid, seed: TRUTH_SEED, heads: 'ignore' }));
  const { boreholes = [] } = site;
  return range(TRUTHS).map((index) => {
    const { solver, tracker } = sampler.solveTwins(0, index);
    const levels = new HeadGauges(solver.grid, boreholes).read(solver, 0);
    const noise = drawNormals(levels.length, { seed: TRUTH_SEED, stream: 1 }, index);
    const measured = boreholes.map((borehole, k) => ({
      ...borehole,
      head: levels[k] + HEAD_ERROR * noise[k],
      headError: HEAD_ERROR,
    }));
    const project = {
      ...site,
      boreholes: measured,
      run: { tolerance: TOLERANCE, seed: index + 1 },
    };
    return { project, years: tracker.track(tracker.model.releases[0], 0).years };
  });
}

async function runAll(truths: readonly Truth[], use: HeadUse): Promise<Summary[]> {
  return inFolder(async (folder) => {
    const summaries: Summary[] = [];
    for (const { project } of truths) {
      const file = join(folder, 'truth.json');
      writeFileSync(file, JSON.stringify(project));
      const { nx, ny } = usualCalibrationGrid(project);
      const plain = ['--method', 'mc', '--grid', `${nx}x${ny}`, '--samples', `${CORRECTED_PAIRS}`];
      const method = use === 'nonlinear' ? plain : [];
      summaries.push(
        (await runSeepline(file, '--heads', use, '--threads', '1', ...method)).findings,
      );
    }
    return summaries;
  });
}

function width({ quantileYears }: ReleaseSummary): number {
  return Math.log10(quantileYears['0.95'] / quantileYears['0.05']);
}

type Answer = Pick<Summary, 'releases' | 'heads' | 'withoutHeads'>;

function row(
  label: string,
  truths: readonly Truth[],
  answers: readonly Answer[],
  misfits: readonly (number | undefined)[],
): string[] {
  const releases = answers.map((answer) => answer.releases[0]);
  const errors = releases.map(({ log10Years }, k) => log10Years.mean - Math.log10(truths[k].years));
  const held = releases.filter(
    ({ quantileYears }, k) =>
      quantileYears['0.05'] <= truths[k].years && truths[k].years <= quantileYears['0.95'],
  );
  const narrower = answers.filter(
    ({ releases: [after], withoutHeads }) =>
      withoutHeads && width(after) < width(withoutHeads.releases[0]),
  );
  return [
    label,
    `${held.length}`,
    mean(releases, width)?.toFixed(2) ?? '',
    `${narrower.length}`,
    mean(errors)?.toFixed(3) ?? '',
    Math.sqrt(mean(errors, (error) => error ** 2) ?? NaN).toFixed(3),
    median(misfits)?.toFixed(2) ?? '',
    `${answers.filter(({ heads: found }) => found && found.calibration?.verdict !== 'fitted').length}`,
    `${answers.filter(({ heads: found }) => found?.unsettled).length}`,
  ];
}

/** Further arguments, such as `wipp nonlinear`, choose among the sites and the methods. */
export async function heads(): Promise<void> {
  const chosen = <Name extends string>(names: Name[]): Name[] =>
    names.some((name) => process.argv.includes(name))
      ? names.filter((name) => process.argv.includes(name))
      : names;
  for (const name of chosen(Object.keys(SITES))) {
    const truths = truthsOf(SITES[name]);
    const rows = [
      [
        'Heads',
        'Held',
        'Width',
        'Narrower',
        'Mean error',
        'RMS error',
        'Head misfit (m)',
        'Doubted',
        'Unsettled',
      ],
    ];
    for (const use of chosen<HeadUse>(['linear', 'nonlinear'])) {
      const summaries = await runAll(truths, use);
      if (rows.length === 1) {
        const before = summaries.map(
          ({ withoutHeads, releases }) => withoutHeads ?? { releases, misfits: [] },
        );
        rows.push(row('ignore', truths, before, before.map(finestMisfit)));
      }
      rows.push(
        row(
          use,
          truths,
          summaries,
          summaries.map((one) => one.heads && finestMisfit(one.heads)),
        ),
      );
    }
    printTable(`${name}: ${TRUTHS} truths, in log10 years`, rows);
  }
}
