import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { InputError } from '../../base/errors';
import { withResolution } from '../../io/formats/png';
import type { Drawing } from '../drawing/drawing';
import type { Fonts } from '../drawing/fonts';
import { toSvg } from './svg';

const MOST_PIXELS = 100e6;
let ready: Promise<void> | undefined;

/** The figure's own SVG, rasterised, so that the two cannot differ. */
export async function toPng(drawing: Drawing, dpi: number, fonts: Fonts): Promise<Uint8Array> {
  const [width, height] = [drawing.width, drawing.height].map((points) =>
    Math.round((points / 72) * dpi),
  );
  if (width * height > MOST_PIXELS)
    throw new InputError(`${width} x ${height} pixels is too large. Lower the width or the dpi.`);
  await (ready ??= fonts.load('resvg.wasm').then(initWasm));
  const { text, subsets } = await toSvg(drawing, '', fonts);
  const renderer = new Resvg(text, {
    fitTo: { mode: 'width', value: width },
    background: 'white',
    font: { fontBuffers: [...subsets] },
  });
  const image = renderer.render();
  try {
    return withResolution(image.asPng(), dpi);
  } finally {
    image.free();
    renderer.free();
  }
}
