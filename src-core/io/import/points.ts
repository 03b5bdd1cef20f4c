// A table of places, such as those to krige at. They keep their order.
import { InputError } from '../../base/errors';
import { checkLimit } from '../../base/limits';
import type { Point } from '../../grid/geometry';
import type { Project } from '../../project/schema';
import { assignColumns, LATITUDE } from './columns';
import { Findings, type ImportOptions } from './findings';
import { placeRecords } from './positions';
import { readRecords } from './records';
import { readTable } from './table';
import { findUnit, hasForeignUnit, LENGTH_UNITS, wordsOf } from './units';

const STATED_UNITS = { ...LENGTH_UNITS, deg: 1 };

/** Coordinates are the project's metres, unless their titles say otherwise. Findings hold any doubt. */
export async function readPoints(
  bytes: Uint8Array,
  { crs }: Pick<Project, 'crs'>,
  options: ImportOptions,
): Promise<{ points: Point[]; findings: Findings }> {
  checkLimit('fileBytes', bytes.length);
  const findings = new Findings();
  const table = await readTable(bytes, options, findings);
  const columns = assignColumns(table, ['name', 'x', 'y'], options, findings);
  if (columns.x === undefined || columns.y === undefined) {
    findings.ask('column', 'It is not clear which columns are x and y.');
    return { points: [], findings };
  }
  const records = readRecords(table, columns, options, findings);
  if (records.length === 0 && findings.problems.length === 0)
    throw new InputError('no row has a position.');
  const titles = [table.titles[columns.x], table.titles[columns.y]] as const;
  const saysUnit = titles.some(
    (title) =>
      findUnit(wordsOf(title), STATED_UNITS) ||
      hasForeignUnit(title, STATED_UNITS) ||
      LATITUDE.test(wordsOf(title).join(' ')),
  );
  const choices = {
    ...options,
    axes: 'xy',
    xyUnit: options.xyUnit ?? (saysUnit ? undefined : 'm'),
    crs: crs?.toString(),
  } as const;
  const placed =
    records.length > 0 ? await placeRecords(records, titles, choices, findings) : undefined;
  if (placed?.unit === 'deg' && crs === undefined) {
    throw new InputError(
      'these are degrees, and the project has no crs to project them to. Give them in its metres.',
    );
  }
  return { points: placed?.items.map(({ x, y }) => ({ x, y })) ?? [], findings };
}
