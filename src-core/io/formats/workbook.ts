import { strFromU8, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../base/errors';
import { checkLimit } from '../../base/limits';
import { unzip } from './zip';

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (string | number)[][];
}

/** The reader fills every cell up to the last, so one stray cell far out would exhaust memory. */
function checkExtent(xml: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, digits] of xml.matchAll(
    /<(?:\w+:)?(?:c|row)\s[^<>]*?\br=["']([A-Z]*)(\d+)/g,
  )) {
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0),
    );
  }
  checkLimit('rows', rows);
  checkLimit('tableCells', rows * columns);
}

/** The sheets of an .xlsx file. A formula gives the value that was last computed for it. */
export async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  const parts = unzip(bytes, /\.(xml|rels)$/i);
  if (!('xl/workbook.xml' in parts))
    throw new InputError('this zip file is not an .xlsx workbook. Save it as .xlsx or CSV.');
  for (const part of Object.values(parts)) checkExtent(strFromU8(part, true));
  // The reader gets only what has been checked.
  const checked = zipSync(parts, { level: 0 });
  const sheets = await readWorkbook(checked.slice().buffer).catch(() => {
    throw new InputError('the workbook is damaged. Open it in a spreadsheet and save it again.');
  });
  const plain = (cell: unknown): string | number =>
    typeof cell === 'number'
      ? cell
      : cell instanceof Date
        ? cell.toISOString().slice(0, 10)
        : String(cell ?? '');
  return sheets.map(({ sheet, data }) => ({
    name: sheet,
    rows: data.map((row) => row.map(plain)),
  }));
}
