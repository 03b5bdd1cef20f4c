// The systems that a table itself declares: a datum in a title, or a column of datums or of UTM zones.
import { isNumeric, readCell, type Cell } from '../cells';
import { columnLabel } from '../columns';
import type { Row, Table } from '../delimited';
import { quoted, type Findings, type ImportOptions } from '../findings';
import { wordsOf } from '../units';
import { inZone, resolveCrs, utmZone, type Crs } from './crs';
import { datumAccuracy } from './projector';

/** The geographic system of each datum, by its name without spaces. */
const DATUMS: Record<string, number> = {
  wgs84: 4326,
  wgs1984: 4326,
  wgs72: 4322,
  nad27: 4267,
  nad1927: 4267,
  nad83: 4269,
  nad1983: 4269,
  etrs89: 4258,
  ed50: 4230,
  osgb36: 4277,
  osgb1936: 4277,
  gda94: 4283,
  gda2020: 7844,
  agd66: 4202,
  agd84: 4203,
  nzgd2000: 4167,
  nzgd49: 4272,
  sad69: 4618,
  dhdn: 4314,
};
const DATUM_NAME = new RegExp(Object.keys(DATUMS).join('|'));
const DATUM_TITLE = /\bdatum\b/;
const VERTICAL = /\b(alt|altitude|elev\w*|vert\w*|height|lev|level|z)\b/;
const ZONE_TITLE = /^(utm|mga|amg)? ?zone( (no|number))?$/;
const ZONE = /^(\d{1,2}) ?([c-x]|north|south)?$/i;

export interface Declared {
  /** Its rows have their own systems, where they state any. */
  readonly table: Table;
  readonly source?: Crs;
  /** What each column that was used holds. */
  readonly uses: Record<number, string>;
}

function datumIn(text: Cell | undefined): number | undefined {
  const name = DATUM_NAME.exec(
    String(text ?? '')
      .toLowerCase()
      .replace(/[^a-z\d]/g, ''),
  )?.[0];
  return name ? DATUMS[name] : undefined;
}

/** The largest size of a coordinate, in the first rows. */
function reachOf({ rows }: Table, column: number): number {
  return Math.max(
    0,
    ...rows
      .slice(0, 200)
      .map(({ cells }) =>
        Math.abs(
          readCell(cells[column], 'point').value ?? readCell(cells[column], 'comma').value ?? 0,
        ),
      ),
  );
}

export async function declaredSystems(
  table: Table,
  columns: { readonly x: number; readonly y: number },
  options: ImportOptions,
  findings: Findings,
): Promise<Declared> {
  const chosen = options.crs ? await resolveCrs(options.crs) : undefined;
  const texts = table.titles.map((title) => wordsOf(title).join(' '));
  const zones = texts.findIndex((text) => ZONE_TITLE.test(text));
  const datumColumns = [...texts.keys()].filter(
    (column) => DATUM_TITLE.test(texts[column]) && !VERTICAL.test(texts[column]),
  );
  const datums = datumColumns.find((column) =>
    table.rows.some(({ cells }) => datumIn(cells[column])),
  );
  const titled = datumIn(table.titles[columns.y]) ?? datumIn(table.titles[columns.x]);
  const codes = table.rows.map(
    ({ cells }) => (datums === undefined ? undefined : datumIn(cells[datums])) ?? titled,
  );
  const stated = [...new Set(codes.filter((code) => code !== undefined))];
  const systems = new Map(
    await Promise.all(stated.map(async (code) => [code, await resolveCrs(code)] as const)),
  );
  const uses = datums === undefined ? {} : { [datums]: 'datum' };

  if (reachOf(table, columns.y) > 360) {
    const against = [...systems.values(), ...(chosen ? [chosen] : [])];
    if (against.some((crs) => datumAccuracy(crs, against[0]) > 0)) {
      findings.ask(
        'crs',
        `The table's coordinates are on ${stated.length > 1 ? 'more than one datum' : 'another datum than the system chosen'}. Import each datum with its own system.`,
      );
    }
    const zoned =
      zones >= 0 && reachOf(table, columns.x) < 1e6 && reachOf(table, columns.x) > 1e5
        ? byZone(table, zones, chosen, options, findings)
        : undefined;
    return { table, ...zoned, uses: { ...uses, ...zoned?.uses } };
  }
  // A geographic system that was chosen stands for the rows that state none.
  if (stated.length === 0 || (chosen?.isGeographic && datums === undefined))
    return { table, uses: {} };
  const rows = table.rows.map((row, k): Row => {
    const code = codes[k];
    const written = datums === undefined ? '' : String(row.cells[datums] ?? '');
    if (code === undefined && written !== '' && isNumeric(row.cells[columns.y]))
      findings.flag(row.line, 'error', `Its datum, ${quoted(written)}, is not known.`);
    return code === undefined ? row : { ...row, system: systems.get(code) };
  });
  return { table: { ...table, rows }, uses };
}

function byZone(
  table: Table,
  column: number,
  chosen: Crs | undefined,
  options: ImportOptions,
  findings: Findings,
): Declared | undefined {
  const written = table.rows.map(({ cells }) => ZONE.exec(String(cells[column] ?? '').trim()));
  const zones = new Set(written.flatMap((match) => (match ? [Number(match[1])] : [])));
  if (zones.size === 0 || [...zones].some((zone) => zone < 1 || zone > 60)) return undefined;
  const [first] = zones;
  const family = chosen && inZone(chosen, first) ? chosen : undefined;
  // An S may be the south, or a band of latitude in the north, so it alone says nothing.
  const bands = written
    .flatMap((match) => match?.[2]?.toLowerCase() ?? [])
    .filter((band) => band !== 's');
  const ofBands = bands.length > 0 ? bands[0] === 'south' || bands[0] < 'n' : undefined;
  const isSouth = options.hemisphere ? options.hemisphere === 'south' : ofBands;
  const label = columnLabel(table, column);
  if (!family && isSouth === undefined) {
    if (zones.size > 1)
      return findings.ask(
        'hemisphere',
        `${label} puts the rows in UTM zones ${[...zones].join(' and ')}, north or south of the equator.`,
      );
    findings.warnings.push(
      `${label} names UTM zone ${first}, but no hemisphere, so it gives the project no coordinate system.`,
    );
    return undefined;
  }
  const systems = new Map(
    [...zones].map((zone) => [
      zone,
      (family && inZone(family, zone)) ?? utmZone(zone, isSouth === true),
    ]),
  );
  if (!family) findings.warnings.push(`The UTM zones in ${label} are taken to be on WGS 84.`);
  const rows = table.rows.map((row, k): Row => {
    const zone = written[k]?.[1] ?? (zones.size === 1 ? first : undefined);
    if (zone === undefined && row.cells.filter(isNumeric).length >= 2)
      findings.flag(row.line, 'error', 'It states no zone.');
    return { ...row, system: systems.get(Number(zone)) };
  });
  return {
    table: { ...table, rows },
    source: family ?? systems.get(first),
    uses: { [column]: 'UTM zone' },
  };
}
