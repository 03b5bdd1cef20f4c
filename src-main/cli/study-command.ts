import type { Command } from 'commander';
import { locate } from '../../src-core/base/errors';
import type { GridShape } from '../../src-core/grid/grid';
import type { Scheme } from '../../src-core/run/job/job';
import { runStudy } from '../../src-workers/pool/study';
import { makeFolder, resourceLoader, writeFiles } from '../files';
import { defaultMemoryBytes, withWorkers } from '../node-workers';
import {
  gridShape,
  loadProject,
  positiveNumber,
  schemeOption,
  takesProject,
  takesThreads,
  wholeNumber,
  type CommonOptions,
} from './arguments';
import { printFindings, tabulate } from './output';

interface StudyCommandOptions extends CommonOptions {
  readonly out: string;
  readonly samples?: number;
  readonly tolerances?: number[];
  readonly scheme?: Scheme;
  readonly grid?: GridShape;
  readonly threads?: number;
}

export function defineStudy(command: Command, builtFolder: URL): void {
  takesThreads(takesProject(command))
    .description(
      'measure what conditioning, antithetic pairs and the multilevel sum are worth on a site',
    )
    .option('--out <folder>', 'where to write its PDF, figures and numbers', 'study')
    .option(
      '--samples <n>',
      'on the coarsest grid; each finer one has a third as many (default: 8000)',
      wholeNumber(16, 1e7),
    )
    .option(
      '--tolerances <list>',
      "such as 0.02,0.01 (default: twice, once and half the project's)",
      (text) => text.split(',').map(positiveNumber),
    )
    .addOption(schemeOption('uniform'))
    .option('--grid <NXxNY>', "the coarsest grid, such as the paper's 16x16", gridShape)
    .action((path: string | undefined, options: StudyCommandOptions) =>
      study(path, options, builtFolder),
    );
}

async function study(
  path: string | undefined,
  options: StudyCommandOptions,
  builtFolder: URL,
): Promise<void> {
  const { project, source } = loadProject(path, options);
  makeFolder(options.out);
  const onRun = (done: number, total: number): void => console.error(`Run ${done + 1} of ${total}`);
  const runs = await withWorkers(options.threads, builtFolder, (workers) =>
    runStudy(project, workers, { ...options, memoryBytes: defaultMemoryBytes(), onRun }),
  ).catch((error: unknown) => Promise.reject(locate(source, error)));

  const [{ Study }, { studyFiles }] = await Promise.all([
    import('../../src-core/present/report/study'),
    import('../../src-core/present/report/study-files'),
  ]);
  const analysis = new Study(runs);
  const files = writeFiles(options.out, await studyFiles(analysis, resourceLoader(builtFolder)));
  const tables = analysis.tables().map(({ head, rows }) => [head, ...rows]);
  printFindings({ files, tables, warnings: analysis.warnings }, options.json, () => [
    ...tables.flatMap((rows) => [...tabulate(rows), '']),
    `Wrote ${files[0]}, with its figures and numbers.`,
  ]);
}
