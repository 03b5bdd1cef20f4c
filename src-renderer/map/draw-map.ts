// Draws the project, and what has been computed of it, from the bottom layer to the top.
import { formatSignificant } from '../../src-core/base/number-format';
import type { Contour } from '../../src-core/grid/contours';
import { isProperBox, type Box, type Point, type Vertex } from '../../src-core/grid/geometry';
import type { ColourScale } from '../../src-core/present/drawing/colour-scale';
import type { Rectangle } from '../../src-core/present/drawing/label-placer';
import { SIDES } from '../../src-core/project/constants';
import type { Path } from '../../src-core/project/draft';
import type { Project } from '../../src-core/project/schema';
import type { ParticlePath } from '../../src-core/transport/snapshot';
import { formatYears } from '../../src-core/wording/finding';
import { theme } from '../state/theme.svelte';
import { BOUNDARY_NAMES } from '../steps/names';
import { drawProposed, drawSurveyMarks, type SurveyMarks } from './draw-survey';
import { midpoints, pointOf, sideEnds } from './features';
import type { Pen } from './pen';

/** With more boreholes than this in view, they are small dots with no names. */
const MOST_LABELLED = 400;
/** More dots than this cannot be told apart, so an even selection of them is drawn. */
const MOST_DOTS = 8000;
const OPACITY_OVER_BACKDROP = 0.55;

export interface MapPicture extends SurveyMarks {
  readonly project: Project;
  readonly image?: { readonly canvas: HTMLCanvasElement; readonly box: Box };
  readonly backdrop?: { readonly picture: HTMLImageElement; readonly corners: readonly Point[] };
  readonly contours?: readonly Contour[];
  readonly hatching?: readonly Float64Array[];
  readonly paths?: readonly ParticlePath[];
  /** x, y, x, y, ... */
  readonly exits?: Float64Array;
  readonly boreholeScale?: ColourScale;
  /** What that scale colours each borehole by, if not its log10 T. */
  readonly boreholeValues?: ReadonlyMap<number, number>;
  readonly selection?: Path;
  readonly hasHandles?: boolean;
  /** An outline being drawn. */
  readonly sketch?: readonly Vertex[];
  /** Parts of the canvas that controls cover. */
  readonly covered?: readonly Rectangle[];
}

export function drawMap(pen: Pen, picture: MapPicture): void {
  const { project, contours = [], paths = [], sketch = [] } = picture;
  pen.context.fillStyle = theme.token('canvas');
  pen.context.fillRect(0, 0, pen.viewport.width, pen.viewport.height);
  for (const rectangle of picture.covered ?? []) pen.labels.block(rectangle);

  drawGround(pen, picture);
  for (const line of contours.flatMap(({ lines }) => lines)) {
    pen.trace(line);
    pen.stroke(theme.token(picture.image ? 'mark-light' : 'line-strong'), 1, 0.55);
  }
  for (const ends of picture.hatching ?? []) {
    pen.trace(ends);
    pen.stroke(theme.token('mark-light'), 3, 0.22);
    pen.stroke(theme.token('mark-dark'), 1, 0.6);
  }
  if (isProperBox(project.domain)) drawSides(pen, picture);
  pen.trace(project.site.flat(), 2, true);
  pen.strokeEdged(theme.token('mark-light'), 2);
  if (picture.exits) drawExits(pen, picture.exits);
  for (const { points } of paths) {
    pen.trace(points, 3);
    pen.strokeEdged(theme.token('mark-path'), 2.5);
  }
  drawSurveyMarks(pen, picture);
  drawPoints(pen, picture);
  drawProposed(pen, picture);
  labelContours(pen, contours);

  pen.trace(sketch.flat(), 2, true);
  pen.strokeEdged(theme.token('mark-selected'), 2);
  for (const corner of sketch)
    pen.mark(pen.viewport.toScreen(pointOf(corner)), 'square', 3, theme.token('mark-selected'));
}

function screenBox({ viewport }: Pen, { x, y }: Box): [number, number, number, number] {
  const corner = viewport.toScreen({ x: x[0], y: y[1] });
  return [corner.x, corner.y, (x[1] - x[0]) * viewport.scale, (y[1] - y[0]) * viewport.scale];
}

function drawGround(pen: Pen, { project, image, backdrop }: MapPicture): void {
  const { context, viewport } = pen;
  context.fillStyle = theme.token(image ? 'side-noflow' : 'surface');
  if (isProperBox(project.domain)) context.fillRect(...screenBox(pen, project.domain));
  if (backdrop) {
    const [origin, across, down] = backdrop.corners.map((corner) => viewport.toScreen(corner));
    context.save();
    context.transform(
      across.x - origin.x,
      across.y - origin.y,
      down.x - origin.x,
      down.y - origin.y,
      origin.x,
      origin.y,
    );
    context.drawImage(backdrop.picture, 0, 0, 1, 1);
    context.restore();
  }
  context.globalAlpha = backdrop ? OPACITY_OVER_BACKDROP : 1;
  if (image) context.drawImage(image.canvas, ...screenBox(pen, image.box));
  context.globalAlpha = 1;
}

