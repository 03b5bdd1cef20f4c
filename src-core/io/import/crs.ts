// Coordinate reference systems. A project's coordinates are always metres, also where its CRS is
// defined in feet.
import proj4 from 'proj4';
import { InputError } from '../../base/errors';
import type { Point } from '../../grid/geometry';

export interface Crs {
  /** The system's name, as a project has it. */
  readonly name: string;
  readonly definition: string;
  readonly isGeographic: boolean;
  readonly metresPerUnit: number;
}

export const WGS84: Crs = {
  name: 'EPSG:4326',
  definition: 'EPSG:4326',
  isGeographic: true,
  metresPerUnit: 1,
};

/** The code in 32613, "EPSG:32613" or "urn:ogc:def:crs:EPSG::32613". */
export function epsgOf(name: string | number | undefined): number | undefined {
  const code = /^(?:(?:urn:.*)?epsg:*)?\s*(\d+)$/i.exec(String(name).trim())?.[1];
  return code ? Number(code) : undefined;
}

async function definitionOf(code: number): Promise<string> {
  const name = `EPSG:${code}`;
  if (proj4.defs(name)) return name;
  // Australia's MGA2020 zones are newer than the list.
  if (code >= 7846 && code <= 7859)
    return `+proj=utm +zone=${code - 7800} +south +ellps=GRS80 +units=m`;
  const listed = ((await import('proj4-list')).default as Record<string, string[] | undefined>)[
    name
  ];
  if (listed) return listed[1];
  throw new InputError(
    `${name} is not a code that Seepline knows. Give the system as WKT or a PROJ string.`,
  );
}

/** Takes an EPSG code, WKT or a PROJ string. Nothing is fetched. */
export async function resolveCrs(source: string | number): Promise<Crs> {
  const code = epsgOf(source);
  const definition = code ? await definitionOf(code) : String(source).trim();
  try {
    const { names, to_meter: metresPerUnit = 1 } = proj4.Proj(definition) as unknown as {
      names: string[];
      to_meter?: number;
    };
    const isGeographic = names.includes('longlat');
    return {
      name: code ? `EPSG:${code}` : definition,
      definition,
      isGeographic,
      metresPerUnit: isGeographic ? 1 : metresPerUnit,
    };
  } catch {
    throw new InputError(
      `"${definition.slice(0, 60)}" is not a coordinate system. Give a code such as EPSG:32613.`,
    );
  }
}

/** The WGS 84 UTM zone that holds a longitude and latitude. */
export function utmZoneAt({ x: longitude, y: latitude }: Point): Crs {
  const zone = (Math.floor((longitude + 540) / 6) % 60) + 1;
  const name = `EPSG:${(latitude < 0 ? 32700 : 32600) + zone}`;
  return { name, definition: name, isGeographic: false, metresPerUnit: 1 };
}

/** The projection from `from`'s own units to metres in `to`. */
export function projector(from: Crs, to: Crs): (point: Point) => Point {
  const { forward } = proj4(from.definition, to.definition);
  const convert = from.definition === to.definition ? (pair: number[]): number[] => pair : forward;
  return (point) => {
    try {
      const [x, y] = convert([point.x, point.y]);
      if (Number.isFinite(x + y)) return { x: x * to.metresPerUnit, y: y * to.metresPerUnit };
    } catch {
      // The library throws for some of the points that it cannot place, and gives NaN for others.
    }
    throw new InputError(
      `(${point.x}, ${point.y}) cannot be placed in ${to.name.slice(0, 40)}: it lies outside that ` +
        'system, or the change of datum needs a grid. Choose another system.',
    );
  };
}
