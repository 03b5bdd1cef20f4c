import { InvalidArgumentError, Option, type Command } from 'commander';
import { blaming, InputError } from '../../src-core/base/errors';
import { formatPercent, formatSignificant } from '../../src-core/base/number-format';
import {
  boxAround,
  boxCentre,
  boxContains,
  boxWidth,
  isProperBox,
  type Box,
  type Point,
} from '../../src-core/grid/geometry';
import type { ImportOptions } from '../../src-core/io/import/findings';
import { plus } from '../../src-core/numerics/dense';
import { closedPointsOf } from '../../src-core/project/closed-edges';
import { PLANE, SPHERE } from '../../src-core/surfaces/geometry';
import { gridReadings, type GriddingOptions } from '../../src-core/surfaces/gridding';
import { METHOD_IDS, METHOD_NAMES, NORMALISATIONS } from '../../src-core/surfaces/method-names';
import { describeFitProgress, rankingTable } from '../../src-core/wording/surfaces';
import { prepareOutputs } from '../files';
import { amountOf, gridShape, loadProject, positiveNumber } from './arguments';
import { addValueColumn, readValuesOrExplain, takesPlaces } from './import-options';
import { captioned, printFindings } from './output';
import { ProgressBar } from './progress-bar';
import { writeRaster } from './raster-output';

interface SurfaceOptions extends Omit<GriddingOptions, 'cell'>, ImportOptions {
  readonly cell?: { readonly size: number; readonly hasUnit: boolean };
  readonly out: string;
  readonly edges?: string;
  readonly errors?: string;
  readonly regional?: string;
  readonly local?: string;
  readonly json?: boolean;
}

function extentOf(text: string): Box {
  const [west, east, south, north, ...rest] = text
    .split(',')
    .map((part) => (part.trim() ? Number(part) : NaN));
  const box: Box = { x: [west, east], y: [south, north] };
  if (rest.length === 0 && isProperBox(box)) return box;
  throw new InvalidArgumentError('It must be WEST,EAST,SOUTH,NORTH.');
}

function cellSizeOf(text: string): SurfaceOptions['cell'] {
  return { size: amountOf('length', positiveNumber)(text), hasUnit: Number.isNaN(Number(text)) };
}

export function defineSurface(command: Command): void {
  takesPlaces(command)
    .description('grid a column of a table, by the method that cross-validates best')
    .requiredOption(
      '--column <name>',
      'the column to grid, by title or number. Also x=NAME, y=NAME and error=NAME',
      addValueColumn,
    )
    .requiredOption('--out <raster>', 'write it here, as .asc or .tif')
    .addOption(new Option('--method <name>', 'use this one').choices(METHOD_IDS))
    .option('--errors <raster>', 'also write the standard errors, by lattice kriging')
    .addOption(
      new Option('--normalisation <how>', 'of lattice kriging (default: kronecker)').choices(
        NORMALISATIONS,
      ),
    )
    .option('--regional <raster>', 'also write the regional part, by multiscale interpolation')
    .option('--local <raster>', 'and the local part, which is the rest')
    .option(
      '--scale <metres>',
      'features narrower than this are local; or with a unit, as in 500ft',
      amountOf('length', positiveNumber),
    )
    .option('--edges <project>', "take this project's closed edges, for --method hermite")
    .option('--extent <W,E,S,N>', 'of the raster (default: that of the points)', extentOf)
    .option(
      '--cell <size>',
      'of its square cells, in metres; or with a unit, as in 100ft',
      cellSizeOf,
    )
    .addOption(
      new Option('--grid <NXxNY>', 'its cells, such as 256x256')
        .argParser(gridShape)
        .conflicts('cell'),
    )
    .option('--clip', 'leave no value where the surface is extrapolated')
    .action(grid);
}

