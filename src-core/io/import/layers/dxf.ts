// The points and polylines of a drawing. It has no coordinate system, and may state a unit.
import { range } from 'd3-array';
import DxfParser from 'dxf-parser';
import { InputError } from '../../../base/errors';
import type { Point } from '../../../grid/geometry';
import type { Geometry, Layer } from './features';

/** By the codes of $INSUNITS. Inches and millimetres are the templates' defaults, which drawings of maps seldom bother to change. */
const UNITS: Record<number, string> = { 2: 'ft', 6: 'm', 7: 'km', 21: 'us-ft' };
/** An arc becomes a chord for each so many radians. */
const ARC_STEP = Math.PI / 36;

type Corner = Point & { readonly bulge?: number };

interface Entity {
  readonly type: string;
  readonly layer: string;
  readonly inPaperSpace?: boolean;
  readonly position?: Point;
  readonly vertices?: readonly Corner[];
  readonly shape?: boolean;
  readonly extrusionDirectionZ?: number;
  /** A hatch's boundaries. */
  readonly loops?: readonly Corner[][];
}

/** A corner, and the points of the arc from it to the next. Its bulge is the tangent of a quarter of the arc's angle. */
function pointsFrom({ x, y, bulge = 0 }: Corner, next: Point | undefined): number[][] {
  if (bulge === 0 || !next) return [[x, y]];
  const angle = 4 * Math.atan(bulge);
  const offset = (1 / bulge - bulge) / 4;
  const centre = {
    x: (x + next.x) / 2 - offset * (next.y - y),
    y: (y + next.y) / 2 + offset * (next.x - x),
  };
  const steps = Math.ceil(Math.abs(angle) / ARC_STEP);
  return range(steps).map((step) => {
    const [cos, sin] = [Math.cos((angle * step) / steps), Math.sin((angle * step) / steps)];
    const [dx, dy] = [x - centre.x, y - centre.y];
    return step === 0 ? [x, y] : [centre.x + cos * dx - sin * dy, centre.y + sin * dx + cos * dy];
  });
}

interface Scanner {
  next(): { code: number; value: unknown };
}

/** GIS programs write a polygon as a hatch, which the parser passes over. Boundaries of polylines and of straight edges are read. */
class HatchReader {
  readonly ForEntityName = 'HATCH';

  parseEntity(scanner: Scanner): Entity {
    const loops: { x: number; y: number; bulge?: number }[][] = [];
    let [layer, isInLoop, isPolyline, isCurved] = ['', false, false, false];
    for (let { code, value } = scanner.next(); code !== 0; { code, value } = scanner.next()) {
      const [loop, number] = [loops.at(-1) ?? [], Number(value)];
      if (code === 8) layer = String(value);
      // Code 92 opens a boundary, and 97 or 75 follows its last point.
      if (code === 92) [isInLoop, isPolyline] = [loops.push([]) > 0, (number & 2) !== 0];
      if (code === 97 || code === 75) isInLoop = false;
      if (!isInLoop) continue;
      if (code === 72 && !isPolyline && number !== 1) isCurved = true;
      if (code === 10) loop.push({ x: number, y: NaN });
      if (code === 20) loop[loop.length - 1].y = number;
      if (code === 42) loop[loop.length - 1].bulge = number;
    }
    return { type: 'HATCH', layer, loops: isCurved ? undefined : loops };
  }
}

function ringOf(corners: readonly Corner[]): Corner[] {
  const [first, last] = [corners[0], corners[corners.length - 1]];
  return first.x === last.x && first.y === last.y
    ? [...corners]
    : [...corners, { ...first, bulge: 0 }];
}

function pointsAlong(corners: readonly Corner[]): number[][] {
  return corners.flatMap((corner, k) => pointsFrom(corner, corners[k + 1]));
}

function geometryOf({
  type,
  position,
  vertices = [],
  shape: isClosed,
  extrusionDirectionZ,
  loops,
}: Entity): Geometry | undefined {
  if (loops)
    return {
      type: 'Polygon',
      coordinates: loops
        .filter(({ length }) => length > 2)
        .map(ringOf)
        .map(pointsAlong),
    };
  if (position && ['POINT', 'INSERT'].includes(type))
    return { type: 'Point', coordinates: [position.x, position.y] };
  if (!type.endsWith('POLYLINE') || vertices.length < 2) return undefined;
  const corners = isClosed ? ringOf(vertices) : vertices;
  // A polyline that was mirrored is stored as it is seen from below.
  const turn = extrusionDirectionZ === -1 ? -1 : 1;
  return {
    type: 'LineString',
    coordinates: pointsAlong(corners).map(([x, y]) => [turn * x, y]),
  };
}

export function readDxf(text: string): Layer {
  let drawing;
  try {
    const parser = new DxfParser();
    parser.registerEntityHandler(HatchReader as never);
    drawing = parser.parseSync(text);
  } catch {
    throw new InputError('the DXF is damaged or cut short.');
  }
  const entities = (drawing?.entities ?? []) as Entity[];
  const features = entities
    .filter(({ inPaperSpace }) => !inPaperSpace)
    .map((entity) => ({ geometry: geometryOf(entity), layer: entity.layer }));
  return {
    features,
    source: undefined,
    format: 'DXF',
    unit: UNITS[Number(drawing?.header?.$INSUNITS)],
  };
}
