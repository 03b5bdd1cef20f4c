import { Option, type Command } from 'commander';
import { basename } from 'node:path';
import { blaming, InputError } from '../../src-core/base/errors';
import { SI } from '../../src-core/base/working-units';
import { LAYER_SOLVERS, SURVEY_KINDS } from '../../src-core/geophysics/names';
import {
  processSurvey,
  residualOf,
  type SurveySettings,
} from '../../src-core/geophysics/processing';
import type { ImportOptions } from '../../src-core/io/import/findings';
import { formatProject, parseDraft } from '../../src-core/project/draft';
import { checkSurveyPlace, storedSurvey } from '../../src-core/project/geophysics';
import { unitsOf } from '../../src-core/project/units';
import {
  describeGeophysics,
  GEOPHYSICS_CAVEAT,
  stabilityTable,
  SURVEY_STAGES,
} from '../../src-core/wording/geophysics';
import { prepareOutputs, readWith, writeAtomically } from '../files';
import { amountOf, finiteNumber, positiveNumber } from './arguments';
import { addValueColumn, readValuesOrExplain, takesPlaces } from './import-options';
import { captioned, printFindings, wrap } from './output';
import { ProgressBar } from './progress-bar';
import { writeRaster } from './raster-output';

interface GeophysicsOptions extends Omit<SurveySettings, 'direction'>, ImportOptions {
  readonly out: string;
  readonly residual?: string;
  readonly regional?: string;
  readonly attach?: string;
  readonly inclination?: number;
  readonly declination?: number;
  readonly json?: boolean;
}

export function defineGeophysics(command: Command): void {
  const [length, height] = [positiveNumber, finiteNumber].map((parse) => amountOf('length', parse));
  takesPlaces(command)
    .description(
      'denoise gravity or magnetic readings, continue them upward and remove the regional field',
    )
    .requiredOption(
      '--column <name>',
      'that of the readings, by title or number. Also x=NAME and y=NAME',
      addValueColumn,
    )
    .addOption(
      new Option('--kind <kind>', 'of survey (required)')
        .choices(SURVEY_KINDS)
        .makeOptionMandatory(),
    )
    .option(
      '--up <metres>',
      'how far above the readings the map is; or with a unit, as in 100ft',
      height,
      0,
    )
    .requiredOption('--out <raster>', 'write the continued field here, as .asc or .tif (required)')
    .option('--residual <raster>', 'and that field less the regional one here')
    .option('--regional <raster>', 'and the regional field here')
    .option(
      '--regional-height <metres>',
      "of the field that is taken as regional (default: a tenth of the survey's width more)",
      length,
    )
    .addOption(new Option('--solver <name>', '(default: convolutional)').choices(LAYER_SOLVERS))
    .option('--depth <metres>', 'of the layer (default: three spacings of the readings)', length)
    .option(
      '--damping <share>',
      'such as 1e-4 (default: as best predicts hidden readings)',
      positiveNumber,
    )
    .option(
      '--inclination <degrees>',
      "of the Earth's field, to reduce a magnetic map to the pole",
      finiteNumber,
    )
    .option('--declination <degrees>', 'likewise', finiteNumber)
    .option('--attach <project>', 'keep the maps in this project, for its window and its report')
    .action(continueSurvey);
}

async function continueSurvey(path: string, options: GeophysicsOptions): Promise<void> {
  const { out, attach, inclination, declination } = options;
  if ((inclination === undefined) !== (declination === undefined))
    throw new InputError('give both --inclination and --declination, or neither.');
  const direction =
    inclination === undefined || declination === undefined
      ? undefined
      : { inclination, declination };
  const files = [out, options.residual, options.regional, attach].filter(
    (file) => file !== undefined,
  );
  const project = attach === undefined ? undefined : readWith(attach, parseDraft);
  prepareOutputs(files, [path]);
  const table = await readValuesOrExplain(path, { ...options, into: project?.crs?.toString() });

  const bar = new ProgressBar();
  const { up, regionalHeight, kind, solver, depth, damping } = options;
  const found = blaming(path, () => {
    checkSurveyPlace(table, project);
    return processSurvey(
      table.readings,
      { up, regionalHeight, kind, solver, depth, damping, direction },
      (stage) => bar.showStage(SURVEY_STAGES[stage]),
    );
  });
  bar.clear();

  for (const [file, raster] of [
    [out, found.continued],
    [options.residual, residualOf(found)],
    [options.regional, found.regional],
  ] as const)
    if (file) await writeRaster(file, raster, table);
  const stored = storedSurvey(found, { file: basename(path), column: table.title });
  if (attach && project) writeAtomically(attach, formatProject({ ...project, geophysics: stored }));

  const { nx, ny, box } = found.continued;
  const units = project ? unitsOf(project) : SI;
  printFindings(
    {
      file: out,
      ...found,
      continued: undefined,
      regional: undefined,
      crs: table.crs,
      nx,
      ny,
      extent: box,
      warnings: [...table.warnings, ...found.warnings],
    },
    options.json,
    () => [
      `Wrote ${files.join(', ')}: ${nx} x ${ny} cells.`,
      ...wrap(`${describeGeophysics(stored, units)} ${GEOPHYSICS_CAVEAT}`),
      ...captioned(stabilityTable(stored)),
    ],
    units,
  );
}
