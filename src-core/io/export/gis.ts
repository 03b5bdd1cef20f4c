// Rasters and features for GIS tools.
import { strToU8 } from 'fflate';
import { writeArrayBuffer } from 'geotiff';
import { anticlockwise, boxHeight, boxWidth, type Point } from '../../grid/geometry';
import type { Raster } from '../../grid/raster';
import type { Project } from '../../project/schema';
import type { Pathline } from '../../transport/snapshot';
import { formatEsriAscii } from '../formats/esri-ascii';
import { escapeXml } from '../formats/text';
import { epsgOf, projector, WGS84, type Crs } from '../import/crs';

const NO_DATA = -9999;
const ASCII_DIGITS = 13;
const USER_DEFINED = 32767;
/** Without this, a reader would take a local grid's metres for degrees. */
const LOCAL_GRID = 'LOCAL_CS["Local grid",UNIT["metre",1]]';

function geoTiff({ nx, ny, box, values }: Raster, epsg: number | undefined): Uint8Array {
  const fromNorth = values
    .map((_, k) => values[(ny - 1 - Math.floor(k / nx)) * nx + (k % nx)])
    .map((value) => (Number.isNaN(value) ? NO_DATA : value));
  const tags = {
    width: nx,
    height: ny,
    BitsPerSample: [64],
    ModelPixelScale: [boxWidth(box) / nx, boxHeight(box) / ny, 0],
    ModelTiepoint: [0, 0, 0, box.x[0], box.y[1], 0],
    GTRasterTypeGeoKey: 1,
    ...(epsg === epsgOf(WGS84.name)
      ? { GTModelTypeGeoKey: 2, GeographicTypeGeoKey: epsg }
      : {
          GTModelTypeGeoKey: epsg ? 1 : USER_DEFINED,
          ProjectedCSTypeGeoKey: epsg ?? USER_DEFINED,
        }),
    GDAL_NODATA: `${NO_DATA}`,
  };
  return new Uint8Array(writeArrayBuffer(fromNorth, tags));
}

/**
 * A raster as a GeoTIFF or an ESRI ASCII grid, by its name, in its system's own unit. A system that
 * a GeoTIFF cannot name by its code goes beside it, where GDAL looks for it.
 */
export function rasterFiles(
  name: string,
  raster: Raster,
  crs: Crs | undefined,
): Record<string, Uint8Array> {
  const { x, y } = raster.box;
  const unit = crs?.metresPerUnit ?? 1;
  const placed: Raster = {
    ...raster,
    box: { x: [x[0] / unit, x[1] / unit], y: [y[0] / unit, y[1] / unit] },
  };
  const [isTiff, epsg] = [/\.tiff?$/i.test(name), epsgOf(crs?.name)];
  const files = {
    [name]: isTiff ? geoTiff(placed, epsg) : strToU8(formatEsriAscii(placed, ASCII_DIGITS)),
  };
  if (!crs || !isTiff || epsg) return files;
  return {
    ...files,
    [`${name}.aux.xml`]: strToU8(`<PAMDataset><SRS>${escapeXml(crs.name)}</SRS></PAMDataset>\n`),
  };
}

/** GeoJSON files, in longitude and latitude, as RFC 7946 asks, wherever the project's system is known. */
export function featureFiles(
  project: Project,
  pathlines: readonly Pathline[],
  crs: Crs | undefined,
): Record<string, string> {
  const toDegrees = crs && projector(crs, WGS84);
  const place = ({ x, y }: Point): number[] => {
    const degrees = crs && toDegrees?.({ x: x / crs.metresPerUnit, y: y / crs.metresPerUnit });
    return degrees
      ? [degrees.x, degrees.y].map((value) => Number(value.toFixed(9)))
      : [x, y].map((value) => Number(value.toFixed(3)));
  };
  const feature = (type: string, coordinates: unknown, properties: object): object => ({
    type: 'Feature',
    properties,
    geometry: { type, coordinates },
  });
  const points = (list: readonly Point[] = []): object[] =>
    list.map(({ x, y, ...properties }) => feature('Point', place({ x, y }), properties));
  const ring = anticlockwise(project.site);
  const layers = {
    site: [
      feature('Polygon', [[...ring, ring[0]].map(([x, y]) => place({ x, y }))], {
        name: project.name,
      }),
    ],
    releases: points(project.releases),
    boreholes: points(project.boreholes),
    wells: points(project.wells),
    paths: pathlines.map(({ points: along, release, outcome, years }) => {
      const line = Array.from({ length: along.length / 3 }, (_, k) =>
        place({ x: along[3 * k], y: along[3 * k + 1] }),
      );
      return feature('LineString', line.length > 1 ? line : [line[0], line[0]], {
        release: project.releases[release].name,
        outcome,
        years,
      });
    }),
  };
  const header = {
    type: 'FeatureCollection',
    ...(!crs && { crs: { type: 'name', properties: { name: LOCAL_GRID } } }),
  };
  const filled = Object.entries(layers).filter(([, features]) => features.length > 0);
  return Object.fromEntries(
    filled.map(([name, features]) => [
      `${name}.geojson`,
      `${JSON.stringify({ ...header, features })}\n`,
    ]),
  );
}
