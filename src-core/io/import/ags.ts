// AGS 3 and 4 files of site investigations, as one table: a row for each test or reading, at its location.
import { groups as groupedBy } from 'd3-array';
import { InputError } from '../../base/errors';
import { entriesOf, parseGroups, type Entry, type Group } from './ags-groups';
import type { Row, Table } from './delimited';
import { quoted, type Findings } from './findings';
import { cooperJacob } from './pumping-test';
import { K_UNITS, LENGTH_UNITS, RATE_UNITS, readUnit, T_UNITS } from './units';

/** The headings that may give positions, best first, and the titles that they take. */
const POSITIONS = [
  { headings: ['NATE', 'NATN'], titles: ['Easting (m)', 'Northing (m)'], isLength: true },
  { headings: ['LOCX', 'LOCY'], titles: ['x (m)', 'y (m)'], isLength: true },
  { headings: ['LON', 'LAT'], titles: ['Longitude', 'Latitude'], isLength: false },
];
const MOST_KINDS = 20;
const READING_TITLES = ['T (m2/s)', 'K (m/s)', 'Head (m)'];
/** These hold tests or readings that need interpreting, or that are not of the aquifer in place. */
const LEFT_OUT: Record<string, string> = {
  PTST: 'laboratory permeability',
  PUMT: 'drawdown in pumping tests',
  PUMP: 'drawdown in pumping tests',
  WSTG: 'water strikes',
  WSTK: 'water strikes',
  ISAG: 'soakaways',
};

export function isAgs(text: string): boolean {
  return /^\s*"(GROUP","|\*\*[A-Z?]{4})/.test(text.slice(0, 200));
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

/** The standard has no heading for transmissivity, so one that a file defines is known by its unit. */
function headingOfT({ name, headings, units }: Group): string | undefined {
  if (!/^(PUM[GTP]|IPRG|IPRM|FGHG)$/.test(name)) return undefined;
  return headings.find((_, k) => readUnit(units[k] ?? '', T_UNITS))?.replace(/^[^_]*_/, '');
}

/** A row's T, K and head, with the entry that they come from. */
interface Reading {
  readonly entry: Entry;
  readonly values: readonly (number | undefined)[];
}

function statedReadings(group: Group, locations: ReadonlyMap<string, Entry>): Reading[] {
  const ofT = headingOfT(group);
  const isFieldTest = ['IPRG', 'IPRM', 'FGHG'].includes(group.name);
  return entriesOf(group).map((entry) => ({
    entry,
    values: [
      ofT ? entry.measure(ofT, T_UNITS) : undefined,
      isFieldTest ? entry.measure('IPRM', K_UNITS) : undefined,
      headOfEntry(group.name, entry, locations.get(entry.place)?.measure('GL', LENGTH_UNITS)),
    ],
  }));
}

/** AGS 4 writes ISO times. AGS 3 has a date, dd/mm/yyyy, and a time, hhmm or hhmmss. */
function secondsOf(entry: Entry): number {
  const date = entry.text('DATE').split('/').reverse().join('-');
  const time = entry.text('TIME').match(/\d\d/g)?.join(':');
  const written = entry.text('DTIM') || `${date}T${time}`;
  return Date.parse(written.replace(/(T[\d:.]+)$/, '$1Z')) / 1000;
}

/** The transmissivity of each test in a group of drawdowns that gives one, with its first reading. */
function pumpingTests(group: Group, findings: Findings): Reading[] {
  const tests = groupedBy(entriesOf(group), (entry) =>
    JSON.stringify([entry.place, entry.text('TEST')]),
  );
  return tests.flatMap(([, entries]) => {
    const [entry] = entries;
    const T = cooperJacob(
      entries.map((reading) => ({
        seconds: secondsOf(reading),
        depth: reading.measure('DPTH', LENGTH_UNITS) ?? NaN,
        rate: reading.measure('QUAT', RATE_UNITS) ?? NaN,
      })),
    );
    const fate =
      typeof T === 'number'
        ? "gives T by Cooper and Jacob's straight line, as for a confined aquifer"
        : `is left out: ${T}`;
    findings.flag(entry.line, 'warning', `The pumping test at ${quoted(entry.place)} ${fate}.`);
    return typeof T === 'number' ? [{ entry, values: [T, undefined, undefined] }] : [];
  });
}

function reportLeftOut(
  groups: readonly Group[],
  used: ReadonlySet<string>,
  findings: Findings,
): void {
  const left = Object.keys(LEFT_OUT).filter(
    (name) => groups.some((group) => group.name === name) && !used.has(name),
  );
  if (left.length > 0)
    findings.warnings.push(
      `These groups are not used: ${left.map((name) => `${name} (${LEFT_OUT[name]})`).join(', ')}.`,
    );
  const monitored = groups.filter(({ name }) => name === 'MOND').flatMap(entriesOf);
  const kinds = [...new Set(monitored.map((entry) => entry.text('TYPE').toUpperCase()))].filter(
    (kind) => kind !== 'WLEV' && kind !== 'WDEP',
  );
  if (kinds.length > 0)
    findings.warnings.push(
      `Monitoring of these kinds is not used: ${kinds.slice(0, MOST_KINDS).map(quoted).join(', ')}${kinds.length > MOST_KINDS ? ', and more' : ''}.`,
    );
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
  // The contractor's own interpretation of a pumping test beats ours.
  const statesT = groups.some((group) => group.name.startsWith('PUM') && headingOfT(group));
  for (const group of groups) {
    const { name } = group;
    const isInterpreted = /^PUM[TP]$/.test(name) && !statesT;
    const readings = isInterpreted ? pumpingTests(group, findings) : statedReadings(group, byName);
    for (const { entry, values } of readings) {
      const place = byName.get(entry.place);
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
  reportLeftOut(groups, used, findings);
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
