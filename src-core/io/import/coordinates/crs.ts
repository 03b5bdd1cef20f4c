// Coordinate reference systems. A project's coordinates are always metres east and north, also where its
// system is defined in feet, or counts westwards and southwards.
import proj4 from 'proj4';
import { InputError } from '../../../base/errors';
import { once } from '../../../base/memoise';
import type { Point } from '../../../grid/geometry';
import { projectionOf, withoutDatumChange } from './projection';

export interface Crs {
  /** The system's name, as a project has it. */
  readonly name: string;
  readonly definition: string;
  readonly isGeographic: boolean;
  readonly metresPerUnit: number;
  /** Whether the system's own coordinates are a westing and a southing. */
  readonly isReversed?: boolean;
  /** The EPSG code of the geographic system that it stands on, where that is known. */
  readonly datum?: number;
}

export const WGS84: Crs = {
  name: 'EPSG:4326',
  definition: 'EPSG:4326',
  isGeographic: true,
  metresPerUnit: 1,
  datum: 4326,
};

/** NAD27's mean shift over the conterminous United States (NIMA TR8350.2), in place of a grid. */
const NAD27 = '+ellps=clrk66 +towgs84=-8,160,176';
/** A .prj file is the system that it names if it places points within this many metres of it. */
const SAME_PLACE = 0.01;

/** The code in 32613, "EPSG:32613" or "urn:ogc:def:crs:EPSG::32613". */
export function epsgOf(name: string | number | undefined): number | undefined {
  const code = /^(?:(?:urn:.*)?epsg:*)?\s*(\d+)$/i.exec(String(name).trim())?.[1];
  return code ? Number(code) : undefined;
}

const catalogue = once(async () => (await import('./catalogue.generated')).CATALOGUE);

async function definitionOf(code: number): Promise<string | undefined> {
  const name = `EPSG:${code}`;
  // Australia's GDA2020 and its zones are newer than the list.
  if (code === 7844) return '+proj=longlat +ellps=GRS80';
  if (code >= 7846 && code <= 7859)
    return `+proj=utm +zone=${code - 7800} +south +ellps=GRS80 +units=m`;
  const list = (await import('proj4-list')).default as Record<string, string[] | undefined>;
  return list[name]?.[1] ?? (proj4.defs(name) && name);
}

function parsed(name: string, written: string, datum: number | undefined): Crs {
  const definition = written.replace('+datum=NAD27', NAD27);
  try {
    const { names, to_meter: metresPerUnit = 1, axis } = projectionOf(definition);
    const isGeographic = names.includes('longlat');
    const isReversed = axis?.startsWith('ws') || /South.Orient/i.test(definition);
    return {
      name,
      definition,
      isGeographic,
      metresPerUnit: isGeographic ? 1 : metresPerUnit,
      datum,
      ...(isReversed && { isReversed }),
    };
  } catch {
    throw new InputError(
      epsgOf(name)
        ? `${name} uses a projection that Seepline cannot compute. Convert the coordinates to another system first.`
        : `"${written.slice(0, 60)}" is not a coordinate system. Give a code such as EPSG:32613.`,
    );
  }
}

async function fromCode(code: number): Promise<Crs | undefined> {
  const definition = await definitionOf(code);
  if (!definition) return undefined;
  const listed = (await catalogue()).find(([, own]) => own === code);
  return parsed(`EPSG:${code}`, definition, listed?.[2]);
}

/** Takes an EPSG code, WKT or a PROJ string. Nothing is fetched. */
export async function resolveCrs(source: string | number): Promise<Crs> {
  const code = epsgOf(source);
  const text = String(source).trim();
  if (!code) return parsed(text, text, await codeNamed(/GEOGCS\["([^"]*)"/.exec(text)?.[1]));
  const crs = await fromCode(code);
  if (crs) return crs;
  throw new InputError(
    `EPSG:${code} is not a code that Seepline knows. Give the system as WKT or a PROJ string.`,
  );
}

async function codeNamed(name: string | undefined): Promise<number | undefined> {
  const plain = (text: string): string => text.toLowerCase().replace(/^gcs_|[^a-z\d]/g, '');
  const wanted = name && plain(name);
  return wanted ? (await catalogue()).find(([own]) => plain(own) === wanted)?.[1] : undefined;
}

/**
 * The system that a file declares. A .prj file seldom has a code, and never a change of datum, so it is
 * taken as the EPSG system that it names, if the two do place points alike.
 */
export async function recogniseCrs(declared: string): Promise<Crs> {
  const stated = Number(/(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?\]\s*\]\s*$/.exec(declared)?.[1]);
  const code = stated || (await codeNamed(/^\s*\w+\["([^"]*)"/.exec(declared)?.[1]));
  const named = code ? await fromCode(code).catch(() => undefined) : undefined;
  const own = await resolveCrs(declared).catch((error: unknown) =>
    named ? named : Promise.reject(error),
  );
  return named && placeAlike(own, named) ? named : own;
}

function placeAlike(a: Crs, b: Crs): boolean {
  if (a.isGeographic || b.isGeographic) return a.isGeographic === b.isGeographic;
  const { x0 = 0, y0 = 0 } = projectionOf(b.definition);
  const point = [(x0 + 1e4) / b.metresPerUnit, (y0 + 1e4) / b.metresPerUnit];
  const [x, y] = withoutDatumChange(b.definition, a.definition)(point);
  return Math.hypot(x - point[0], y - point[1]) * a.metresPerUnit < SAME_PLACE;
}

export function utmZone(zone: number, isSouth: boolean): Crs {
  const name = `EPSG:${(isSouth ? 32700 : 32600) + zone}`;
  return { name, definition: name, isGeographic: false, metresPerUnit: 1, datum: WGS84.datum };
}

/** The WGS 84 UTM zone that holds a longitude and latitude. */
export function utmZoneAt({ x: longitude, y: latitude }: Point): Crs {
  return utmZone((Math.floor((longitude + 540) / 6) % 60) + 1, latitude < 0);
}

/** Another zone of a UTM system, on the same datum. There is none if the system is not UTM. */
export function inZone(crs: Crs, zone: number): Crs | undefined {
  const { zone: own, utmSouth } = projectionOf(crs.definition);
  if (own === undefined) return undefined;
  if (own === zone) return crs;
  if (!crs.definition.startsWith('+')) return utmZone(zone, Boolean(utmSouth));
  const definition = crs.definition.replace(/\+zone=\d+/, `+zone=${zone}`);
  return { ...crs, name: definition, definition };
}
