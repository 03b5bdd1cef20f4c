import { caution } from '../base/warnings';
import type { Box } from '../grid/geometry';
import { gridFromEdges, squareCells, uniformGrid } from '../grid/grid';
import { windowOnDomain, type Raster } from '../grid/raster';
import { interpolate } from '../grid/resample';
import { gridOf, MOST_CELLS, nodesOf } from '../surfaces/node-grid';
import type { Stored } from './surface-from-boreholes';

/** Bilinear between the centres of the raster's cells. It must cover the domain. */
export function surfaceFromRaster(raster: Raster, domain: Box, file: string): Stored {
  const { grid, values, rasterCell } = windowOnDomain(raster, domain);
  // The window cuts its outermost cells to the domain, which would move their centres.
  const whole = uniformGrid(raster.box, raster);
  const [column, row] = [rasterCell(0, 0) % raster.nx, Math.floor(rasterCell(0, 0) / raster.nx)];
  const uncut = gridFromEdges(
    whole.origin,
    whole.xEdges.subarray(column, column + grid.nx + 1),
    whole.yEdges.subarray(row, row + grid.ny + 1),
  );
  const isThinned = 4 * values.length > MOST_CELLS;
  const shape = isThinned ? squareCells(domain, MOST_CELLS) : { nx: 2 * grid.nx, ny: 2 * grid.ny };
  const atNodes = nodesOf(domain, shape).map((node) => interpolate(values, uncut, node));
  const sizes = { from: [grid.nx, grid.ny], to: [shape.nx, shape.ny] } as const;
  return {
    surface: { raster: file, ...gridOf(domain, shape, atNodes) },
    warnings:
      values.length > MOST_CELLS ? [caution({ code: 'raster-resampled', file, ...sizes })] : [],
  };
}
