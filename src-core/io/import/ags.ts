// AGS 3 and 4 files of site investigations, as one table: a row for each test or reading, at its location.
import Papa from 'papaparse';
import { InputError } from '../../base/errors';
import { checkLimit } from '../../base/limits';
import { readCell } from './cells';
import type { Row, Table } from './delimited';
import { quoted, type Findings } from './findings';
import { K_UNITS, LENGTH_UNITS, readUnit, T_UNITS, type Units } from './units';

interface Group {
  readonly name: string;
  headings: string[];
  units: string[];
  readonly rows: { line: number; cells: string[] }[];
}

/** A reading of a group, by its headings without their group's prefix. */
interface Entry {
  readonly line: number;
  readonly place: string;
  text(heading: string): string;
  /** Its value in SI units. It is NaN if it cannot be read, and undefined if there is none. */
  measure(heading: string, units: Units): number | undefined;
}

/** The headings that may give positions, best first, and the titles that they take. */
const POSITIONS = [
  { headings: ['NATE', 'NATN'], titles: ['Easting (m)', 'Northing (m)'], isLength: true },
  { headings: ['LOCX', 'LOCY'], titles: ['x (m)', 'y (m)'], isLength: true },
  { headings: ['LON', 'LAT'], titles: ['Longitude', 'Latitude'], isLength: false },
];
const READING_TITLES = ['T (m2/s)', 'K (m/s)', 'Head (m)'];
/** These hold tests or readings that need interpreting, or that are not of the aquifer in place. */
const LEFT_OUT: Record<string, string> = {
  PTST: 'laboratory permeability',
  PUMT: 'drawdown in pumping tests',
  PUMP: 'drawdown in pumping tests',
  WSTG: 'water strikes',
  WSTK: 'water strikes',
  ISAG: 'soakaways',
  MOND: 'monitoring of other kinds',
};

export function isAgs(text: string): boolean {
  return /^\s*"(GROUP","|\*\*[A-Z?]{4})/.test(text.slice(0, 200));
}

/** AGS 3 allows 60 headings to a table, so a wider group comes in several parts of one name. */
function parseGroups(text: string): Group[] {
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

function entriesOf({ headings, units, rows }: Group): Entry[] {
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

/** Each location by its name, with the headings of all its parts. */
function locationsOf(groups: readonly Group[]): Map<string, Entry> {
  const locations = new Map<string, Entry>();
  const parts = groups.filter(({ name }) => name === 'LOCA' || name === 'HOLE');
  for (const entry of parts.flatMap(entriesOf)) {
    const earlier = locations.get(entry.place) ?? entry;
    locations.set(entry.place, {
      ...earlier,
      text: (heading) => earlier.text(heading) || entry.text(heading),
      measure: (heading, units) => earlier.measure(heading, units) ?? entry.measure(heading, units),
    });
  }
  return locations;
}

/** A head (m), from a level, or from a depth below the ground. */
function headOfEntry(name: string, entry: Entry, ground: number | undefined): number | undefined {
  const kind = entry.text('TYPE').toUpperCase();
  if (name === 'MOND' && kind === 'WLEV') return entry.measure('RDNG', LENGTH_UNITS);
  const heading = { MOND: kind === 'WDEP' ? 'RDNG' : undefined, POBS: 'DEP', MONR: 'WDEP' }[name];
  const depth = heading ? entry.measure(heading, LENGTH_UNITS) : undefined;
  return depth === undefined ? undefined : (ground ?? NaN) - depth;
}

export function readAgs(text: string, findings: Findings): { table: Table; isBritish: boolean } {
  const groups = parseGroups(text);
  const byName = locationsOf(groups);
  const places = [...byName.values()];
  if (places.length === 0)
    throw new InputError('the AGS file has no locations: it lacks a LOCA or HOLE group.');
  const position = POSITIONS.find(({ headings }) =>
    places.some((place) => headings.every(place.text)),
  );
  if (!position) throw new InputError('no location in the AGS file has coordinates.');
  const rowOf = (place: Entry, line: number, values: readonly (number | undefined)[]): Row => {
    const [x, y] = position.headings.map((heading) =>
      position.isLength ? (place.measure(heading, LENGTH_UNITS) ?? '') : place.text(heading),
    );
    return { line, cells: [place.place, x, y, ...values.map((value) => value ?? '')] };
  };

  const rows: Row[] = [];
  const used = new Set<string>();
  for (const group of groups) {
    const { name } = group;
    const isFieldTest = ['IPRG', 'IPRM', 'FGHG'].includes(name);
    // The standard has no heading for transmissivity, so one that a file defines is known by its unit.
    const ofT = group.headings.find(
      (_, k) => readUnit(group.units[k] ?? '', T_UNITS) && /^(PUM[GTP]|IPRG|IPRM|FGHG)$/.test(name),
    );
    for (const entry of entriesOf(group)) {
      const place = byName.get(entry.place);
      const values = [
        ofT ? entry.measure(ofT.slice(ofT.indexOf('_') + 1), T_UNITS) : undefined,
        isFieldTest ? entry.measure('IPRM', K_UNITS) : undefined,
        headOfEntry(name, entry, place?.measure('GL', LENGTH_UNITS)),
      ];
      if (values.every((value) => value === undefined)) continue;
      used.add(name);
      if (!place)
        findings.flag(
          entry.line,
          'warning',
          `Its location, ${quoted(entry.place)}, is not listed, and it is left out.`,
        );
      else if (values.some(Number.isNaN))
        findings.flag(
          entry.line,
          'warning',
          'Its reading is no number in a known unit, or lacks a ground level, and is left out.',
        );
      else rows.push(rowOf(place, entry.line, values));
    }
  }
  const left = Object.keys(LEFT_OUT).filter(
    (name) => groups.some((group) => group.name === name) && !used.has(name),
  );
  if (left.length > 0)
    findings.warnings.push(
      `These groups are not used: ${left.map((name) => `${name} (${LEFT_OUT[name]})`).join(', ')}.`,
    );
  const measured = new Set(rows.map(({ cells }) => cells[0]));
  const bare = places
    .filter(({ place }) => !measured.has(place))
    .map((place) => rowOf(place, place.line, [undefined, undefined, undefined]));
  const format = `AGS, from ${['the locations', ...used].join(', ')}`;
  return {
    table: {
      titles: ['Location', ...position.titles, ...READING_TITLES],
      rows: [...rows, ...bare],
      format,
      isSpaced: false,
      suggestsCommas: false,
    },
    isBritish:
      position === POSITIONS[0] && places.every((place) => /^OSGB/i.test(place.text('GREF'))),
  };
}
