import type { Command } from 'commander';
import { blaming, InputError } from '../../src-core/errors';
import type { FieldChoice } from '../../src-core/export/modflow-field';
import { writeFiles } from '../files';
import { loadProject, takesProject, wholeNumber, type CommonOptions } from './arguments';
import { printFindings } from './output';

interface ModflowOptions extends CommonOptions, FieldChoice {
  readonly out: string;
}

export function defineModflow(command: Command): void {
  takesProject(command)
    .description(
      'write the best estimate or a realisation as a MODFLOW 6 model, with particle tracking',
    )
    .requiredOption('--out <folder>', 'where to write it')
    .option('--realisation <n>', 'as the app numbers them, from 1', wholeNumber(1, 1e9))
    .option('--twin', "that realisation's antithetic twin")
    .action(exportModel);
}

async function exportModel(path: string | undefined, options: ModflowOptions): Promise<void> {
  if (options.twin && !options.realisation) throw new InputError('--twin goes with --realisation.');
  const { project, source } = loadProject(path, options);
  const [{ modflowFiles }, { chosenField }] = await Promise.all([
    import('../../src-core/export/modflow'),
    import('../../src-core/export/modflow-field'),
  ]);
  const files = writeFiles(
    options.out,
    blaming(source, () => modflowFiles(project, chosenField(project, options))),
  );
  printFindings({ files, warnings: [] }, options.json, () => [
    `Wrote the model to ${options.out}. Run mf6 there; README.txt says what to compare.`,
  ]);
}
