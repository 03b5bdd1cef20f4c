import { InputError } from '../../base/errors';
import { boxCentre, boxContains, type Box } from '../../grid/geometry';
import type { Raster } from '../../grid/raster';
import type { Project } from '../../project/schema';
import { parseEsriAscii } from '../formats/esri-ascii';
import { isTiff, parseGeoTiff } from '../formats/geotiff-reader';
import { isSurfer, parseSurfer } from '../formats/surfer';
import { decodeText } from '../formats/text';
import { epsgOf, resolveCrs, type Crs } from './coordinates/crs';

export interface PlacedRaster extends Raster {
  /** Metres in the unit of its values, where it states one. */
  readonly heightUnit?: number;
}

/** An ESRI ASCII grid, a Surfer grid or a GeoTIFF, in the project's coordinates. A field is never reprojected. */
export async function readRaster(
  bytes: Uint8Array,
  project: Pick<Project, 'crs'> & Partial<Pick<Project, 'domain'>>,
): Promise<PlacedRaster> {
  const { epsg, ...raster } = isTiff(bytes)
    ? await parseGeoTiff(bytes)
    : { ...parseGrid(bytes), epsg: undefined };
  const expected = epsgOf(project.crs);
  if (epsg && expected && epsg !== expected) {
    throw new InputError(
      `the raster is in EPSG:${epsg}, but the project is in EPSG:${expected}. Reproject the raster.`,
    );
  }
  // A code that is not known is no reason to refuse coordinates that fit the domain.
  const system = epsg ?? project.crs;
  const crs = system === undefined ? undefined : await resolveCrs(system).catch(() => undefined);
  const inSystem = crs ? inMetres(raster, crs) : raster;
  if (epsg) return inSystem;
  // A grid that names no system may be in the project's metres, or in its system's own unit.
  const { domain } = project;
  const holdsDomain = ({ box }: Raster): boolean =>
    domain !== undefined && boxContains(box, boxCentre(domain));
  return !holdsDomain(raster) && holdsDomain(inSystem) ? inSystem : raster;
}

function parseGrid(bytes: Uint8Array): Raster {
  return isSurfer(bytes) ? parseSurfer(bytes) : parseEsriAscii(decodeText(bytes));
}

function inMetres(raster: PlacedRaster, { metresPerUnit, isReversed }: Crs): PlacedRaster {
  const span = ([low, high]: Box['x']): Box['x'] =>
    isReversed
      ? [-high * metresPerUnit, -low * metresPerUnit]
      : [low * metresPerUnit, high * metresPerUnit];
  const values = isReversed ? raster.values.toReversed() : raster.values;
  return { ...raster, values, box: { x: span(raster.box.x), y: span(raster.box.y) } };
}
