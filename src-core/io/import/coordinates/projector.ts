// From one system to another. A change of datum is made, with its accuracy stated, or else refused.
import { InputError } from '../../../base/errors';
import type { Point } from '../../../grid/geometry';
import { modulo } from '../../../numerics/modulo';
import { epsgOf, WGS84, type Crs } from './crs';
import {
  conversionBetween,
  DATUM_TYPES,
  projectionOf,
  withDatumType,
  withoutDatumChange,
  type Conversion,
} from './projection';
import { UNTRUSTED_SYSTEMS } from './untrusted-systems';

/** How far (m) a change to WGS 84 may be out, by how it is made. A test holds every system to these. */
const ACCURACY = { modern: 2, sevenParameters: 10, threeParameters: 25 };
/** GRS 80 and WGS 84 share this semi-major axis (m), as do nearly all the datums that satellites have fixed. */
const MODERN_AXIS = 6_378_137;
const METRES_PER_DEGREE = 111_319.49;
const FLATTENING = 1 / 298.257;

/** The accuracy (m) of a system's change to WGS 84. There is none if the change is not known. */
function accuracyOf({ name, definition }: Crs): number | undefined {
  const { a, datum } = projectionOf(definition);
  const parameters = datum.datum_params ?? [];
  if (UNTRUSTED_SYSTEMS.has(epsgOf(name) ?? 0) || datum.datum_type === DATUM_TYPES.grid)
    return undefined;
  if (parameters.slice(3).some((value) => value !== 0 && value !== 1))
    return ACCURACY.sevenParameters;
  if (parameters.slice(0, 3).some((value) => value !== 0)) return ACCURACY.threeParameters;
  return a === MODERN_AXIS ? ACCURACY.modern : undefined;
}

function shareDatum(from: Crs, to: Crs): boolean {
  if (from.definition === to.definition) return true;
  if ([from, to].some(({ name }) => UNTRUSTED_SYSTEMS.has(epsgOf(name) ?? 0))) return false;
  return from.datum !== undefined && from.datum === to.datum;
}

/** How far (m) a change of datum between two systems may be out. It is 0 where they need none. */
export function datumAccuracy(from: Crs, to: Crs): number {
  if (shareDatum(from, to)) return 0;
  const accuracies = [from, to].map((crs) => {
    const accuracy = accuracyOf(crs);
    if (accuracy !== undefined) return accuracy;
    throw new InputError(
      `${crs.name.slice(0, 40)} cannot be converted here: its change of datum needs a grid, or is not known well enough. ` +
        'Convert the coordinates in a GIS, or give the system as a PROJ string with +towgs84.',
    );
  });
  return accuracies.every((one) => one === ACCURACY.modern) ? 0 : Math.max(...accuracies);
}

function conversionOf(from: Crs, to: Crs): Conversion {
  if (from.definition === to.definition) return (coordinates) => coordinates;
  if (datumAccuracy(from, to) === 0) return withoutDatumChange(from.definition, to.definition);
  // The library skips the whole change if either side states none, though that side is as good as WGS 84.
  const [source, target] = [from, to].map(({ definition }) => {
    const projection = projectionOf(definition);
    return projection.datum.datum_type === DATUM_TYPES.none
      ? withDatumType(projection, DATUM_TYPES.wgs84)
      : projection;
  });
  return conversionBetween(source, target);
}

/** The projection from `from`'s own units to metres in `to`. Both count east and north. */
export function projector(from: Crs, to: Crs): (point: Point) => Point {
  const convert = conversionOf(from, to);
  return (point) => {
    try {
      const [x, y] = convert([point.x, point.y]);
      if (Number.isFinite(x + y)) return { x: x * to.metresPerUnit, y: y * to.metresPerUnit };
    } catch {
      // The library throws for some of the points that it cannot place, and gives NaN for others.
    }
    throw new InputError(
      `(${point.x}, ${point.y}) cannot be placed in ${to.name.slice(0, 40)}: it lies outside that system. Choose another.`,
    );
  };
}

/** Where a point in metres lies on the Earth, roughly, and the most by which the system's lengths are off there, as a share. */
export function distortionAt(
  crs: Crs,
  { x, y }: Point,
): { degrees: Point; error: number } | undefined {
  if (UNTRUSTED_SYSTEMS.has(epsgOf(crs.name) ?? 0)) return undefined;
  const toDegrees = withoutDatumChange(crs.definition, WGS84.definition);
  const step = 100;
  try {
    const at = (east: number, north: number): number[] =>
      toDegrees([(x + east) / crs.metresPerUnit, (y + north) / crs.metresPerUnit]);
    const [longitude, latitude] = at(0, 0);
    const radians = (latitude * Math.PI) / 180;
    // The ellipsoid's two radii of curvature, to first order in its flattening.
    const bulge = FLATTENING * Math.sin(radians) ** 2;
    const [perEast, perNorth] = [Math.cos(radians) * (1 + bulge), 1 - 2 * FLATTENING + 3 * bulge];
    const errors = [
      [1, 0],
      [0, 1],
      [0.6, 0.8],
      [-0.6, 0.8],
    ].map(([east, north]) => {
      const [otherLongitude, otherLatitude] = at(step * east, step * north);
      const turn = modulo(otherLongitude - longitude + 180, 360) - 180;
      return Math.abs(
        step /
          METRES_PER_DEGREE /
          Math.hypot(perEast * turn, perNorth * (otherLatitude - latitude)) -
          1,
      );
    });
    const error = Math.max(...errors);
    return Number.isFinite(error) ? { degrees: { x: longitude, y: latitude }, error } : undefined;
  } catch {
    // Coordinates that lie outside the system have no scale.
    return undefined;
  }
}
