import { strToU8 } from 'fflate';
import { POINTS_PER_MM, printableText } from '../drawing/drawing';
import type { Fonts } from '../drawing/fonts';
import type { Figure, FigureOptions } from '../figures/figure';
import { toSvg } from './svg';

export async function renderFigure(
  figure: Figure,
  { format, millimetres, dpi }: FigureOptions,
  fonts: Fonts,
): Promise<Uint8Array> {
  const drawing = figure.draw(millimetres * POINTS_PER_MM, fonts);
  const title = printableText(figure.title);
  if (format === 'svg') return strToU8((await toSvg(drawing, title, fonts)).text);
  if (format === 'png') return (await import('./png')).toPng(drawing, dpi, fonts);
  return (await import('./pdf')).toPdf([drawing], { title }, fonts);
}
