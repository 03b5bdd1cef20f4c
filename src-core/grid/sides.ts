// The four sides of a rectangular domain.
import type { Box, Vertex } from './geometry';

export const SIDES = ['west', 'east', 'south', 'north'] as const;
export type Side = (typeof SIDES)[number];

/** A side's south or west end, and then its other end. */
export function sideEnds({ x, y }: Box, side: Side): Vertex[] {
  const end = side === 'west' || side === 'south' ? 0 : 1;
  const runsNorth = side === 'west' || side === 'east';
  return [0, 1].map((k) => (runsNorth ? [x[end], y[k]] : [x[k], y[end]]));
}
