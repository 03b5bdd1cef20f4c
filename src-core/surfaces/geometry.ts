// The plane and the unit sphere, as far as a method needs to tell them apart.
import { max, mean } from 'd3-array';
import Flatbush from 'flatbush';
import { around } from 'geoflatbush';
import type { Point } from '../grid/geometry';
import { Neighbours } from '../grid/neighbours';

/** On the plane, z is 0. */
export interface Place extends Point {
  readonly z: number;
}

export interface Geometry {
  readonly isSphere: boolean;
  /** The distance along the plane or the sphere. */
  distance(a: Place, b: Place): number;
  /** Finds the indices of the places nearest to another, nearest first. */
  search(places: readonly Place[]): (place: Place, count: number) => number[];
}

/** The squared length of the straight line between them. */
export function squaredChord(a: Place, b: Place): number {
  return (a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2;
}

export const PLANE: Geometry = {
  isSphere: false,
  distance: (a, b) => Math.sqrt(squaredChord(a, b)),
  search(places) {
    const neighbours = new Neighbours(places);
    return (place, count) => neighbours.nearest(place, count);
  },
};

const DEGREE = Math.PI / 180;

/** The place at a longitude and a latitude, in degrees. */
export function onSphere({ x, y }: Point): Place {
  const radius = Math.cos(y * DEGREE);
  return {
    x: radius * Math.cos(x * DEGREE),
    y: radius * Math.sin(x * DEGREE),
    z: Math.sin(y * DEGREE),
  };
}

function degreesOf({ x, y, z }: Place): [longitude: number, latitude: number] {
  return [Math.atan2(y, x) / DEGREE, Math.atan2(z, Math.hypot(x, y)) / DEGREE];
}

export const SPHERE: Geometry = {
  isSphere: true,
  distance: (a, b) => 2 * Math.asin(Math.min(1, Math.sqrt(squaredChord(a, b)) / 2)),
  search(places) {
    const index = new Flatbush(places.length);
    for (const place of places) index.add(...degreesOf(place));
    index.finish();
    return (place, count) => around(index, ...degreesOf(place), count);
  },
};

/** Maps the user's points to places, about which no method need know their units or their origin. */
export function placerOf(geometry: Geometry, points: readonly Point[]): (point: Point) => Place {
  if (geometry.isSphere) return onSphere;
  const [east = 0, north = 0] = [mean(points, ({ x }) => x), mean(points, ({ y }) => y)];
  const radius = max(points, ({ x, y }) => Math.hypot(x - east, y - north)) || 1;
  return ({ x, y }) => ({ x: (x - east) / radius, y: (y - north) / radius, z: 0 });
}

/** How far a place moves for each unit of the user's y. */
export function placeScale(geometry: Geometry, place: (point: Point) => Place): number {
  return geometry.distance(place({ x: 0, y: 0 }), place({ x: 0, y: 1 }));
}
