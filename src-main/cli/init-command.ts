import { basename, extname } from 'node:path';
import { Option, type Command } from 'commander';
import type { Warning } from '../../src-core/base/warnings';
import { applyImport, missesDomain } from '../../src-core/io/import/apply';
import type { ImportOptions } from '../../src-core/io/import/findings';
import { blankProject, draftProblems, formatProject } from '../../src-core/project/draft';
import { startingField } from '../../src-core/project/fitted';
import { describeProblem } from '../../src-core/project/parse';
import type { Project } from '../../src-core/project/schema';
import { withFittedSurfaces } from '../../src-core/project/surface-from-boreholes';
import { sidesOnSurface } from '../../src-core/project/surface-needs';
import { prepareOutput, unusedName, writeAtomically } from '../files';
import { positiveNumber } from './arguments';
import { importOrExplain, takesTable } from './import-options';
import { printFindings } from './output';

const GEOMETRY = ['site', 'releases', 'wells'] as const;

interface InitOptions extends ImportOptions, Partial<Record<(typeof GEOMETRY)[number], string>> {
  readonly porosity?: number;
  readonly out?: string;
  readonly json?: boolean;
}

export function defineInit(command: Command): void {
  takesTable(command)
    .description(
      'start a project from a table of boreholes, with a proposed site and a fitted model',
    )
    .option('--out <project>', "where to write it (default: the table's name, with .json)")
    .option('--porosity <fraction>', 'of the aquifer', positiveNumber)
    .option('--site <file>', 'take the site polygon from this file')
    .option('--releases <file>', 'take the releases from this file')
    .option('--wells <file>', 'take the wells from this file')
    .option('--rate-unit <unit>', "of the wells' rates, such as m3/d")
    .addOption(
      new Option('--rate-sign <sign>', 'which rates are pumping').choices([
        'pumping-positive',
        'pumping-negative',
      ]),
    )
    .action(init);
}

async function init(path: string, options: InitOptions): Promise<void> {
  const name = basename(path, extname(path));
  const { thickness = NaN, porosity = NaN, rateUnit, rateSign } = options;
  const read = await importOrExplain(path, 'boreholes', options);
  const warnings: (Warning | string)[] = [...read.warnings];
  let project: Project = applyImport(
    { ...blankProject(), name, aquifer: { thickness, porosity } },
    read.part,
    'boreholes',
    'replace',
  );
  const start = startingField(project);
  project = { ...project, field: start.field };
  warnings.push(...start.warnings);

  for (const target of GEOMETRY) {
    const file = options[target];
    if (!file) continue;
    const geometry = await importOrExplain(file, target, {
      crs: project.crs?.toString(),
      rateUnit,
      rateSign,
    });
    warnings.push(...geometry.warnings.map((warning) => `${file}: ${warning}`));
    if (missesDomain(project, geometry.part))
      warnings.push(
        `${file}: Nothing of it lies near the boreholes. Give their system with --crs.`,
      );
    project = applyImport(project, geometry.part, target, 'replace');
  }

  const fitted = withFittedSurfaces(project);
  project = fitted.project;
  warnings.push(...fitted.warnings);

  const file = options.out ?? unusedName(name, '.json');
  prepareOutput(file, [path, ...GEOMETRY.map((target) => options[target])]);
  writeAtomically(file, formatProject(project));
  const lacks = draftProblems(project).map(describeProblem);
  printFindings({ file, project, lacks, warnings }, options.json, () => [
    `Wrote ${file}. Boreholes: ${project.boreholes?.length}. Its layout is a proposal, and its model is ${start.isFitted ? 'fitted to them' : 'another'}. Review both.`,
    ...(sidesOnSurface(project).length > 0
      ? ['Its sides take their heads from a map of the water levels.']
      : []),
    ...(lacks.length > 0 ? ['Before it can run, it needs what boreholes cannot tell:'] : []),
    ...lacks.map((lack) => `  ${lack}`),
    `Finish it with: seepline open ${file}`,
  ]);
}
