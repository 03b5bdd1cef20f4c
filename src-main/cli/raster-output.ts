import type { Raster } from '../../src-core/formats/raster';
import type { Project } from '../../src-core/project/schema';
import { writeFiles } from '../files';

/** As ESRI ASCII or GeoTIFF, by its extension. */
export async function writeRaster(path: string, raster: Raster, project: Project): Promise<void> {
  const [{ rasterFiles }, { resolveCrs }] = await Promise.all([
    import('../../src-core/export/gis'),
    import('../../src-core/import/crs'),
  ]);
  // An ESRI grid is read in the project's metres, so it is written in them too.
  const crs =
    project.crs === undefined || !/\.tiff?$/i.test(path)
      ? undefined
      : await resolveCrs(project.crs);
  writeFiles('', rasterFiles(path, raster, crs));
}
