import { join } from 'node:path';
import type { Command } from 'commander';
import { blaming } from '../../src-core/errors';
import type { GridShape } from '../../src-core/flow/grid';
import { formatEsriAscii } from '../../src-core/formats/esri-ascii';
import { simulateFields } from '../../src-core/geostat/simulate';
import { RUN_DEFAULTS } from '../../src-core/project/constants';
import { makeFolder, writeAtomically } from '../files';
import { gridShape, loadProject, takesProject, wholeNumber, type CommonOptions } from './arguments';
import { printFindings } from './output';
import { ProgressBar } from './progress-bar';

/** About as many as the fields' float32 weights support. */
const FIELD_DIGITS = 8;

interface SimulateOptions extends CommonOptions {
  readonly grid: GridShape;
  readonly count: number;
  readonly out: string;
  readonly seed?: number;
  readonly unconditional?: boolean;
}

export function defineSimulate(command: Command): void {
  takesProject(command)
    .description('write independent realisations of log10 T, as point values at cell centres')
    .requiredOption('--grid <NXxNY>', 'columns and rows over the domain, such as 86x122', gridShape)
    .requiredOption('--out <folder>', 'where to write one .asc file for each')
    .option('--count <n>', 'how many', wholeNumber(1, 1e6), 1)
    .option('--seed <n>', "the random seed (default: the project's)", wholeNumber(0))
    .option('--unconditional', 'do not make the fields honour the boreholes')
    .action(simulate);
}

function simulate(path: string | undefined, options: SimulateOptions): void {
  const { project, source } = loadProject(path, options);
  const { grid, count, out, unconditional } = options;
  const seed = options.seed ?? project.run?.seed ?? RUN_DEFAULTS.seed;
  const simulation = blaming(source, () => simulateFields(project, grid, seed, unconditional));
  makeFolder(out);

  const bar = new ProgressBar();
  const digits = Math.max(4, String(count).length);
  const files = Array.from({ length: count }, (_, index) => {
    const file = join(out, `realisation-${String(index + 1).padStart(digits, '0')}.asc`);
    writeAtomically(file, formatEsriAscii(simulation.realisation(index), FIELD_DIGITS));
    bar.update(index + 1, count - index - 1, () => `${index + 1} of ${count}`);
    return file;
  });
  bar.clear();

  const { exactness, warnings } = simulation;
  printFindings({ files, seed, field: { ...grid, ...exactness }, warnings }, options.json, () => [
    `Wrote ${count} ${count === 1 ? 'realisation' : 'realisations'} to ${out}, with seed ${seed}.`,
    `The embedding is ${exactness.isExact ? 'exact' : 'approximate'}, on a ${exactness.torus.join(' x ')} torus.`,
  ]);
}