function drawSides(pen: Pen, { project, selection, hasHandles }: MapPicture): void {
  const { context, viewport } = pen;
  for (const side of SIDES) {
    const { type } = project.boundaries[side];
    const ends = sideEnds(project.domain, side);
    pen.trace(ends.flat());
    if (selection?.[1] === side) pen.stroke(theme.token('mark-selected'), 10, 0.6);
    pen.stroke(theme.token(`side-${type}`), 4);

    const { x, y } = viewport.toScreen(midpoints(ends)[0]);
    const isUpright = side === 'west' || side === 'east';
    const offset = side === 'west' || side === 'north' ? -13 : 14;
    const [width, height] = isUpright ? [14, 90] : [90, 14];
    const centre = isUpright ? { x: x + offset, y } : { x, y: y + offset };
    if (!pen.labels.claim({ x: centre.x - width / 2, y: centre.y - height / 2, width, height }))
      continue;
    context.save();
    context.translate(centre.x, centre.y);
    if (isUpright) context.rotate(-Math.PI / 2);
    context.fillStyle = theme.token('text-muted');
    context.fillText(BOUNDARY_NAMES[type], 0, 0);
    context.restore();
  }
  if (!hasHandles) return;
  for (const corner of [...sideEnds(project.domain, 'west'), ...sideEnds(project.domain, 'east')]) {
    pen.mark(viewport.toScreen(pointOf(corner)), 'square', 3.5, theme.token('mark-light'));
  }
}

function drawExits({ context, viewport }: Pen, exits: Float64Array): void {
  Object.assign(context, { fillStyle: theme.token('mark-path'), globalAlpha: 0.3 });
  for (let k = 0; k < exits.length; k += 2) {
    const { x, y } = viewport.toScreen({ x: exits[k], y: exits[k + 1] });
    context.beginPath();
    context.arc(x, y, 3.5, 0, 2 * Math.PI);
    context.fill();
  }
  context.globalAlpha = 1;
}

interface Placed<Item> {
  readonly item: Item;
  readonly index: number;
  readonly at: Point;
  readonly isSelected: boolean;
}

function inView<Item extends Point>(
  { viewport }: Pen,
  items: readonly Item[] = [],
  selected?: unknown,
): Placed<Item>[] {
  const placed: Placed<Item>[] = [];
  items.forEach((item, index) => {
    const at = viewport.toScreen(item);
    const isInView =
      at.x > -10 && at.y > -10 && at.x < viewport.width + 10 && at.y < viewport.height + 10;
    if (isInView) placed.push({ item, index, at, isSelected: index === selected });
  });
  return placed;
}

/** Marks, then labels in order of importance: releases and wells, travel times, boreholes. */
function drawPoints(
  pen: Pen,
  {
    project,
    paths = [],
    selection = [],
    boreholeScale,
    boreholeValues,
    pair = [],
    hasHandles,
  }: MapPicture,
): void {
  const selectedIn = (list: string): unknown => (selection[0] === list ? selection[1] : undefined);
  const boreholes = inView(pen, project.boreholes, selectedIn('boreholes'));
  const wells = inView(pen, project.wells, selectedIn('wells'));
  const releases = inView(pen, project.releases, selectedIn('releases'));
  const isCrowded = boreholes.length > MOST_LABELLED;

  const stride = Math.ceil(boreholes.length / MOST_DOTS);
  for (const { item, index, at, isSelected } of boreholes.filter(
    (one, k) => k % stride === 0 || one.isSelected,
  )) {
    const value = boreholeValues ? boreholeValues.get(index) : item.log10T;
    const colour =
      value !== undefined && boreholeScale && !item.excluded
        ? boreholeScale.colour(value)
        : theme.token('side-noflow');
    if (isCrowded && !isSelected) pen.dot(at, colour);
    else if (item.excluded) pen.mark(at, 'square', 2, colour, isSelected);
    else pen.mark(at, 'circle', boreholeValues ? 5.5 : 3.5, colour, isSelected);
  }
  if (hasHandles) {
    const white = theme.token('mark-light');
    for (const { at } of inView(pen, midpoints(project.site))) pen.mark(at, 'circle', 1.5, white);
    for (const { at, isSelected } of inView(pen, project.site.map(pointOf), selectedIn('site')))
      pen.mark(at, 'square', 3.5, white, isSelected);
  }
  for (const { at, isSelected } of wells)
    pen.mark(at, 'triangle', 5.5, theme.token('mark-well'), isSelected);
  for (const { at, isSelected } of releases)
    pen.mark(at, 'diamond', 5, theme.token('mark-path'), isSelected);

  for (const { at } of [...releases, ...wells]) pen.labels.blockAround(at, 8);
  for (const { points } of paths) {
    for (let k = 0; k < points.length; k += 9)
      pen.labels.blockAround(pen.viewport.toScreen({ x: points[k], y: points[k + 1] }), 2);
  }
  for (const { item, at } of [...releases, ...wells]) pen.label(item.name, at, 10);
  for (const { points, years, outcome } of paths) {
    const end = pen.viewport.toScreen({
      x: points[points.length - 3],
      y: points[points.length - 2],
    });
    pen.label(outcome === 'stalled' ? 'Stalls' : formatYears(years), end, 9);
  }
  for (const { item, at } of boreholes.filter(({ isSelected }) => isSelected))
    pen.label(item.name, at, 9);
  if (isCrowded) return;
  for (const { at } of boreholes) pen.labels.blockAround(at, 5);
  for (const { item, at } of boreholes.filter((one) => !one.isSelected && !pair.includes(one.item)))
    pen.label(item.name, at, 7);
}

/** One label for each level, at the first free place of a few along its longest line. */
function labelContours(pen: Pen, contours: readonly Contour[]): void {
  for (const { value, lines } of contours) {
    const longest = lines.reduce((a, b) => (b.length > a.length ? b : a), new Float64Array());
    const text = `${formatSignificant(value, 7)} m`;
    [0.12, 0.88, 0.25, 0.75, 0.5].some((share) => {
      const k = 2 * Math.floor((share * longest.length) / 2);
      return pen.labelOn(text, pen.viewport.toScreen({ x: longest[k], y: longest[k + 1] }), 0.8);
    });
  }
}
