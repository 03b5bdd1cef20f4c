// Where a surface is extrapolated: outside the hull of its readings, or deep in a gap between them.
import { range } from 'd3-array';
import { polygonArea, polygonContains, polygonHull } from 'd3-polygon';
import { boxHeight, boxWidth, type Box, type Point } from '../grid/geometry';
import { placerOf, placeScale, PLANE, type Geometry } from './geometry';

/** A gap's limit, in sides of a square for each reading. Random readings leave such a gap once in a million places. */
const WIDEST_GAP = 2.1;
const HATCH = { lines: 60, steps: 160 };

export type Region = (point: Point) => boolean;

export function extrapolatedRegion(readings: readonly Point[], geometry: Geometry = PLANE): Region {
  const hull = polygonHull(readings.map(({ x, y }) => [x, y]));
  if (!hull) return () => true;
  const place = placerOf(geometry, readings);
  const places = readings.map(place);
  const nearest = geometry.search(places);
  const side = Math.sqrt(Math.abs(polygonArea(hull)) / readings.length);
  const widest = WIDEST_GAP * side * placeScale(geometry, place);
  return (point) =>
    !polygonContains(hull, [point.x, point.y]) ||
    geometry.distance(place(point), places[nearest(place(point), 1)[0]]) > widest;
}

/** Diagonal strokes across a region, each x, y, x, y. */
export function hatch(isMarked: Region, box: Box): Float64Array[] {
  const [width, height] = [boxWidth(box), boxHeight(box)];
  return range(HATCH.lines).flatMap((line) => {
    const offset = ((line + 0.5) / HATCH.lines) * (width + height) - height;
    const [from, to] = [Math.max(0, -offset), Math.min(height, width - offset)];
    const strokes: Float64Array[] = [];
    let wasMarked = false;
    for (let step = 0; step <= HATCH.steps; step++) {
      const rise = from + (step / HATCH.steps) * (to - from);
      const [x, y] = [box.x[0] + offset + rise, box.y[0] + rise];
      const isHere = isMarked({ x, y });
      if (isHere && wasMarked) strokes[strokes.length - 1].set([x, y], 2);
      else if (isHere) strokes.push(Float64Array.of(x, y, x, y));
      wasMarked = isHere;
    }
    return strokes;
  });
}
