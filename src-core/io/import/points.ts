// A table of places, such as those to krige at. They keep their order.
import { InputError } from '../../base/errors';
import type { Point } from '../../grid/geometry';
import type { Project } from '../../project/schema';
import { LATITUDE } from './columns';
import { placeRecords } from './coordinates/positions';
import { Findings, type ImportOptions } from './findings';
import { readLocatedTable } from './located-table';
import { findUnit, hasForeignUnit, LENGTH_UNITS, wordsOf } from './units';

const STATED_UNITS = { ...LENGTH_UNITS, deg: 1 };

/** Coordinates are the project's metres, unless their titles say otherwise. Findings hold any doubt. */
export async function readPoints(
  bytes: Uint8Array,
  { crs }: Pick<Project, 'crs'>,
  options: ImportOptions,
): Promise<{ points: Point[]; findings: Findings }> {
  const findings = new Findings();
  const { read } = await readLocatedTable(bytes, ['name', 'x', 'y'], options, findings);
  if (!read) return { points: [], findings };
  const { records, frame } = read;
  if (records.length === 0 && findings.problems.length === 0)
    throw new InputError('no row has a position.');

  const saysUnit = frame.titles.some(
    (title) =>
      findUnit(wordsOf(title), STATED_UNITS) ||
      hasForeignUnit(title, STATED_UNITS) ||
      LATITUDE.test(wordsOf(title).join(' ')),
  );
  const choices = {
    ...read.options,

    axes: 'xy',
    xyUnit: read.options.xyUnit ?? (saysUnit ? undefined : 'm'),
    crs: crs?.toString(),
    into: crs?.toString(),
  } as const;
  const placed =
    records.length > 0 ? await placeRecords(records, frame, choices, findings) : undefined;
  if (placed?.unit === 'deg' && crs === undefined) {
    throw new InputError(
      'these are degrees, and the project has no crs to project them to. Give them in its metres.',
    );
  }
  return { points: placed?.items.map(({ x, y }) => ({ x, y })) ?? [], findings };
}
