// What the projection library makes of a definition. Its own declarations leave most of that out.
import proj4 from 'proj4';

export interface Projection {
  readonly names: readonly string[];
  readonly to_meter?: number;
  readonly axis?: string;
  readonly x0?: number;
  readonly y0?: number;
  readonly zone?: number;
  readonly utmSouth?: boolean;
  /** The ellipsoid's semi-axes (m). */
  readonly a: number;
  readonly b: number;
  datum: { readonly datum_type: number; readonly datum_params?: readonly number[] };
}

export const DATUM_TYPES = { threeParameters: 1, sevenParameters: 2, grid: 3, wgs84: 4, none: 5 };

export type Conversion = (coordinates: number[]) => number[];

export function projectionOf(definition: string): Projection {
  return proj4.Proj(definition) as unknown as Projection;
}

export function conversionBetween(from: Projection, to: Projection): Conversion {
  const { forward } = proj4(from as unknown as string, to as unknown as string);
  return (coordinates) => forward(coordinates);
}

export function withDatumType(projection: Projection, type: number): Projection {
  projection.datum = { ...projection.datum, datum_type: type };
  return projection;
}

export function withoutDatumChange(from: string, to: string): Conversion {
  const [source, target] = [from, to].map((one) =>
    withDatumType(projectionOf(one), DATUM_TYPES.none),
  );
  return conversionBetween(source, target);
}
