// The groups of an AGS 3 or 4 file, and their rows by heading.
import Papa from 'papaparse';
import { checkLimit } from '../../base/limits';
import { readCell } from './cells';
import { LENGTH_UNITS, readUnit, type Units } from './units';

export interface Group {
  readonly name: string;
  headings: string[];
  units: string[];
  readonly rows: { line: number; cells: string[] }[];
}

/** A reading of a group, by its headings without their group's prefix. */
export interface Entry {
  readonly line: number;
  readonly place: string;
  text(heading: string): string;
  /** Its value in SI units. It is NaN if it cannot be read, and undefined if there is none. */
  measure(heading: string, units: Units): number | undefined;
}

/** AGS 3 allows 60 headings to a table, so a wider group comes in several parts of one name. */
export function parseGroups(text: string): Group[] {
  const groups: Group[] = [];
  let group: Group = { name: '', headings: [], units: [], rows: [] };
  const { data } = Papa.parse<string[]>(text.replace(/\r\n?/g, '\n'), {
    delimiter: ',',
    newline: '\n',
  });
  checkLimit('rows', data.length);
  const isVersion4 = /^\s*"GROUP"/.test(text.slice(0, 200));
  data.forEach(([first, ...rest], index) => {
    const line = index + 1;
    if (isVersion4 ? first === 'GROUP' : first.startsWith('**')) {
      const name = isVersion4 ? rest[0] : first.replace(/^\*\*\??/, '');
      group = { name, headings: [], units: [], rows: [] };
      groups.push(group);
    } else if (isVersion4) {
      if (first === 'HEADING') group.headings = rest;
      if (first === 'UNIT') group.units = rest;
      if (first === 'DATA') group.rows.push({ line, cells: rest });
    } else if (first.startsWith('*')) {
      group.headings.push(
        ...[first, ...rest].filter(Boolean).map((one) => one.replace(/^\*\??/, '')),
      );
    } else if (
      first === '<UNITS>' ||
      (group.units.length > 0 &&
        group.rows.length === 0 &&
        group.units.length < group.headings.length)
    ) {
      // A long line of units is broken after a comma, and goes on in the next.
      const units = [first === '<UNITS>' ? '' : first, ...rest];
      group.units.push(
        ...(group.units.length + units.length < group.headings.length ? units.slice(0, -1) : units),
      );
    } else if (first === '<CONT>') {
      const { cells = [] } = group.rows.at(-1) ?? {};
      rest.forEach((more, k) => (cells[k + 1] = (cells[k + 1] ?? '') + more));
    } else if (first !== '') group.rows.push({ line, cells: [first, ...rest] });
  });
  return groups;
}

export function entriesOf({ headings, units, rows }: Group): Entry[] {
  const columnOf = (heading: string): number =>
    headings.findIndex((one) => one.endsWith(`_${heading}`));
  const key = headings.findIndex((one) => one === 'LOCA_ID' || one === 'HOLE_ID');
  return rows.map(({ line, cells }) => {
    const text = (heading: string): string => cells[columnOf(heading)]?.trim() ?? '';
    const measure = (heading: string, known: Units): number | undefined => {
      const { kind, value = NaN } = readCell(text(heading), 'point');
      if (kind === 'missing') return undefined;
      const unit = units[columnOf(heading)] || text('UNIT') || (known === LENGTH_UNITS ? 'm' : '');
      return kind === 'number' ? value * (readUnit(unit, known)?.size ?? NaN) : NaN;
    };
    return { line, place: cells[key] ?? '', text, measure };
  });
}
