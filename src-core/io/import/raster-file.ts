import { InputError } from '../../base/errors';
import type { Raster } from '../../grid/raster';
import type { Project } from '../../project/schema';
import { parseEsriAscii } from '../formats/esri-ascii';
import { isTiff, parseGeoTiff } from '../formats/geotiff-reader';
import { decodeText } from '../formats/text';
import { epsgOf, resolveCrs } from './crs';

/** An ESRI ASCII grid or a GeoTIFF, in the project's coordinates. A field is never reprojected. */
export async function readRaster(
  bytes: Uint8Array,
  project: Pick<Project, 'crs'>,
): Promise<Raster> {
  if (!isTiff(bytes)) return parseEsriAscii(decodeText(bytes));
  const { epsg, ...raster } = await parseGeoTiff(bytes);
  const expected = epsgOf(project.crs);
  if (epsg && expected && epsg !== expected) {
    throw new InputError(
      `the raster is in EPSG:${epsg}, but the project is in EPSG:${expected}. Reproject the raster.`,
    );
  }
  // A code that is not known is no reason to refuse coordinates that fit the domain.
  const metres = (epsg && (await resolveCrs(epsg).catch(() => undefined))?.metresPerUnit) || 1;
  const { x, y } = raster.box;
  return {
    ...raster,
    box: { x: [x[0] * metres, x[1] * metres], y: [y[0] * metres, y[1] * metres] },
  };
}
