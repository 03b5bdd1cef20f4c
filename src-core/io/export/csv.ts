import Papa from 'papaparse';

/**
 * Text that a spreadsheet would run as a formula gets an apostrophe in front; numbers never do.
 * The byte-order mark makes Excel read names in other scripts as UTF-8.
 */
export function formatCsv({ columns, rows }: DataTable): string {
  const data = rows.map((row) =>
    row.map((cell) => (typeof cell === 'number' ? Number(cell.toPrecision(10)) : cell)),
  );
  return `\ufeff${Papa.unparse([columns, ...data], { escapeFormulae: /^\s*[=+\-@\t\r]/ })}\r\n`;
}

export type DataRow = readonly (string | number | undefined)[];

export interface DataTable {
  /** Each with its unit. */
  readonly columns: readonly string[];
  readonly rows: readonly DataRow[];
}
