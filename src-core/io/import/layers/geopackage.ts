// The vector tables of a GeoPackage (OGC 12-128r18): SQLite, with geometries as well-known binary.
import { range } from 'd3-array';
import initSqlJs from 'sql.js/dist/sql-wasm-inline.js';
import { InputError } from '../../../base/errors';
import { recogniseCrs, resolveCrs } from '../coordinates/crs';
import { parseFeatures, type Feature, type Layer } from './features';

/** The bytes of a geometry's envelope, by the code in its flags. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const TYPES = [
  '',
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
];

function geometryOf(blob: Uint8Array): unknown {
  const view = new DataView(blob.buffer, blob.byteOffset, blob.byteLength);
  let at = 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];
  const read = (): { type: string; coordinates: unknown } => {
    const isLittle = view.getUint8(at++) === 1;
    const whole = (): number => view.getUint32((at += 4) - 4, isLittle);
    const code = whole();
    // Each thousand of the code adds a height or a measure, and the third both.
    const numbers = 2 + Math.ceil(Math.floor(code / 1000) / 2);
    const point = (): number[] =>
      range(numbers).map(() => view.getFloat64((at += 8) - 8, isLittle));
    const list = <Item>(item: () => Item): Item[] => {
      const items = [];
      for (let count = whole(); count > 0; count--) items.push(item());
      return items;
    };
    const type = TYPES[code % 1000];
    if (!type)
      throw new InputError(
        'the GeoPackage holds curves or mixed collections. Convert them to plain polygons or points.',
      );
    if (type.startsWith('Multi')) return { type, coordinates: list(() => read().coordinates) };
    return {
      type,
      coordinates:
        type === 'Point' ? point() : type === 'Polygon' ? list(() => list(point)) : list(point),
    };
  };
  return read();
}

export async function readGeoPackage(bytes: Uint8Array): Promise<Layer> {
  const database = new (await initSqlJs()).Database(bytes);
  try {
    const [{ values: tables = [] } = {}] = database.exec(
      `SELECT table_name, column_name, organization, organization_coordsys_id, definition
       FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id)`,
    );
    const features: Feature[][] = [];
    for (const [table, column, organisation, code, definition] of tables.map((row) =>
      row.map(String),
    )) {
      const isCoded = organisation.toUpperCase() === 'EPSG';
      const declared =
        definition === 'undefined' || /^(LOCAL_CS|ENGCRS)|Undefined/.test(definition)
          ? undefined
          : definition;
      const source = isCoded
        ? await resolveCrs(code).catch(() => recogniseCrs(definition))
        : declared && (await recogniseCrs(declared));
      const [{ columns = [], values = [] } = {}] = database.exec(
        `SELECT * FROM "${table.replaceAll('"', '""')}"`,
      );
      const rows = values.map((row) => {
        const { [column]: blob, ...properties } = Object.fromEntries(
          columns.map((name, k) => [name, row[k]]),
        );
        return { geometry: blob instanceof Uint8Array ? geometryOf(blob) : null, properties };
      });
      features.push(
        parseFeatures({ features: rows }).map((feature) => ({
          ...feature,
          layer: table,
          source: source || undefined,
        })),
      );
    }
    return { features: features.flat(), source: undefined, format: 'GeoPackage' };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      'this is an SQLite database, but no sound GeoPackage. Export its table as CSV.',
    );
  } finally {
    database.close();
  }
}
