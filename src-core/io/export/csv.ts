import Papa from 'papaparse';
import type { DataTable } from '../../present/figures/figure';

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
