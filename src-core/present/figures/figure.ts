import type { Point } from '../../grid/geometry';
import { createLattice, latticePoint } from '../../grid/lattice';
import type { Raster } from '../../grid/raster';
import type { DataRow, DataTable } from '../../io/export/csv';
import type { Drawing } from '../drawing/drawing';
import type { Fonts } from '../drawing/fonts';

/** A figure at any width, and the numbers behind it. */
export interface Figure {
  /** The stem of its files' names. */
  readonly id: string;
  readonly title: string;
  readonly caption: string;
  draw(width: number, fonts: Fonts): Drawing;
  data(): DataTable;
}

/** What is added to a figure's id and title to tell releases apart, where there are several. */
export type Naming = Pick<Figure, 'id' | 'title'>;

export function releaseNaming(releases: readonly { name: string }[], index: number): Naming {
  if (releases.length === 1) return { id: '', title: '' };
  return { id: `-${index + 1}`, title: `: ${releases[index].name}` };
}

/** The usual widths of a journal's column and page, in millimetres. */
export const FIGURE_WIDTHS = { column: 85, page: 170 };

export const WIDTH_LIMITS = { least: 60, most: 420 };

export const FIGURE_FORMATS = ['svg', 'pdf', 'png'] as const;

export interface FigureOptions {
  readonly format: (typeof FIGURE_FORMATS)[number];
  readonly millimetres: number;
  readonly dpi: number;
}

/** One row for each cell of rasters that share a grid. */
export function rasterTable(layers: Record<string, Raster>): DataTable {
  const rasters = Object.values(layers);
  const lattice = createLattice(rasters[0].box, rasters[0], 'point');
  const rows = Array.from(rasters[0].values, (_, cell) => {
    const { x, y } = latticePoint(lattice, cell);
    return [x, y, ...rasters.map(({ values }) => values[cell])];
  });
  return { columns: ['x (m)', 'y (m)', ...Object.keys(layers)], rows };
}

/** One row for each item, with a column for each heading. */
export function tableOf<Item>(
  items: readonly Item[],
  columns: Record<string, (item: Item) => DataRow[number]>,
): DataTable {
  const cells = Object.values(columns);
  return {
    columns: Object.keys(columns),
    rows: items.map((item) => cells.map((cell) => cell(item))),
  };
}

/** The columns that begin a table of boreholes. */
export const BOREHOLE_COLUMNS: Record<string, (one: Point & { name: string }) => string | number> =
  {
    borehole: ({ name }) => name,
    'x (m)': ({ x }) => x,
    'y (m)': ({ y }) => y,
  };
