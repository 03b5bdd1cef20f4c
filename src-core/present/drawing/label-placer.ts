import type { Point } from '../../grid/geometry';

export interface Rectangle extends Point {
  readonly width: number;
  readonly height: number;
}

/** Finds room for labels, first come first served. One that has no room is left out. */
export class LabelPlacer {
  private readonly taken: Rectangle[] = [];

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {}

  block(rectangle: Rectangle): void {
    this.taken.push(rectangle);
  }

  blockAround({ x, y }: Point, radius: number): void {
    this.block({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius });
  }

  /** Takes the rectangle if it is free and in view. */
  claim(rectangle: Rectangle): boolean {
    const { x, y, width, height } = rectangle;
    const isInView = x >= 0 && y >= 0 && x + width <= this.width && y + height <= this.height;
    const overlaps = (other: Rectangle): boolean =>
      x < other.x + other.width &&
      other.x < x + width &&
      y < other.y + other.height &&
      other.y < y + height;
    if (!isInView || this.taken.some(overlaps)) return false;
    this.block(rectangle);
    return true;
  }

  /** Room beside a point, `gap` pixels from it: to the right if possible. */
  beside({ x, y }: Point, width: number, height: number, gap: number): Rectangle | undefined {
    const corners = [
      { x: x + gap, y: y - height / 2 },
      { x: x - gap - width, y: y - height / 2 },
      { x: x - width / 2, y: y - gap - height },
      { x: x - width / 2, y: y + gap },
    ];
    return corners
      .map((corner) => ({ ...corner, width, height }))
      .find((rectangle) => this.claim(rectangle));
  }
}
