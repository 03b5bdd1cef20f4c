// The first steps of every import: a table, and which of its columns holds what.
import { checkLimit } from '../../base/limits';
import { assignColumns, type Columns } from './columns';
import type { Crs } from './crs';
import type { Table } from './delimited';
import { quoted, type Findings, type ImportOptions, type Role } from './findings';
import { readGisTable } from './gis';
import { readTable } from './table';

/** A wide table's titles would bury the question. */
const MOST_TITLES = 12;

export interface LocatedTable {
  readonly table: Table;
  readonly columns: Columns;
  /** The titles of x and y. They are absent while it is an open question which columns those are. */
  readonly titles?: readonly [x: string, y: string];
  /** The system that a GIS file declares. */
  readonly source?: Crs;
}

export async function readLocatedTable(
  bytes: Uint8Array,
  roles: readonly Role[],
  options: ImportOptions,
  findings: Findings,
  isOutline: boolean = false,
): Promise<LocatedTable> {
  checkLimit('fileBytes', bytes.length);
  const gis = await readGisTable(bytes, isOutline, findings);
  const table = gis ?? (await readTable(bytes, options, findings));
  findings.detected.push(table.format);
  const column = { ...options.column, ...(gis && { x: '1', y: '2' }) };
  const columns = assignColumns(table, roles, { ...options, column }, findings);
  if (columns.x !== undefined && columns.y !== undefined) {
    const titles = [table.titles[columns.x], table.titles[columns.y]] as const;
    return { table, columns, titles, source: gis?.source };
  }
  const found = table.titles.some(Boolean)
    ? `The titles are ${table.titles.slice(0, MOST_TITLES).map(quoted).join(', ')}.`
    : 'There is no header that fits the rows.';
  findings.ask('column', `It is not clear which columns are x and y. ${found}`);
  return { table, columns };
}
