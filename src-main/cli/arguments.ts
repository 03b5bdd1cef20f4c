// The arguments and options that several commands share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { isTableName, looksLikeProject } from '../../src-core/app/host';
import { InputError } from '../../src-core/base/errors';
import { parseJson } from '../../src-core/base/json';
import { splitAmount } from '../../src-core/base/typed-amounts';
import {
  SI,
  UNIT_SYSTEMS,
  type FixedKind,
  type UnitSystem,
} from '../../src-core/base/working-units';
import type { GridShape } from '../../src-core/grid/grid';
import { unbundle } from '../../src-core/io/results/bundle-file';
import { HEAD_USES } from '../../src-core/project/constants';
import { EXAMPLE_NAMES, exampleProject, type ExampleName } from '../../src-core/project/examples';
import { isResult, parseProject } from '../../src-core/project/parse';
import { withSafeDefaults } from '../../src-core/project/priors';
import type { Project } from '../../src-core/project/schema';
import { withFittedSurfaces } from '../../src-core/project/surface-from-boreholes';
import { unitsOf, withSystem } from '../../src-core/project/units';
import { SCHEMES, type Scheme } from '../../src-core/run/job/job';
import { readAnyWith } from '../files';
import { printWarnings } from './output';

/** A larger map is not held in memory. */
export const MOST_HELD_CELLS = 2 ** 22;
const LONGEST_SIDE = 2 ** 24;

export interface CommonOptions {
  readonly example?: ExampleName;
  readonly json?: boolean;
  readonly uncertainParameters?: boolean;
  readonly priors?: boolean;
  readonly units?: UnitSystem;
}

export function takesProject(command: Command): Command {
  return command
    .argument('[project]', 'a project file')
    .addOption(new Option('--example <name>', 'a built-in project').choices(EXAMPLE_NAMES))
    .option('--json', 'print one JSON document')
    .addOption(unitsOption());
}

export function unitsOption(): Option {
  return new Option(
    '--units <system>',
    "of words and figures; files and JSON stay SI (default: the project's)",
  ).choices(UNIT_SYSTEMS);
}

export function withUnits(
  project: Project,
  { units: system }: Pick<CommonOptions, 'units'>,
): Project {
  return system && system !== project.units?.system ? withSystem(project, system) : project;
}

export interface Loaded {
  readonly project: Project;
  /** What to call it in an error. */
  readonly source: string;
}

export function loadProject(path: string | undefined, options: CommonOptions): Loaded {
  const { project: read, source } = readProject(path, options);
  const project = withUnits(options.priors ? withSafeDefaults(read) : read, options);
  const { uncertainParameters } = options;
  return {
    project: uncertainParameters
      ? { ...project, run: { ...project.run, uncertainParameters } }
      : project,
    source,
  };
}

function readProject(path: string | undefined, { example }: CommonOptions): Loaded {
  if (path !== undefined && example)
    throw new InputError('give a project file or --example, not both.');
  if (example) return { project: exampleProject(example), source: `example ${example}` };
  if (path === undefined) throw new InputError('give a project file, or try --example wipp.');
  const project = readAnyWith(path, (text) => {
    if (isTableName(path) && !looksLikeProject(text))
      throw new InputError('this is a table. Start a project from it with `seepline init`.');
    const value = parseJson(unbundle(text).project);
    if (isResult(value)) throw new InputError('this is a result. Carry it on with `run --resume`.');
    return parseProject(value, fitSurfaces);
  });
  return { project, source: path };
}

function fitSurfaces(unfitted: Project): Project {
  const { project, warnings } = withFittedSurfaces(unfitted);
  printWarnings(warnings, unitsOf(project));
  return project;
}

export function takesThreads(command: Command): Command {
  return command.option(
    '--threads <n>',
    'worker threads (default: one for each core)',
    wholeNumber(1, 256),
  );
}

export function uncertaintyOption(): Option {
  return new Option(
    '--uncertain-parameters',
    'also run with the mean, sill and length drawn from their posterior',
  );
}

export function priorsOption(): Option {
  return new Option(
    '--priors',
    'carry the uncertainty of the covariance, the tests and mapped sides, as new projects do',
  );
}

export function headsOption(): Option {
  return new Option(
    '--heads <how>',
    'honour measured heads as linear data, or by a nonlinear correction, or not (default: linear)',
  ).choices(HEAD_USES);
}

export function shareBelowOne(least: number): (text: string) => number {
  return (text) => {
    if (Number(text) >= least && Number(text) <= 1 - least) return Number(text);
    throw new InvalidArgumentError(
      `It must be a share from ${least} to ${1 - least}, such as 0.05.`,
    );
  };
}

/** What a run may aim at, besides its mean. */
export function takesAims(command: Command): Command {
  return command
    .option(
      '--quantile <share>',
      'make this quantile, such as 0.05, meet the tolerance too',
      shareBelowOne(0.001),
    )
    .option(
      '--chance-error <share>',
      'refine each chance of arrival to this relative error, such as 0.1',
      shareBelowOne(0.001),
    );
}

export function schemeOption(usual: Scheme): Option {
  return new Option(
    '--scheme <name>',
    `cell averages on graded or uniform grids, or the paper's values at cell centres (default: ${usual})`,
  ).choices(SCHEMES);
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (value > 0 && value < Infinity) return value;
  throw new InvalidArgumentError('It must be a number above 0.');
}

export function wholeNumber(
  least: number,
  most: number = Number.MAX_SAFE_INTEGER,
): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range =
      most === Number.MAX_SAFE_INTEGER ? `, ${least} or more` : ` from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number${range}.`);
  };
}

export function anyGridShape(text: string): GridShape {
  const [nx, ny] = (/^([1-9]\d*)[x×]([1-9]\d*)$/i.exec(text) ?? []).slice(1).map(Number);
  if (!nx) throw new InvalidArgumentError('It must be columns x rows, such as 128x128.');
  if (Math.max(nx, ny) > LONGEST_SIDE)
    throw new InvalidArgumentError(`It may have at most ${LONGEST_SIDE} cells a side.`);
  return { nx, ny };
}

export function gridShape(text: string): GridShape {
  const { nx, ny } = anyGridShape(text);
  if (nx * ny > MOST_HELD_CELLS)
    throw new InvalidArgumentError(`It may have at most ${MOST_HELD_CELLS} cells.`);
  return { nx, ny };
}

export function finiteNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

/** A bare number is in SI. It may be followed by another unit, as in "20 ft". */
export function amountOf(
  kind: FixedKind,
  parseNumber: (text: string) => number,
): (text: string) => number {
  return (text) => {
    const { number, unit } = splitAmount(text) ?? { number: text, unit: '' };
    const size = unit ? SI[kind].sizeOf(unit) : 1;
    if (size === undefined) throw new InvalidArgumentError(`"${unit}" is not a unit of ${kind}.`);
    return size * parseNumber(number);
  };
}
