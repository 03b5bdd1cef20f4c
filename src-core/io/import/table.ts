// From a file's bytes to titled columns and rows of data.
import { InputError } from '../../base/errors';
import { checkLimit } from '../../base/limits';
import { refuseOtherKinds } from '../formats/file-kinds';
import { decodeAnyText } from '../formats/text';
import { isZip } from '../formats/zip';
import { isAgs, readAgs } from './ags';
import { isNumeric } from './cells';
import { roleOf } from './columns';
import { looksLikeData, splitText, type Row, type Split, type Table } from './delimited';
import { quoted, type Findings, type ImportOptions } from './findings';
import { hasUnit, wordsOf } from './units';

const HEADER_SEARCH_ROWS = 1000;
const COMMENT = /^(#+|\/\/|%|!)\s*/;
const OLD_EXCEL = [0xd0, 0xcf, 0x11, 0xe0];

export async function readTable(
  bytes: Uint8Array,
  options: ImportOptions,
  findings: Findings,
): Promise<Table> {
  refuseOtherKinds(bytes);
  if (isZip(bytes)) return readWorkbookTable(bytes, options, findings);
  if (OLD_EXCEL.every((byte, k) => bytes[k] === byte)) {
    throw new InputError('this is an old .xls or an encrypted workbook. Save it as .xlsx or CSV.');
  }
  const { text, assumed } = decodeAnyText(bytes, options.encoding);
  if (text.includes('\0'))
    throw new InputError('this is not a table: it is neither text nor an .xlsx workbook.');
  if (assumed)
    findings.warnings.push(
      `The text is not UTF-8, and is read as ${assumed}. If names look wrong, choose its encoding.`,
    );
  if (!isAgs(text)) return layOut(splitText(text));
  const { table, isBritish } = readAgs(text, findings);
  return { ...table, isBritish };
}

async function readWorkbookTable(
  bytes: Uint8Array,
  options: ImportOptions,
  findings: Findings,
): Promise<Table> {
  const { readSheets } = await import('../formats/workbook');
  const sheets = await readSheets(bytes);
  const names = sheets.map(({ name }) => name);
  const withData = sheets.filter(({ rows }) => rows.some(looksLikeData));
  const wanted = options.sheet;
  const sheet =
    wanted === undefined
      ? withData.at(0)
      : (sheets.find(({ name }) => name === wanted) ?? sheets[Number(wanted) - 1]);
  if (!sheet) {
    throw new InputError(
      `${wanted === undefined ? 'no sheet has rows of numbers' : `there is no sheet ${quoted(wanted)}`}. The sheets are ${names.map(quoted).join(', ')}.`,
    );
  }
  if (wanted === undefined && withData.length > 1) {
    findings.ask(
      'sheet',
      `Several sheets hold data: ${withData.map(({ name }) => quoted(name)).join(', ')}.`,
    );
  }
  const rows = sheet.rows.map((cells, index) => ({ line: index + 1, cells }));
  const table = layOut({
    rows,
    format: `Sheet ${quoted(sheet.name)}`,
    isSpaced: false,
    suggestsCommas: false,
  });
  return { ...table, sheets: names };
}

/** "#12" in a row of numbers is a well's name. "# 12" is a row commented out. */
export function isComment({ cells }: Row): boolean {
  const first = String(cells[0]);
  const marker = COMMENT.exec(first)?.[0];
  return marker !== undefined && (marker === first || /\s$/.test(marker) || !looksLikeData(cells));
}

/** A header may itself be written as a comment. */
function uncommented({ cells }: Row, isSpaced: boolean): string[] {
  const texts = cells.map((cell, column) =>
    column === 0 ? String(cell).replace(COMMENT, '') : String(cell),
  );
  return isSpaced && texts[0] === '' ? texts.slice(1) : texts;
}

/** The header is the last row above the data that names coordinates, or else the last that spans it. */
function layOut(split: Split): Table {
  const filled = split.rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
  if (filled.length === 0) throw new InputError('the file is empty.');
  const top = filled.slice(0, HEADER_SEARCH_ROWS);
  checkLimit('columns', Math.max(...top.map(({ cells }) => cells.length)));
  const width = commonWidth(top.filter((row) => looksLikeData(row.cells) && !isComment(row)));
  const isData = (row: Row): boolean =>
    !isComment(row) && looksLikeData(row.cells) && (!split.isSpaced || row.cells.length === width);

  const firstData = top.findIndex(isData);
  if (firstData < 0)
    throw new InputError('no row holds two numbers, so there are no coordinates in it.');
  // R writes a name before each row, and no title for that column.
  const hasRowNames = (texts: string[]): boolean => {
    const roles = texts.map(roleOf);
    const isShort =
      texts.length === width - 1 &&
      (split.isSpaced || top.every((row) => !isData(row) || row.cells.at(-1) !== ''));
    return (
      isShort &&
      roles.includes('x') &&
      roles.includes('y') &&
      !roles.includes('name') &&
      texts.at(-1) !== '' &&
      areRowNames(top.filter(isData))
    );
  };
  const above = top
    .slice(0, firstData)
    .map((row) => uncommented(row, split.isSpaced))
    .map((texts) => (hasRowNames(texts) ? ['name', ...texts] : texts));
  const fits = (texts: string[]): boolean =>
    split.isSpaced ? texts.length === width : texts.filter(Boolean).length >= 2;
  const isUnits = (texts: string[]): boolean =>
    texts.some((text) => hasUnit(wordsOf(text))) && !texts.some((text) => roleOf(text) === 'x');
  let header = above.findLastIndex(
    (texts) => fits(texts) && texts.map(roleOf).includes('x') && texts.map(roleOf).includes('y'),
  );
  if (header < 0)
    header = above.findLastIndex(
      (texts, k) =>
        fits(texts) && !isComment(top[k]) && !(k > 0 && fits(above[k - 1]) && isUnits(texts)),
    );
  if (header < 0) {
    // Rows of another width above the first may be broken data, and are reported with the rest.
    const start = top.findIndex((row) => looksLikeData(row.cells) && !isComment(row));
    return { ...split, titles: Array.from({ length: width }, () => ''), rows: filled.slice(start) };
  }
  const next = above.at(header + 1);
  const units =
    next && (!split.isSpaced || fits(next)) && !next.some(isNumeric) && isUnits(next)
      ? next
      : undefined;
  const titles = above[header].map((title, column) => `${title} ${units?.[column] ?? ''}`.trim());
  return { ...split, titles, rows: filled.slice(header + (units ? 2 : 1)) };
}

/** Whether each row starts with a word, or with a whole number above the last. */
function areRowNames(rows: readonly Row[]): boolean {
  const firsts = rows.map(({ cells }) => String(cells[0]));
  const isCount = (text: string, k: number): boolean =>
    /^\d{1,4}$/.test(text) && (k === 0 ? text === '1' : Number(text) > Number(firsts[k - 1]));
  return firsts.every(isCount) || !firsts.some(isNumeric);
}

function commonWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].reduce((a, b) => (b[1] > a[1] ? b : a), [0, 0])[0];
}
