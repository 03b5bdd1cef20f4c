// GDAL reads the GIS exports of a synthetic site whose field has no symmetry.
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { sandbox } from '../support/cli';
import { rawStrip } from '../support/projects';
import { lacks, outputOf } from '../support/tools';

const { run, write, path } = sandbox();
const [EAST, NORTH] = [612_000, 3_581_000];
const US_FOOT = 1200 / 3937;
const at = (x, y) => ({ x: EAST + x, y: NORTH + y });
const boreholes = [
  { name: 'High', ...at(150, 500), log10T: -2.5 },
  { name: 'Low', ...at(850, 450), log10T: -5.5 },
  { name: 'Middling', ...at(200, 80), log10T: -4 },
];
const site = rawStrip({
  domain: { x: [EAST, EAST + 1000], y: [NORTH, NORTH + 600] },
  site: rawStrip().site.map(([x, y]) => [EAST + x, NORTH + y]),
  releases: [{ name: 'R', ...at(250, 310) }],
  wells: [{ name: 'W', ...at(700, 150), rate: 1e-6 }],
  boreholes,
});

describe.skipIf(lacks('gdalinfo')).each([
  ['UTM', 32613, 1, /UTM zone 13N/],
  ['feet', 2258, US_FOOT, /New Mexico Central \(ftUS\)/],
  ['PROJ', '+proj=tmerc +lon_0=-104 +x_0=500000 +datum=WGS84 +units=m', 1, /natural origin",-104/],
  ['local', undefined, 1, undefined],
])('GDAL, with %s coordinates', (name, crs, unit, system) => {
  const file = (base) => path(`${name}/gis/${base}`);
  beforeAll(() => {
    const project = write(`${name}.json`, { ...site, crs });
    const flags = [
      '--tolerance',
      '0.05',
      '--sections',
      'none',
      '--only',
      'site',
      '--out',
      `${name}.pdf`,
    ];
    expect(run('report', project, ...flags, '--data', name).status).toBe(0);
  });

  it('places every raster', () => {
    const rasters = readdirSync(file('')).filter((base) => /\.(tif|asc)$/.test(base));
    expect(rasters).toHaveLength(16);
    for (const base of rasters) {
      const { cornerCoordinates, coordinateSystem, geoTransform } = JSON.parse(
        outputOf('gdalinfo', '-json', file(base)),
      );
      const corners = base.startsWith('path')
        ? [at(100, 500), at(900, 100)]
        : [at(0, 600), at(1000, 0)];
      const [[west, north], [east, south]] = corners.map(({ x, y }) => [x / unit, y / unit]);
      expect(cornerCoordinates.lowerLeft).toEqual([west, south].map((at) => expect.closeTo(at, 2)));
      // An ESRI grid's cells are square, so its last row or column may reach past the map.
      const [, width, , , , height] = geoTransform;
      const isEsri = base.endsWith('.asc');
      if (isEsri) expect(width).toBe(-height);
      [east, north].forEach((edge, axis) => {
        expect(cornerCoordinates.upperRight[axis]).toBeGreaterThan(edge - 0.005);
        expect(cornerCoordinates.upperRight[axis]).toBeLessThan(edge + (isEsri ? width : 0.005));
      });
      if (system) expect(coordinateSystem.wkt).toMatch(system);
      else expect(coordinateSystem?.wkt ?? '').not.toMatch(/PROJCRS|GEOGCRS/);
    }
  });

  it.each(['tif', 'asc'])(
    'finds each borehole’s value under its GeoJSON point, in the %s',
    (type) => {
      const { features } = JSON.parse(readFileSync(file('boreholes.geojson'), 'utf8'));
      expect(features).toHaveLength(boreholes.length);
      for (const { geometry, properties } of features) {
        const place = [
          system ? '-wgs84' : '-geoloc',
          file(`log10T-kriged.${type}`),
          ...geometry.coordinates,
        ];
        expect(
          Math.abs(outputOf('gdallocationinfo', '-valonly', ...place) - properties.log10T),
        ).toBeLessThan(0.15);
      }
    },
  );

  it('reads the features, and projects the site back to where it was', () => {
    const kinds = {
      site: 'Polygon',
      boreholes: 'Point',
      releases: 'Point',
      wells: 'Point',
      paths: 'Line String',
    };
    for (const [layer, kind] of Object.entries(kinds)) {
      const summary = outputOf('ogrinfo', '-so', '-al', file(`${layer}.geojson`));
      expect(summary).toContain(`Geometry: ${kind}`);
      expect(summary).toContain(system ? 'WGS 84' : 'Local grid');
    }
    const back = system ? ['-t_srs', typeof crs === 'number' ? `EPSG:${crs}` : crs] : [];
    const { features } = JSON.parse(
      outputOf('ogr2ogr', '-f', 'GeoJSON', ...back, '/vsistdout/', file('site.geojson')),
    );
    expect(features[0].geometry.coordinates[0].slice(0, 4)).toEqual(
      site.site.map((corner) => corner.map((metres) => expect.closeTo(metres / unit, 1))),
    );
  });
});
