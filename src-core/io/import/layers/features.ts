// What every reader of a GIS file gives: features in GeoJSON's form, and their system.
import * as z from 'zod';
import { InputError } from '../../../base/errors';
import type { Crs } from '../coordinates/crs';

/** An empty point has no coordinates, or ones that are no numbers. */
const position = z.array(z.union([z.number(), z.nan(), z.null().transform(() => NaN)]));
const line = z.array(position);
const shape = z.discriminatedUnion('type', [
  z.object({ type: z.literal('Point'), coordinates: position }),
  z.object({ type: z.enum(['MultiPoint', 'LineString']), coordinates: line }),
  z.object({ type: z.enum(['Polygon', 'MultiLineString']), coordinates: z.array(line) }),
  z.object({ type: z.literal('MultiPolygon'), coordinates: z.array(z.array(line)) }),
]);
const properties = z.record(z.string(), z.unknown()).nullish();
const collection = z.object({ type: z.literal('GeometryCollection'), geometries: z.array(shape) });
const feature = z.object({ geometry: z.union([shape, collection]).nullish(), properties });
const document = z.union([
  z.object({ features: z.array(feature) }).transform(({ features }) => features),
  shape.transform((geometry) => [{ geometry, properties: undefined }]),
  feature.required({ geometry: true }).transform((only) => [only]),
]);

export type Geometry = z.infer<typeof shape>;

export interface Feature {
  readonly geometry?: Geometry | null;
  readonly properties?: z.infer<typeof properties>;
  /** The layer or table that it is in, where a file has several. */
  readonly layer?: string;
  readonly source?: Crs;
}

export interface Layer {
  readonly features: readonly Feature[];
  readonly source: Crs | undefined;
  readonly format: string;
  /** The unit of its coordinates, where it states that and no system. */
  readonly unit?: string;
}

export function parseFeatures(value: unknown): Feature[] {
  const parsed = document.safeParse(value);
  if (!parsed.success) throw new InputError('this is not GeoJSON of points, lines or polygons.');
  return parsed.data.flatMap(({ geometry, properties }): Feature[] =>
    geometry?.type === 'GeometryCollection'
      ? geometry.geometries.map((part) => ({ geometry: part, properties }))
      : [{ geometry, properties }],
  );
}

/** The `generator` of the GeoJSON that Seepline writes. */
export const GENERATOR = 'Seepline';
