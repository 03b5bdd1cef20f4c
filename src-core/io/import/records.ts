// Reads the chosen columns of every row as numbers, still in the file's units.
import {
  isNumeric,
  markEvidence,
  readCell,
  type DecimalMark,
  type MarkEvidence,
  type Reading,
} from './cells';
import { columnLabel, type Columns } from './columns';
import type { Crs } from './coordinates/crs';
import type { Row, Table } from './delimited';
import { quoted, type Findings, type ImportOptions, type Role } from './findings';
import { isComment } from './table';

const SUMMARY_ROW = /^((grand |sub)?totals?|sum|mean|average|median|min(imum)?|max(imum)?):?$/i;

export type NumberRole = Exclude<Role, 'name'>;

export interface TableRecord extends Partial<Record<NumberRole, number>> {
  readonly line: number;
  readonly name: string;
  readonly x: number;
  readonly y: number;
  /** Whether its T or K is only a detection limit. */
  readonly bound?: 'below' | 'above';
  readonly system?: Crs;
}

export function readRecords(
  table: Table,
  columns: Columns,
  options: ImportOptions,
  findings: Findings,
): TableRecord[] {
  const numbered = Object.entries(columns).filter(([role]) => role !== 'name') as [
    NumberRole,
    number,
  ][];
  const faulty = new Set(
    findings.problems.flatMap(({ line, severity }) => (severity === 'error' ? [line] : [])),
  );
  const rows = table.rows.filter(
    (row) =>
      !faulty.has(row.line) &&
      isRecord(
        table,
        row,
        numbered.map(([, column]) => column),
        findings,
      ),
  );
  const marks = chooseMarks(
    table,
    rows,
    numbered.map(([, column]) => column),
    options,
    findings,
  );

  return rows.flatMap(({ line, cells, system }) => {
    const name =
      columns.name === undefined
        ? ''
        : String(cells[columns.name] ?? '')
            .replace(/\s+/g, ' ')
            .trim();
    const record: { -readonly [Key in keyof TableRecord]?: TableRecord[Key] } = {
      line,
      name,
      ...(system && { system }),
    };
    let isWhole = true;
    numbered.forEach(([role, column], k) => {
      const { kind, value }: Reading = readCell(cells[column], marks[k]);
      const isBound = (kind === 'below' || kind === 'above') && (role === 'T' || role === 'K');
      if (isBound) record.bound = kind;
      if (kind === 'number' || isBound) record[role] = value;
      else if (kind !== 'missing') {
        isWhole = false;
        findings.flag(
          line,
          'error',
          `${columnLabel(table, column)} holds ${quoted(cells[column])}, which is not a number.`,
        );
      }
    });
    if (isWhole && record.x !== undefined && record.y !== undefined) return [record as TableRecord];
    if (isWhole)
      findings.flag(
        line,
        'warning',
        `It has no position, and is left out${name ? `: ${quoted(name)}` : ''}.`,
      );
    return [];
  });
}

/** Passes over comments and notes, and refuses a row whose cells do not line up with the columns. */
function isRecord(
  { titles, isSpaced }: Table,
  row: Row,
  numbered: readonly number[],
  findings: Findings,
): boolean {
  const { line, cells } = row;
  if (isComment(row)) {
    if (cells.filter(isNumeric).length >= 2)
      findings.flag(line, 'warning', 'It is commented out, and is left out.');
    return false;
  }
  if (!numbered.some((column) => isNumeric(cells[column])) && cells.filter(isNumeric).length < 2) {
    const isRule = cells.every((cell) => /^[-=:_+ ]*$/.test(String(cell)));
    if (!isRule)
      findings.flag(
        line,
        'warning',
        `It holds no data, and is left out: ${quoted(cells.join(' ').trim())}.`,
      );
    return false;
  }
  if (SUMMARY_ROW.test(String(cells[0]))) {
    findings.flag(line, 'warning', `It sums up the others (${quoted(cells[0])}), and is left out.`);
    return false;
  }
  const width = cells.findLastIndex((cell) => cell !== '') + 1;
  if (width <= titles.length && (!isSpaced || width === titles.length)) return true;
  const cause = isSpaced
    ? 'a name may hold a space, or a value be missing'
    : 'a separator may stand inside a value';
  findings.flag(line, 'error', `It has ${width} values for ${titles.length} columns: ${cause}.`);
  return false;
}

function markShown({ only }: MarkEvidence): DecimalMark | undefined {
  return only.point === only.comma ? undefined : only.point > only.comma ? 'point' : 'comma';
}

/** A column's own cells decide its mark. Where they cannot, the other columns do, or else the user. */
function chooseMarks(
  table: Table,
  rows: readonly Row[],
  columns: readonly number[],
  options: ImportOptions,
  findings: Findings,
): DecimalMark[] {
  const { decimal } = options;
  if (decimal) return columns.map(() => decimal);
  const evidence = columns.map((column) => markEvidence(rows.map(({ cells }) => cells[column])));
  const shown = new Set(evidence.map(markShown).filter((mark) => mark !== undefined));
  if (shown.has('comma')) findings.detected.push('Decimal commas');

  return evidence.map((own, k) => {
    const { doubtful, only } = own;
    const isMixed = only.point > 0 && only.comma > 0;
    if (doubtful === undefined || (markShown(own) && !isMixed)) return markShown(own) ?? 'point';
    const label = columnLabel(table, columns[k]);
    const [others] = shown;
    if (shown.size === 1 && !isMixed) {
      const isGrouped = doubtful.includes(others === 'point' ? ',' : '.');
      if (isGrouped)
        findings.warnings.push(
          `In ${label}, ${quoted(doubtful)} is read as ${readCell(doubtful, others).value}, as the other columns imply.`,
        );
      return others;
    }
    if (isMixed || shown.size > 0 || doubtful.includes(',') || table.suggestsCommas) {
      const [point, comma] = [readCell(doubtful, 'point').value, readCell(doubtful, 'comma').value];
      findings.ask('decimal', `In ${label}, ${quoted(doubtful)} could be ${point} or ${comma}.`);
    }
    return 'point';
  });
}
