import type { Box } from '../grid/geometry';
import { gridFromEdges, squareCells, uniformGrid } from '../grid/grid';
import { windowOnDomain, type Raster } from '../grid/raster';
import { interpolate } from '../grid/resample';
import { gridOf, MOST_CELLS, nodesOf, type Stored } from '../surfaces/node-grid';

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
  const thinned = `${file} has ${grid.nx} x ${grid.ny} cells in the domain, and is sampled on ${shape.nx} x ${shape.ny}.`;
  return {
    surface: { raster: file, ...gridOf(domain, shape, atNodes) },
    warnings: values.length > MOST_CELLS ? [thinned] : [],
  };
}
