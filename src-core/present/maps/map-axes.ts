import { ticks } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { boxHeight, boxWidth, type Box } from '../../grid/geometry';
import { tickLabel } from '../drawing/axes';
import { INK, rectangle, segment, text, type Frame, type Mark } from '../drawing/drawing';
import type { Fonts } from '../drawing/fonts';

const TICK = { stroke: INK, width: 0.5 };

/** Metres in the axes' unit. */
function unitOf(box: Box): number {
  return Math.max(boxWidth(box), boxHeight(box)) >= 3000 ? 1000 : 1;
}

function ticksOf(box: Box, axis: 'x' | 'y', room: number): [number, string][] {
  const count = Math.max(1, Math.min(6, room));
  return ticks(box[axis][0], box[axis][1], count).map((value) => [
    value,
    tickLabel(value / unitOf(box)),
  ]);
}

function widestOf(labelled: readonly [number, string][], fonts: Fonts): number {
  return Math.max(12, ...labelled.map(([, label]) => fonts.measure(label)));
}

/** The space that the northings and their title need. */
export function leftMargin(box: Box, fonts: Fonts): number {
  return 17 + widestOf(ticksOf(box, 'y', Infinity), fonts);
}

/** A map's frame, with its eastings and northings. Nothing reaches past `width`. */
export function mapAxes(box: Box, frame: Frame, width: number, fonts: Fonts): Mark[] {
  const bottom = frame.y + frame.height;
  const [toX, toY] = [
    scaleLinear(box.x, [frame.x, frame.x + frame.width]),
    scaleLinear(box.y, [bottom, frame.y]),
  ];
  const unit = unitOf(box) === 1 ? 'm' : 'km';
  const labelWidth = fonts.measure(tickLabel(Math.round(box.x[1] / unitOf(box)))) + 26;
  const northings = ticksOf(box, 'y', frame.height / 28);
  return [
    rectangle(frame, { stroke: INK, width: 0.6 }),
    ...ticksOf(box, 'x', frame.width / labelWidth).flatMap(([value, label]) => [
      segment(toX(value), bottom, toX(value), bottom + 2.5, TICK),
      text(label, Math.min(toX(value), width - fonts.measure(label) / 2), bottom + 10.5, {
        anchor: 'middle',
      }),
    ]),
    ...northings.flatMap(([value, label]) => [
      segment(frame.x - 2.5, toY(value), frame.x, toY(value), TICK),
      text(label, frame.x - 4, toY(value) + 2.6, { anchor: 'end' }),
    ]),
    text(`Easting (${unit})`, frame.x + frame.width / 2, bottom + 21.5, { anchor: 'middle' }),
    text(
      `Northing (${unit})`,
      frame.x - widestOf(northings, fonts) - 9,
      Math.max(28, frame.y + frame.height / 2),
      { anchor: 'middle', isUpright: true },
    ),
  ];
}
