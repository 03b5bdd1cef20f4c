// Splits text into rows and cells.
import Papa from 'papaparse';
import { InputError } from '../../base/errors';
import { checkLimit } from '../../base/limits';
import { isNumeric, type Cell } from './cells';
import { readAngle } from './coordinates/angles';
import type { Crs } from './coordinates/crs';
import { readGridReference } from './coordinates/grid-references';

export interface Table extends Split {
  /** For each column its header and unit row together, or nothing if there is no header. */
  readonly titles: readonly string[];
  /** A workbook's sheets. */
  readonly sheets?: readonly string[];
  /** Whether the file says that it is on the British National Grid. */
  readonly isBritish?: boolean;
}

export interface Row {
  /** The row's line in the file or sheet, from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
  /** The system of its position, where it states its own. */
  readonly system?: Crs;
}

export interface Split {
  readonly rows: readonly Row[];
  readonly format: string;
  /** Whether an empty cell leaves no trace, so that a short row cannot be lined up. */
  readonly isSpaced: boolean;
  /** Whether the separator is one that goes with decimal commas. */
  readonly suggestsCommas: boolean;
}

const SEPARATORS: Record<string, string> = {
  '\t': 'tabs',
  ';': 'semicolons',
  '|': 'bars',
  ',': 'commas',
  ' ': 'spaces',
};
const SAMPLE_CHARACTERS = 30_000;
const RDB_HEADER_ROWS = 1000;

/** An angle is one number, and a grid reference two. */
function numbersIn(cell: Cell): number {
  if (isNumeric(cell) || readAngle(cell)) return 1;
  return readGridReference(cell) ? 2 : 0;
}

export function looksLikeData(cells: readonly Cell[]): boolean {
  let count = 0;
  return cells.some((cell) => (count += numbersIn(cell)) >= 2);
}

export function splitText(raw: string): Split {
  const text = raw.replace(/\r\n?/g, '\n');
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  checkLimit('rows', lines);

  const gslib = splitGslib(text);
  if (gslib) return gslib;
  const separator = /^sep=(.)\n/i.exec(text)?.[1] ?? detectSeparator(sampleOf(text));
  const format = `Text separated by ${SEPARATORS[separator] ?? separator}`;
  const rows = splitBy(text, separator, true);
  // An RDB file of the U.S. Geological Survey gives each column's width and type under its title.
  const widths = rows
    .slice(0, RDB_HEADER_ROWS)
    .findIndex(
      ({ cells }) => cells.length > 1 && cells.every((cell) => /^\d+[sdn]$/i.test(String(cell))),
    );
  return {
    rows: rows.filter((_, k) => k !== widths),
    format: widths < 0 ? format : 'USGS RDB',
    isSpaced: separator === ' ',
    suggestsCommas: separator === ';',
  };
}

/** The start of the text, past any long run of comments. */
function sampleOf(text: string): string {
  let start = 0;
  while (text.startsWith('# ', start) || text.startsWith('#\n', start))
    start = text.indexOf('\n', start) + 1 || text.length;
  return text.slice(start, start + SAMPLE_CHARACTERS);
}

/**
 * Tabs, semicolons and bars never occur inside numbers, so one that yields numbers is right. Commas
 * and spaces both do, so they compete on the share of cells with digits that come out as numbers.
 */
function detectSeparator(sample: string): string {
  const scores = Object.keys(SEPARATORS).map((separator) => {
    const rows = splitBy(sample, separator, false).map(({ cells }) => cells);
    const data = rows.filter(looksLikeData);
    const withDigits = data.flat().filter((cell) => /\d/.test(String(cell)));
    return {
      separator,
      rows: data.length,
      purity: withDigits.filter((cell) => numbersIn(cell) > 0).length / (withDigits.length || 1),
    };
  });
  const most = Math.max(...scores.map(({ rows }) => rows));
  const plausible = scores.filter(({ rows }) => 2 * rows >= most);
  const certain = plausible.find(({ separator }) => !', '.includes(separator));
  return most === 0
    ? ','
    : (certain ?? plausible.reduce((a, b) => (b.purity > a.purity ? b : a))).separator;
}

function splitBy(text: string, separator: string, isStrict: boolean): Row[] {
  if (separator === ' ')
    return text.split('\n').map((line, index) => ({ line: index + 1, cells: splitAtSpaces(line) }));
  const { data, errors } = Papa.parse<string[]>(text, { delimiter: separator, newline: '\n' });
  let line = 1;
  const rows = data.map((cells) => {
    const row = { line, cells: cells.map(unquote) };
    line +=
      1 +
      cells.reduce(
        (breaks, cell) => breaks + (cell.includes('\n') ? cell.split('\n').length - 1 : 0),
        0,
      );
    return row;
  });
  // An open quote swallows the rows after it.
  const broken = errors.find(
    ({ type, row = 0 }) =>
      type === 'Quotes' && data[row]?.some((cell) => cell.trim().includes('\n')),
  );
  if (broken && isStrict)
    throw new InputError(
      `line ${rows[broken.row ?? 0].line}: a quote is opened and never properly closed.`,
    );
  return rows;
}

/** The parser leaves quotes on a cell that has a space before them. */
function unquote(cell: string): string {
  const trimmed = cell.trim();
  return trimmed !== cell && /^".*"$/.test(trimmed) ? trimmed.slice(1, -1) : trimmed;
}

/** A quoted name, a bracketed unit and "log10 T" each stay with their own. */
function splitAtSpaces(line: string): string[] {
  const cells =
    line.match(/"[^"]*"|(?:(?:log10|log|ln) (?=[tk]\b))?[^ \t]+(?: [([][^)\]]{0,40}[)\]])*/gi) ??
    [];
  return cells.map((cell) => cell.replace(/^"(.*)"$/, '$1'));
}

/** GSLIB and Geo-EAS: a title, the number of variables, their names a line each, then the rows. */
function splitGslib(text: string): Split | undefined {
  const count = Number(/^[^\n]*\n[ \t]*(\d{1,3})(?:[ \t]+\d+)*[ \t]*\n/.exec(text)?.[1]);
  if (!(count >= 2)) return undefined;
  const lines = text.split('\n');
  const names = lines.slice(2, 2 + count).map((name) => name.trim());
  if (names.length < count || names.some((name) => name === '' || isNumeric(name.split(/\s/)[0])))
    return undefined;
  const data = lines
    .slice(2 + count)
    .map((line, index) => ({ line: index + count + 3, cells: splitAtSpaces(line) }));
  if (!data.some(({ cells }) => cells.length === count)) return undefined;
  return {
    rows: [{ line: 3, cells: names }, ...data],
    format: 'GSLIB',
    isSpaced: true,
    suggestsCommas: false,
  };
}
