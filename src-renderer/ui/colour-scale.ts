import { nice, ticks } from 'd3-array';
import { rgb } from 'd3-color';
import {
  interpolateCividis,
  interpolateMagma,
  interpolatePlasma,
  interpolateViridis,
} from 'd3-scale-chromatic';
import type { Raster } from '../../src-core/formats/raster';

/** All perceptually uniform, and readable in grey and with colour blindness. */
const PALETTES = {
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  magma: interpolateMagma,
  plasma: interpolatePlasma,
};
export type Palette = keyof typeof PALETTES;

const STEPS = 256;
const tables = new Map<Palette, Uint8ClampedArray>();

function tableOf(palette: Palette): Uint8ClampedArray {
  const known = tables.get(palette);
  if (known) return known;
  const colours = Array.from({ length: STEPS }, (_, step) =>
    rgb(PALETTES[palette](step / (STEPS - 1))),
  );
  const table = Uint8ClampedArray.from(colours.flatMap(({ r, g, b }) => [r, g, b, 255]));
  tables.set(palette, table);
  return table;
}

const SPACINGS = { linear: (value: number): number => value, root: Math.sqrt, log: Math.log10 };

export class ColourScale {
  readonly least: number;
  readonly most: number;

  constructor(
    readonly quantity: string,
    private readonly palette: Palette,
    least: number,
    most: number,
    private readonly spacing: keyof typeof SPACINGS = 'linear',
  ) {
    const isFlat = most - least <= 1e-9 * Math.max(1, Math.abs(most));
    if (spacing === 'log') [this.least, this.most] = isFlat ? [least / 2, most * 2] : [least, most];
    else [this.least, this.most] = isFlat ? nice(least - 0.5, most + 0.5, 5) : nice(least, most, 8);
  }

  /** How far along the scale a value is, from 0 to 1. */
  share(value: number): number {
    const spaced = SPACINGS[this.spacing];
    const share = (spaced(value) - spaced(this.least)) / (spaced(this.most) - spaced(this.least));
    return Math.min(1, Math.max(0, share || 0));
  }

  colour(value: number): string {
    return PALETTES[this.palette](this.share(value));
  }

  ticks(): number[] {
    if (this.spacing === 'root') return [0, 0.05, 0.25, 0.5, 1].map((share) => share * this.most);
    if (this.spacing === 'linear') return ticks(this.least, this.most, 4);
    const [low, high] = [Math.log10(this.least), Math.log10(this.most)];
    return [0.08, 0.5, 0.92].map((share) =>
      Number((10 ** (low + share * (high - low))).toPrecision(2)),
    );
  }

  gradient(): string {
    const stops = Array.from({ length: 17 }, (_, k) => PALETTES[this.palette](k / 16));
    return `linear-gradient(to right, ${stops.join(', ')})`;
  }

  /** A raster as an image, with north at the top. */
  paint({ nx, ny, values }: Raster): HTMLCanvasElement {
    const table = tableOf(this.palette);
    const image = new ImageData(nx, ny);
    values.forEach((value, cell) => {
      const step = 4 * Math.round((STEPS - 1) * this.share(value));
      const pixel = 4 * ((ny - 1 - Math.floor(cell / nx)) * nx + (cell % nx));
      for (let channel = 0; channel < 4; channel++)
        image.data[pixel + channel] = table[step + channel];
    });
    const canvas = Object.assign(document.createElement('canvas'), { width: nx, height: ny });
    canvas.getContext('2d')?.putImageData(image, 0, 0);
    return canvas;
  }
}
