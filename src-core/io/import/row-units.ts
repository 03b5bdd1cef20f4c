// A column of units, which gives each row's value a unit of its own.
import { columnLabel, roleOf, type Columns } from './columns';
import type { Table } from './delimited';
import { quoted, type Findings, type ImportOptions } from './findings';
import type { NumberRole, TableRecord } from './records';
import {
  findScale,
  hasUnit,
  K_UNITS,
  LENGTH_UNITS,
  RATE_UNITS,
  readUnit,
  T_UNITS,
  wordsOf,
  type Units,
} from './units';

const UNITS_TITLE = /\b(units?|uom)\b/;
const KINDS: readonly { roles: readonly NumberRole[]; units: Units }[] = [
  { roles: ['T'], units: T_UNITS },
  { roles: ['K'], units: K_UNITS },
  { roles: ['rate'], units: RATE_UNITS },
  { roles: ['head', 'top', 'base', 'thickness', 'testRadius', 'x', 'y'], units: LENGTH_UNITS },
];
/** An error is in the unit of its value, unless its title says otherwise. */
const COMPANIONS: Partial<Record<NumberRole, NumberRole>> = {
  T: 'error',
  K: 'error',
  head: 'headError',
  x: 'y',
  y: 'x',
};

export interface UnitColumn {
  readonly column: number;
  readonly role: NumberRole;
  readonly units: Units;
}

/** It serves the role that its title names, or else the nearest column before it that its units could be of. */
export function findUnitColumns(table: Table, columns: Columns): UnitColumn[] {
  return table.titles.flatMap((title, column) => {
    const text = wordsOf(title).join(' ');
    if (!UNITS_TITLE.test(text) || Object.values(columns).includes(column)) return [];
    const named = roleOf(text.replace(UNITS_TITLE, '').replace(/\bcd\b/, ''));
    const cells = [...new Set(table.rows.map((row) => String(row.cells[column] ?? '')))].slice(
      0,
      50,
    );
    const kinds = KINDS.filter(({ units }) => cells.some((cell) => readUnit(cell, units)));
    // Where no cell can be read, the column still matters if it stands just after a value.
    const candidates = (kinds.length > 0 ? kinds : KINDS).flatMap(({ roles, units }) =>
      roles.filter((role) => columns[role] !== undefined).map((role) => ({ column, role, units })),
    );
    const before = candidates.find(
      ({ role }) => columns[role] === column - 1 && (kinds.length > 0 || /^units?$/.test(text)),
    );
    const only = kinds.length > 0 && candidates.length === 1 && !named ? candidates[0] : undefined;
    return candidates.find(({ role }) => role === named) ?? before ?? only ?? [];
  });
}

/**
 * Brings the records' values to one unit each, and gives the titles and the choices to read them by. A
 * row's own unit is no guess, so it overrules a title's and a chosen one.
 */
export function applyUnitColumns(
  {
    table,
    columns,
    unitColumns,
  }: { table: Table; columns: Columns; unitColumns: readonly UnitColumn[] },
  records: TableRecord[],
  options: ImportOptions,
  findings: Findings,
): { table: Table; records: TableRecord[]; options: ImportOptions } {
  if (unitColumns.length === 0) return { table, records, options };
  const cellsAt = new Map(table.rows.map(({ line, cells }) => [line, cells]));
  const titles = [...table.titles];
  let [converted, choices] = [records, options];
  for (const { column, role, units } of unitColumns) {
    const [common] = Object.keys(units);
    const title = table.titles[columns[role] ?? -1];
    const option = OPTION_OF[role];
    const chosen = option && options[option];
    const usual = readUnit(chosen ?? title, units)?.size;
    const scale = findScale(wordsOf(chosen ?? '')) ?? findScale(wordsOf(title)) ?? 'linear';
    const companion = COMPANIONS[role];
    const follows =
      companion &&
      columns[companion] !== undefined &&
      !hasUnit(wordsOf(titles[columns[companion]]));
    const read = memoiseText((text) => readUnit(text, units, true)?.size);
    let isOverruled = false;
    converted = converted.flatMap((record) => {
      const value = record[role];
      if (value === undefined) return [record];
      const text = String(cellsAt.get(record.line)?.[column] ?? '').trim();
      const size = text === '' ? usual : read(text);
      if (size === undefined)
        return (
          findings.flag(
            record.line,
            'error',
            text === '' ? 'Its value has no unit.' : `Its unit, ${quoted(text)}, cannot be read.`,
          ) ?? []
        );
      isOverruled ||= usual !== undefined && size !== usual;
      if (scale !== 'linear')
        return [
          { ...record, [role]: value + (scale === 'ln' ? Math.log(size) : Math.log10(size)) },
        ];
      const error = follows ? record[companion] : undefined;
      return [
        {
          ...record,
          [role]: value * size,
          ...(follows && error !== undefined && { [companion]: error * size }),
        },
      ];
    });
    const titleOf = (own: NumberRole): string =>
      `${scale === 'linear' ? '' : `${scale} `}${own} (${common})`;
    titles[columns[role] ?? -1] = titleOf(role);
    if (follows) titles[columns[companion] ?? -1] = titleOf(companion);
    if (option) choices = { ...choices, [option]: undefined };
    findings.detected.push(`Each ${role} in its own unit, from ${columnLabel(table, column)}`);
    if (isOverruled)
      findings.warnings.push(
        `${columnLabel(table, column)} gives some rows another unit than ${quoted(chosen ?? title)}. Each row's own is used.`,
      );
  }
  return { table: { ...table, titles }, records: converted, options: choices };
}

const OPTION_OF: Partial<Record<NumberRole, 'unit' | 'rateUnit' | 'xyUnit'>> = {
  T: 'unit',
  K: 'unit',
  rate: 'rateUnit',
  x: 'xyUnit',
  y: 'xyUnit',
};

function memoiseText<Value>(compute: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    if (!known.has(text)) known.set(text, compute(text));
    return known.get(text) as Value;
  };
}
