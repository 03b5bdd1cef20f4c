import { describe, expect, it } from 'vitest';
import { importFile } from '../../../../src-core/io/import/importer';
import { readRaster } from '../../../../src-core/io/import/raster-file';
import { geoTiff, zippedShapefile } from '../../../support/archives';

const bytesOf = (value) =>
  new TextEncoder().encode(typeof value === 'string' ? value : JSON.stringify(value));
const ring = [
  [-105, 0],
  [-105, 0.01],
  [-104.99, 0.01],
  [-105, 0],
];
const polygon = { type: 'Polygon', coordinates: [ring] };
const point = (coordinates, properties) => ({
  type: 'Feature',
  geometry: { type: 'Point', coordinates },
  properties,
});
const GEOGRAPHIC =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
const UTM_IN_FEET = `PROJCS["Zone 13 in feet",${GEOGRAPHIC},PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-105.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Foot",0.3048]]`;
const near = (pairs) => pairs.map((pair) => pair.map((value) => expect.closeTo(value, 0)));

describe('a site', () => {
  // At the equator, 0.01 degrees is 1,105.7 m north and 1,113.2 m east, before UTM's scale of 0.9996.
  const projected = near([
    [500_000, 0],
    [500_000, 1105.3],
    [501_112.7, 1105.3],
  ]);

  it.each([
    [
      'GeoJSON',
      bytesOf({ type: 'FeatureCollection', features: [{ type: 'Feature', geometry: polygon }] }),
    ],
    ['a bare geometry', bytesOf(polygon)],
    ['a shapefile in degrees', zippedShapefile(ring, GEOGRAPHIC)],
    ['a table', bytesOf(`lon,lat\n${ring.join('\n')}`)],
  ])('is projected from %s', async (_name, bytes) => {
    expect((await importFile(bytes, 'site')).part).toEqual({ crs: 'EPSG:32613', site: projected });
  });

  it("is brought from a shapefile's own system into the project's", async () => {
    const feet = zippedShapefile(
      [
        [0, 0],
        [0, 1000],
        [2000, 1000],
        [0, 0],
      ],
      UTM_IN_FEET,
    );
    const { part } = await importFile(feet, 'site', { crs: 'EPSG:32613' });
    expect(part.site).toEqual(
      near([
        [500_000, 0],
        [500_000, 304.8],
        [500_609.6, 304.8],
      ]),
    );
  });

  it('is kept as it is from GeoJSON that holds metres', async () => {
    const corners = [
      [610_000, 3_578_000],
      [616_000, 3_578_000],
      [616_000, 3_585_000],
    ];
    expect(
      (await importFile(bytesOf({ type: 'Polygon', coordinates: [corners] }), 'site')).part,
    ).toEqual({ site: corners });
  });

  it.each([
    [{ type: 'Polygon', coordinates: [ring, ring] }, /2 outlines/],
    [point([1, 2]), /no polygon/],
    [{ format: 1 }, /not GeoJSON/],
  ])('is refused from %j', (value, message) =>
    expect(importFile(bytesOf(value), 'site')).rejects.toThrow(message),
  );
});

it('asks whether positive rates pump, and converts them', async () => {
  const bytes = bytesOf({ features: [point([-105, 0], { Name: 'P-1', rate_m3_d: 864 })] });
  expect((await importFile(bytes, 'wells')).findings.questions).toMatchObject([
    { option: 'rateSign' },
  ]);
  const { part } = await importFile(bytes, 'wells', { rateSign: 'pumping-positive' });
  expect(part.wells).toEqual([{ name: 'P-1', x: 500_000, y: 0, rate: expect.closeTo(-0.01, 12) }]);
});

describe('a GeoTIFF field', () => {
  const rows = [
    [-1, -2, -3],
    [-4, -5, -9999],
  ];

  it('is read the right way up, with its gaps', async () => {
    expect(await readRaster(geoTiff(rows, [100, 900], 50, { GDAL_NODATA: '-9999' }), {})).toEqual({
      nx: 3,
      ny: 2,
      box: { x: [100, 250], y: [800, 900] },
      values: Float64Array.of(-4, -5, NaN, -1, -2, -3),
    });
  });

  it('is shifted half a cell if it is tied at a centre', async () => {
    expect(
      (await readRaster(geoTiff(rows, [100, 900], 50, { GTRasterTypeGeoKey: 2 }), {})).box.x,
    ).toEqual([75, 225]);
  });

  it('is refused in another system, or cut short', async () => {
    const bytes = geoTiff(rows, [100, 900], 50);
    await expect(readRaster(bytes, { crs: 32614 })).rejects.toThrow(
      /EPSG:32613, but the project is in EPSG:32614/,
    );
    await expect(readRaster(bytes.subarray(0, 30), {})).rejects.toThrow(/TIFF/);
  });
});
