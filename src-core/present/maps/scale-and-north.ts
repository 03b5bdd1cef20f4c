import { least, tickStep } from 'd3-array';
import { formatLength } from '../../base/number-format';
import { verticesOf } from '../../grid/geometry';
import {
  INK,
  line,
  placed,
  rectangle,
  text,
  type Frame,
  type Mark,
  type XY,
} from '../drawing/drawing';
import type { Fonts } from '../drawing/fonts';

const LABEL = { size: 6, anchor: 'middle' } as const;
const HEIGHT = 17;
const MARGIN = 3;
const ARROW = verticesOf([6.5, 1.5, 9.3, 9, 6.5, 7.3, 3.7, 9]);

/** A scale bar and a north arrow on one plate, in the corner where it hides fewest `landmarks`. */
export function scaleAndNorth(
  map: Frame,
  metresAcross: number,
  landmarks: readonly XY[],
  fonts: Fonts,
): { plate: Frame; marks: Mark[] } {
  const metres = tickStep(0, metresAcross * Math.max(1 / 6, 20 / map.width), 1);
  const label = formatLength(metres);
  const length = (map.width * metres) / metresAcross;
  const size = { width: 19 + Math.max(length, fonts.measure(label, LABEL)), height: HEIGHT };
  const corners = [map.height - HEIGHT - MARGIN, MARGIN].flatMap((y) =>
    [MARGIN, map.width - size.width - MARGIN].map((x) => ({ x, y, ...size })),
  );
  const hidden = ({ x, y, width }: Frame): number =>
    landmarks.filter(([u, v]) => u > x - 2 && u < x + width + 2 && v > y - 2 && v < y + HEIGHT + 2)
      .length;
  const plate = least(corners, hidden) ?? corners[0];
  const bar = verticesOf([15, 11, 15, 14, 15 + length, 14, 15 + length, 11]);
  const marks = [
    line(ARROW, { fill: INK }, true),
    text('N', 6.5, 15, LABEL),
    line(bar, { stroke: INK, width: 0.8 }),
    text(label, 15 + (size.width - 19) / 2, 9, LABEL),
  ];
  return {
    plate,
    marks: [
      rectangle(plate, { fill: '#ffffff', opacity: 0.85 }),
      placed({ marks }, plate.x, plate.y),
    ],
  };
}
