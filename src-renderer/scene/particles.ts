import * as THREE from 'three';
import type { ColourScale } from '../../src-core/present/drawing/colour-scale';
import type { Pathline } from '../../src-core/transport/snapshot';
import { HEIGHTS, type Space } from './space';

interface Piece {
  readonly from: THREE.Vector3;
  readonly to: THREE.Vector3;
  readonly colour: THREE.Color;
  readonly years: number;
}

/** Paths coloured by their whole travel time, drawn as far as each particle has come. */
export class Particles {
  readonly group = new THREE.Group();
  private readonly trails = new THREE.BufferGeometry();
  private readonly heads = new THREE.BufferGeometry();
  /** When each piece of trail is complete. The pieces are in this order, so a time is a draw range. */
  private readonly pieceYears: number[];

  constructor(
    private readonly space: Space,
    private readonly pathlines: readonly Pathline[],
    scale: ColourScale,
  ) {
    const colours = pathlines.map(({ years }) => new THREE.Color(scale.colour(years)));
    const pieces: Piece[] = [];
    pathlines.forEach(({ points }, path) => {
      for (let k = 3; k < points.length; k += 3) {
        pieces.push({
          from: this.pointOf(points, k - 3),
          to: this.pointOf(points, k),
          colour: colours[path],
          years: points[k + 2],
        });
      }
    });
    pieces.sort((a, b) => a.years - b.years);
    this.pieceYears = pieces.map(({ years }) => years);

    const asAttribute = (list: THREE.Color[]): THREE.BufferAttribute =>
      new THREE.Float32BufferAttribute(
        list.flatMap(({ r, g, b }) => [r, g, b]),
        3,
      );
    this.trails.setFromPoints(pieces.flatMap(({ from, to }) => [from, to]));
    this.trails.setAttribute(
      'color',
      asAttribute(pieces.flatMap(({ colour }) => [colour, colour])),
    );
    this.heads.setFromPoints(pathlines.map(({ points }) => this.pointOf(points, 0)));
    this.heads.setAttribute('color', asAttribute(colours));
    const dots = new THREE.Points(
      this.heads,
      new THREE.PointsMaterial({ vertexColors: true, size: 5, sizeAttenuation: false }),
    );
    dots.frustumCulled = false;
    this.group.add(
      new THREE.LineSegments(this.trails, new THREE.LineBasicMaterial({ vertexColors: true })),
      dots,
    );
  }

  showUntil(years: number): void {
    const firstLater = this.pieceYears.findIndex((complete) => complete > years);
    this.trails.setDrawRange(0, firstLater < 0 ? Infinity : 2 * firstLater);
    const { position } = this.heads.attributes;
    this.pathlines.forEach(({ points }, path) =>
      position.setXYZ(path, ...this.placeAt(points, years).toArray()),
    );
    position.needsUpdate = true;
  }

  private pointOf(points: Float64Array, at: number): THREE.Vector3 {
    return this.space.onTop(points[at], points[at + 1], HEIGHTS.pathlines);
  }

  private placeAt(points: Float64Array, years: number): THREE.Vector3 {
    for (let k = 3; k < points.length; k += 3) {
      if (points[k + 2] <= years) continue;
      const share = (years - points[k - 1]) / (points[k + 2] - points[k - 1]);
      return this.pointOf(points, k - 3).lerp(this.pointOf(points, k), share);
    }
    return this.pointOf(points, points.length - 3);
  }
}
