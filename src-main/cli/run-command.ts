import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { blaming, InputError, locate } from '../../src-core/base/errors';
import type { GridShape } from '../../src-core/grid/grid';
import { formatEsriAscii } from '../../src-core/io/formats/esri-ascii';
import {
  formatResult,
  parseResult,
  resultOf,
  SAMPLING_SCHEME,
} from '../../src-core/io/results/result-file';
import type { HeadUse } from '../../src-core/project/constants';
import { unitsOf } from '../../src-core/project/units';
import { changesBetween } from '../../src-core/run/findings/change';
import { estimateMaps, mapRasters } from '../../src-core/run/findings/maps';
import { createJob, type JobOptions } from '../../src-core/run/job/create-job';
import { headUseOf, type Job, type Scheme } from '../../src-core/run/job/job';
import {
  aimsOf,
  isUnfinished,
  newRun,
  withGoal,
  type RunState,
} from '../../src-core/run/planning/run-state';
import { BACKENDS, type Backend } from '../../src-core/run/sampling/backend';
import { ofField } from '../../src-core/wording/field-terms';
import { shareGround } from '../../src-core/project/labels';
import type { SamplingWorker } from '../../src-workers/pool/sampling-worker';
import { ClusterError } from '../cluster/cluster-error';
import { makeFolder, prepareOutput, readWith, unusedName, writeAtomically } from '../files';
import { defaultMemoryBytes, withWorkers } from '../node-workers';
import {
  gridShape,
  headsOption,
  loadProject,
  positiveNumber,
  priorsOption,
  schemeOption,
  takesAims,
  takesProject,
  takesThreads,
  uncertaintyOption,
  wholeNumber,
  withUnits,
  type CommonOptions,
} from './arguments';
import { clusterOf, takesCluster, type ClusterOptions } from './cluster-options';
import { EXIT, printFindings } from './output';
import { describeChanges, describeRun } from './run-description';
import { watchRun } from './run-watch';

interface RunCommandOptions extends CommonOptions, ClusterOptions {
  readonly like?: string;

  readonly tolerance?: number;
  readonly quantile?: number;
  readonly chanceError?: number;
  readonly seed?: number;
  readonly threads?: number;
  readonly backend: Backend;
  readonly antithetic?: boolean;
  readonly unconditional?: boolean;
  readonly heads?: HeadUse;
  readonly method?: 'mlmc' | 'mc';
  readonly scheme?: Scheme;
  readonly grid?: GridShape;
  readonly samples?: number;
  readonly memory?: number;
  readonly timeLimit?: number;
  readonly out?: string;
  readonly resume?: string;
  readonly maps?: string;
}

const MAP_DIGITS = 8;
const FIXED_BY_RESULT = [
  'example',
  'seed',
  'antithetic',
  'unconditional',
  'uncertainParameters',
  'priors',
  'heads',
  'method',
  'scheme',
  'grid',
  'like',
];

export function defineRun(command: Command, builtFolder: URL): void {
  takesCluster(takesAims(takesThreads(takesProject(command))))
    .description('estimate the distribution of travel time')
    .option(
      '--tolerance <error>',
      'root mean square error allowed in mean log10 years',
      positiveNumber,
    )
    .option('--seed <n>', 'the random seed', wholeNumber(0))
    .option('--antithetic', 'sample in antithetic pairs (the default)')
    .option('--no-antithetic', 'sample one realisation at a time')
    .addOption(uncertaintyOption())
    .addOption(priorsOption())
    .addOption(headsOption())
    .option('--unconditional', 'do not make the fields honour the boreholes')
    .addOption(
      new Option('--method <name>', 'multilevel or plain Monte Carlo').choices(['mlmc', 'mc']),
    )
    .addOption(schemeOption('graded'))
    .option('--grid <NXxNY>', 'the grid of plain Monte Carlo, such as 128x128', gridShape)
    .option(
      '--samples <n>',
      'samples of plain Monte Carlo, in place of a tolerance',
      wholeNumber(2, 1e8),
    )
    .option('--out <result>', 'write the result file here')
    .addOption(
      new Option(
        '--like <result>',
        "share this result's random numbers, and give the change from it",
      ).conflicts(['seed', 'antithetic', 'method', 'scheme']),
    )
    .option('--maps <folder>', 'write maps of log10 T, head and path probability here')
    .addOption(
      new Option('--resume <result>', 'carry on from a result file, and update it').conflicts(
        FIXED_BY_RESULT,
      ),
    )
    .addOption(
      new Option('--backend <name>', 'where kernels run').choices(BACKENDS).default('auto'),
    )
    .option(
      '--memory <MB>',
      'memory for the grids (default: 4096, or half of what there is)',
      positiveNumber,
    )
    .option('--time-limit <seconds>', 'stop after this long, keeping the samples', positiveNumber)
    // Workers start up while the run is planned.
    .action((path: string | undefined, options: RunCommandOptions) =>
      withWorkers(
        options.threads ?? (options.cluster && 1),
        builtFolder,
        (workers) => run(path, options, workers, builtFolder),
        true,
      ),
    );
}

