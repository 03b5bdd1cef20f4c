import type { ColourScale, Pixels } from '../../src-core/present/drawing/colour-scale';

export function paintRaster(raster: Pixels, scale: ColourScale): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: raster.nx,
    height: raster.ny,
  });
  canvas.getContext('2d')?.putImageData(new ImageData(scale.pixels(raster), raster.nx), 0, 0);
  return canvas;
}
