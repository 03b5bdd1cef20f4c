// What the Geostatistics step adds to the map.
import type { Point, Polygon } from '../../src-core/grid/geometry';
import { theme } from '../state/theme.svelte';
import type { Pen } from './pen';

export interface SurveyMarks {
  /** The places one correlation length from the domain's centre. */
  readonly outline?: Polygon;
  /** Two boreholes, picked in the variogram's cloud. */
  readonly pair?: readonly (Point & { readonly name: string })[];
  readonly proposed?: readonly Point[];
}

/** Under the boreholes, so that their own marks show. Its labels take their places first. */
export function drawSurveyMarks(pen: Pen, { outline, pair = [] }: SurveyMarks): void {
  const { context, viewport } = pen;
  if (outline) {
    pen.trace(outline.flat(), 2, true);
    context.setLineDash([7, 5]);
    pen.strokeEdged(theme.token('mark-light'), 1.5);
    context.setLineDash([]);
  }
  pen.trace(pair.flatMap(({ x, y }) => [x, y]));
  pen.strokeEdged(theme.token('mark-selected'), 2);
  for (const borehole of pair) {
    pen.mark(viewport.toScreen(borehole), 'circle', 3.5, theme.token('mark-selected'), true);
    pen.label(borehole.name, viewport.toScreen(borehole), 10);
  }
}

/** Over everything else, with the first on top. */
export function drawProposed(pen: Pen, { proposed = [] }: SurveyMarks): void {
  for (const [k, point] of [...proposed.entries()].reverse()) {
    const at = pen.viewport.toScreen(point);
    pen.mark(at, 'square', 6.5, theme.token('mark-well'));
    pen.context.fillStyle = theme.token('mark-dark');
    pen.context.fillText(`${k + 1}`, at.x, at.y + 0.5);
  }
}