async function run(
  path: string | undefined,
  options: RunCommandOptions,
  workers: SamplingWorker[],
  builtFolder: URL,
): Promise<void> {
  const began = performance.now();
  const cluster = await clusterOf(options, builtFolder);
  const earlier =
    options.like === undefined ? undefined : readWith(options.like, parseResult).state;
  const { start, source } = options.resume
    ? resumed(options.resume, path, options)
    : fresh(path, options, earlier?.job);
  const out = options.out ?? options.resume;
  if (out) prepareOutput(out, [path, options.like]);
  if (options.maps) makeFolder(options.maps);

  const state = await watchRun(start, workers, {
    memoryBytes: options.memory ? options.memory * 2 ** 20 : defaultMemoryBytes(),
    backend: options.backend,
    timeLimit: options.timeLimit,
    cluster,
    checkpoint: out ? (sofar) => writeAtomically(out, formatResult(resultOf(sofar))) : undefined,
  }).catch((error: unknown) =>
    Promise.reject(error instanceof ClusterError ? error : locate(source, error)),
  );
  conclude(state, out, options, (performance.now() - began) / 1000, earlier);
  if (!isUnfinished(state)) cluster?.tidy();
}

interface Start {
  readonly start: RunState;
  readonly source: string;
}

function fresh(path: string | undefined, options: RunCommandOptions, after?: Job): Start {
  if (options.method === 'mc' && !options.grid) {
    throw new InputError('--method mc needs a grid, such as --grid 128x128.');
  }
  if (options.method !== 'mc' && (options.grid || options.samples)) {
    throw new InputError(
      '--grid and --samples go with --method mc. A multilevel run chooses its own.',
    );
  }
  if (options.method === 'mc' && options.scheme === 'graded') {
    throw new InputError('plain Monte Carlo runs on a uniform grid. Leave out --scheme graded.');
  }
  const { project, source } = loadProject(path, options);
  if (after && !shareGround(project, after.project))
    throw new InputError(
      `${options.like} is a run of other ground: its domain does not meet that of ${source}. Leave out --like.`,
    );
  const job = blaming(source, () =>
    createJob(project, after ? optionsLike(after, options) : options),
  );
  return { start: newRun(job, options), source };
}

/** The earlier run's seed, and whatever flags changed its use of the data, unless they are given again. */
function optionsLike(after: Job, options: JobOptions): JobOptions {
  const { project, heads, seed, antithetic, unconditional } = after;
  const flagged = heads === headUseOf(project) ? undefined : (heads ?? 'ignore');
  return {
    ...options,
    after,
    seed,
    antithetic,
    heads: options.heads ?? flagged,
    unconditional: options.unconditional ?? unconditional,
  };
}

function resumed(
  source: string,
  path: string | undefined,
  { tolerance, samples, quantile, chanceError }: RunCommandOptions,
): Start {
  if (path !== undefined)
    throw new InputError('a result holds its own project. Give --resume alone.');
  const { state, scheme, version } = readWith(source, parseResult);
  if (scheme > SAMPLING_SCHEME) {
    throw new InputError(
      `${source}: Seepline ${version} drew its samples differently. Update to carry it on.`,
    );
  }
  if (samples && state.job.method !== 'mc')
    throw new InputError('--samples goes with a plain Monte Carlo run.');
  const isNewGoal = tolerance !== undefined || samples !== undefined;
  const goal = isNewGoal ? { tolerance: tolerance ?? state.goal.tolerance, samples } : state.goal;
  const { quantile: oldQuantile, chances } = state.goal;
  const aims = aimsOf(state.job.project, {
    quantile: quantile ?? oldQuantile,
    chanceError: chanceError ?? chances?.error,
  });
  return {
    start: withGoal(state, { ...goal, ...aims, ...(!chanceError && chances && { chances }) }),
    source,
  };
}

/** Prints first, so that a file that cannot be written does not cost the findings too. */
function conclude(
  state: RunState,
  out: string | undefined,
  options: RunCommandOptions,
  seconds: number,
  earlier: RunState | undefined,
): void {
  const result = resultOf(state);
  const { summary } = result;
  const project = withUnits(state.job.project, options);
  const changes = earlier && changesBetween(earlier, state);
  const changed =
    earlier && changes
      ? describeChanges(changes, `${options.like}`, earlier.job.project, state.job.project)
      : [];
  printFindings(
    { ...summary, changes },
    options.json,
    () => describeRun(result, project, seconds, changed),
    unitsOf(project),
  );
  const file = out ?? (isUnfinished(state) && unusedName('stopped-run', '.result.json'));
  if (file) writeAtomically(file, formatResult(result));
  if (isUnfinished(state))
    console.error(`The samples are kept. Carry on with: seepline run --resume ${file}`);
  if (options.maps) writeMaps(state, options.maps);
  process.exitCode = summary.converged ? EXIT.done : EXIT.stoppedShort;
}

function writeMaps(state: RunState, folder: string): void {
  const maps = estimateMaps(state);
  if (!maps) return console.error('warning: The run was stopped before it had any maps.');
  for (const [key, raster] of Object.entries(mapRasters(maps))) {
    const name = ofField(state.job.project, key);
    writeAtomically(join(folder, `${name}.asc`), formatEsriAscii(raster, MAP_DIGITS));
  }
}
