// GeoJSON and zipped shapefiles, as a table: a row for each point, or for each corner of a polygon.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- every host's compiler needs it
/// <reference path="./shapefile.d.ts" />
import * as z from 'zod';
import { InputError } from '../../base/errors';
import { parseJson } from '../../base/json';
import { checkLimit } from '../../base/limits';
import { decodeAnyText, decodeText } from '../formats/text';
import { isZip, unzip } from '../formats/zip';
import type { Cell } from './cells';
import { resolveCrs, WGS84, type Crs } from './crs';
import type { Table } from './delimited';
import type { Findings } from './findings';

const position = z.array(z.number()).min(2);
const line = z.array(position);
const shape = z.discriminatedUnion('type', [
  z.object({ type: z.literal('Point'), coordinates: position }),
  z.object({ type: z.enum(['MultiPoint', 'LineString']), coordinates: line }),
  z.object({ type: z.enum(['Polygon', 'MultiLineString']), coordinates: z.array(line) }),
  z.object({ type: z.literal('MultiPolygon'), coordinates: z.array(z.array(line)) }),
]);
const feature = z.object({
  geometry: shape.nullable(),
  properties: z.record(z.string(), z.unknown()).nullish(),
});
const document = z.union([
  z.object({ features: z.array(feature) }).transform(({ features }) => features),
  feature.transform((only) => [only]),
  shape.transform((geometry) => [{ geometry }]),
]);
const declaredCrs = z.object({ crs: z.object({ properties: z.object({ name: z.string() }) }) });

type Feature = z.infer<typeof feature>;

export interface GisTable extends Table {
  /** The system of its first two columns, if the file declares one. */
  readonly source: Crs | undefined;
}

interface Layer {
  readonly features: readonly Feature[];
  readonly source: Crs | undefined;
  readonly format: string;
}

/** The file's features as a table, if it is GeoJSON or a zipped shapefile. */
export async function readGisTable(
  bytes: Uint8Array,
  wantsPolygon: boolean,
  findings: Findings,
): Promise<GisTable | undefined> {
  if (bytes[2] === 0x27 && bytes[3] === 0x0a)
    throw new InputError(
      'a shapefile needs its companions. Zip the .shp, .dbf and .prj files together.',
    );
  const isJson =
    !isZip(bytes) && decodeAnyText(bytes.subarray(0, 200)).text.trimStart().startsWith('{');
  const layer = isZip(bytes)
    ? await readShapefile(bytes)
    : isJson
      ? await readGeoJson(decodeText(bytes))
      : undefined;
  if (!layer) return undefined;
  const { titles, cells } = wantsPolygon
    ? cornersOf(layer.features)
    : pointsOf(layer.features, findings);
  const rows = cells.map((row, index) => ({ line: index + 1, cells: row }));
  return {
    titles: ['x', 'y', ...titles],
    rows,
    format: layer.format,
    source: layer.source,
    isSpaced: false,
    suggestsCommas: false,
  };
}

function parseFeatures(value: unknown): Feature[] {
  const parsed = document.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new InputError('this is not GeoJSON of points, lines or polygons.');
}

/** GeoJSON is in degrees by definition, but older files name a system, and careless ones hold metres. */
async function readGeoJson(text: string): Promise<Layer> {
  const value = parseJson(text);
  const features = parseFeatures(value);
  const name = declaredCrs.safeParse(value).data?.crs.properties.name;
  const numbers = features.flatMap(({ geometry }) => [geometry?.coordinates ?? []].flat(4));
  const couldBeDegrees =
    numbers.filter((number) => Math.abs(number) > 360).length <= numbers.length / 3;
  const source =
    name && !/CRS84$/i.test(name) ? await resolveCrs(name) : couldBeDegrees ? WGS84 : undefined;
  return { features, source, format: 'GeoJSON' };
}

async function readShapefile(bytes: Uint8Array): Promise<Layer | undefined> {
  const parts = Object.entries(unzip(bytes, /^(?!__MACOSX).*\.(shp|dbf|prj|cpg)$/i));
  const layers = parts.map(([name]) => name).filter((name) => /\.shp$/i.test(name));
  if (layers.length === 0) return undefined;
  if (layers.length > 1)
    throw new InputError(
      `the zip file holds ${layers.length} shapefiles. Zip the one you want alone.`,
    );
  const part = (extension: string): Uint8Array | undefined =>
    parts.find(
      ([name]) => name.toLowerCase() === `${layers[0].slice(0, -3)}${extension}`.toLowerCase(),
    )?.[1];
  const [shapes = new Uint8Array(), table, system] = ['shp', 'dbf', 'prj'].map(part);

  const { parseDbf, parseShp } = await import('shpjs');
  let features: Feature[];
  try {
    const attributes = table ? parseDbf(table, part('cpg')) : [];
    features = parseFeatures({
      features: parseShp(shapes).map((geometry, k) => ({ geometry, properties: attributes[k] })),
    });
  } catch {
    throw new InputError('the shapefile is damaged.');
  }
  return {
    features,
    source: system && (await resolveCrs(decodeAnyText(system).text)),
    format: 'Shapefile',
  };
}

interface Cells {
  readonly titles: string[];
  readonly cells: Cell[][];
}

function cornersOf(features: readonly Feature[]): Cells {
  const isClosed = (ring: number[][]): boolean =>
    ring.length > 3 && String(ring[0]) === String(ring.at(-1));
  const rings = features.flatMap(({ geometry }) => {
    if (geometry?.type === 'MultiPolygon') return geometry.coordinates.flat();
    if (geometry?.type === 'Polygon') return geometry.coordinates;
    if (geometry?.type === 'MultiLineString') return geometry.coordinates.filter(isClosed);
    return geometry?.type === 'LineString' && isClosed(geometry.coordinates)
      ? [geometry.coordinates]
      : [];
  });
  if (rings.length === 0) throw new InputError('it holds no polygon.');
  if (rings.length > 1)
    throw new InputError(
      `it holds ${rings.length} outlines, counting holes. A site is one polygon with no hole.`,
    );
  checkLimit('corners', rings[0].length - 1);
  return { titles: [], cells: rings[0].map(([x, y]) => [x, y]) };
}

function pointsOf(features: readonly Feature[], findings: Findings): Cells {
  const positionsOf = ({ geometry }: Feature): number[][] =>
    geometry?.type === 'Point'
      ? [geometry.coordinates]
      : geometry?.type === 'MultiPoint'
        ? geometry.coordinates
        : [];
  const points = features.filter((one) => positionsOf(one).length > 0);
  if (points.length === 0) throw new InputError('it holds no points.');
  if (points.length < features.length)
    findings.warnings.push(
      `Features that are not points are left out: ${features.length - points.length}.`,
    );
  const titles = [...new Set(points.flatMap(({ properties }) => Object.keys(properties ?? {})))];
  checkLimit('columns', titles.length);
  checkLimit('tableCells', titles.length * points.length);
  // An empty number in a .dbf comes through as NaN.
  const plain = (value: unknown): Cell =>
    Number.isFinite(value) ? (value as number) : String(value ?? '');
  const cells = points.flatMap((one) =>
    positionsOf(one).map(([x, y]) => [
      x,
      y,
      ...titles.map((title) => plain(one.properties?.[title])),
    ]),
  );
  return { titles, cells };
}
