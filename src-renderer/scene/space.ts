import { Vector3 } from 'three';
import { boxHeight, boxWidth, type Box, type Point } from '../../src-core/grid/geometry';

/** Heights in the scene, whose longer side is 1. The aquifer's highest point is at 0. */
export const HEIGHTS = {
  slab: 0.02,
  /** The body's span, from the lowest of a true base to the highest of its top. */
  body: 0.12,
  pathlines: 0.002,
  fence: 0.014,
  boreholes: 0.03,
  lowestHead: 0.14,
};

/** The elevations (m) of an uneven aquifer. Without them, it is a level slab. */
export interface Relief {
  top(x: number, y: number): number;
  readonly lowest: number;
  readonly highest: number;
}

/** Maps the world into the scene: centred, z up, and small enough for float32 to hold exactly. */
export class Space {
  /** Metres in one unit. */
  readonly size: number;
  private readonly centre: Point;

  /** Units in one metre of the aquifer's elevation. */
  readonly rise: number;

  constructor(
    readonly domain: Box,
    private readonly relief?: Relief,
  ) {
    this.rise = relief ? HEIGHTS.body / (relief.highest - relief.lowest || 1) : 0;
    this.size = Math.max(boxWidth(domain), boxHeight(domain));
    this.centre = { x: (domain.x[0] + domain.x[1]) / 2, y: (domain.y[0] + domain.y[1]) / 2 };
  }

  place(x: number, y: number, height: number = 0): Vector3 {
    return new Vector3((x - this.centre.x) / this.size, (y - this.centre.y) / this.size, height);
  }

  /** The scene's point at a height above the aquifer's top there. */
  onTop(x: number, y: number, height: number = 0): Vector3 {
    const { relief, rise } = this;
    return this.place(x, y, height + (relief ? rise * (relief.top(x, y) - relief.highest) : 0));
  }

  centreOf({ x, y }: Box, height: number = 0): Vector3 {
    return this.place((x[0] + x[1]) / 2, (y[0] + y[1]) / 2, height);
  }

  sidesOf(box: Box): [number, number] {
    return [boxWidth(box) / this.size, boxHeight(box) / this.size];
  }

  toWorld({ x, y }: Vector3): Point {
    return { x: this.centre.x + x * this.size, y: this.centre.y + y * this.size };
  }
}