/** An extent is in metres, unless only the table's own unit makes it hold any point. */
function inMetres(
  given: SurfaceOptions,
  points: readonly Point[],
  metres: number = 1,
  warnings: string[],
): GriddingOptions {
  const options = { ...given, cell: given.cell?.size };
  const { extent } = options;
  const cell = given.cell?.hasUnit ? undefined : options.cell;
  const holdsAny = (box: Box): boolean => points.some((point) => boxContains(box, point));
  if (!extent || holdsAny(extent)) return options;
  const scaled: Box = {
    x: [extent.x[0] * metres, extent.x[1] * metres],
    y: [extent.y[0] * metres, extent.y[1] * metres],
  };
  if (metres !== 1 && holdsAny(scaled)) {
    warnings.push(
      `The extent${cell ? ' and the cell are' : ' is'} taken in the table's own unit. The raster is placed in metres.`,
    );
    return { ...options, extent: scaled, cell: cell ? cell * metres : options.cell };
  }
  // A window between the points holds none either, but is no mistake.
  if (boxContains(boxAround(points), boxCentre(extent))) return options;
  const { x, y } = boxAround(points);
  throw new InputError(
    `--extent holds no point. They lie within ${[...x, ...y].map((value) => Number(value.toPrecision(7))).join(',')}.`,
  );
}

async function grid(path: string, options: SurfaceOptions): Promise<void> {
  const { out } = options;
  if (!options.column?.head || options.column.head === 'none')
    throw new InputError('name the column to grid, as in --column head_m.');
  if (Boolean(options.regional ?? options.local) !== Boolean(options.scale))
    throw new InputError('--scale goes with --regional or --local, and they with it.');
  const files = [out, options.errors, options.regional, options.local].filter(
    (file) => file !== undefined,
  );
  prepareOutputs(files, [path, options.edges]);

  const {
    readings,
    isInDegrees,
    crs,
    metresPerUnit,
    heightUnit,
    warnings: read,
  } = await readValuesOrExplain(path, options);
  if (isInDegrees && options.cell?.hasUnit)
    throw new InputError('this raster is in degrees, so give --cell without a unit.');
  const layout = blaming(path, () => inMetres(options, readings, metresPerUnit, read));
  const closed =
    options.edges === undefined ? [] : closedPointsOf(loadProject(options.edges, {}).project);
  const method =
    options.method ?? (options.errors ? 'lattice' : options.scale ? 'multiscale' : undefined);
  const bar = new ProgressBar();
  const { raster, errors, regional, warnings, ...found } = blaming(path, () =>
    gridReadings(readings, isInDegrees ? SPHERE : PLANE, {
      ...layout,
      closed,
      method,
      hasErrors: options.errors !== undefined,
      onProgress: (progress) => bar.showStage(describeFitProgress(progress)),
    }),
  );
  bar.clear();
  await writeRaster(out, { ...raster, heightUnit }, { crs });
  const local = regional && { ...raster, values: plus(raster.values, regional.values, -1) };
  for (const [file, other] of [
    [options.errors, errors],
    [options.regional, regional],
    [options.local, local],
  ] as const)
    if (file && other) await writeRaster(file, { ...other, heightUnit }, { crs });
  const { nx, ny, box } = raster;
  const findings = {
    file: out,
    points: readings.length,
    crs,
    nx,
    ny,
    extent: box,
    ...found,
    warnings: [...read, ...warnings],
  };
  printFindings(findings, options.json, () => [
    `Wrote ${files.join(', ')}: ${nx} x ${ny} cells of ${formatSignificant(boxWidth(box) / nx, 3)} ${isInDegrees ? 'degrees' : 'm'}, from ${readings.length} points. Method: ${METHOD_NAMES[found.method].toLowerCase()}.`,
    `It is extrapolated over ${formatPercent(found.extrapolatedShare)} of them${options.clip ? ', which have no value' : ''}.`,
    ...captioned(rankingTable(found.methods, `Column ${options.column?.head}`)),
  ]);
}
