// What Seepline exports for GIS tools, it reads back.
import { strToU8 } from 'fflate';
import { describe, expect, it } from 'vitest';
import { featureFiles, rasterFiles, withSquareCells } from '../../../../src-core/io/export/gis';
import { resolveCrs } from '../../../../src-core/io/import/coordinates/crs';
import { importFile } from '../../../../src-core/io/import/importer';
import { readRaster } from '../../../../src-core/io/import/raster-file';

const close = (value) => expect.closeTo(value, 2);

describe.each([
  ['metres', 'EPSG:27700', 451_000, 206_000],
  ['feet', 'EPSG:2264', 609_000, 152_000],
  ['westings and southings', 'EPSG:2053', -51_000, -2_877_000],
  ['a datum that cannot be changed', 'EPSG:2385', 500_000, 3_300_000],
  ['a local grid', undefined, 0, 0],
  ['a local grid that could be degrees', undefined, -60, -40],
])('in %s', (_, name, west, south) => {
  const at = (x, y) => ({ x: west + x, y: south + y });
  const project = {
    crs: name,
    domain: { x: [west, west + 90], y: [south, south + 60] },
    site: [at(10.5, 10), at(80, 12.25), at(70, 50)].map(({ x, y }) => [x, y]),
    releases: [{ name: 'R', ...at(50.125, 20) }],
    wells: [{ name: 'P', ...at(60, 30.5), rate: -1.5e-3 }],
    boreholes: [
      {
        name: 'B',
        ...at(20, 40.75),
        log10T: -3.25,
        log10TError: 0.2,
        testRadius: 15,
        head: 94.5,
        headError: 0.1,
        top: 90,
        base: 70,
      },
    ],
  };
  const system = async () => name && resolveCrs(name);

  it.each(['field.asc', 'field.tif'])('%s comes back', async (file) => {
    const raster = {
      nx: 3,
      ny: 2,
      box: project.domain,
      values: Float64Array.of(1, 2, 3, 4, NaN, 6),
    };
    const back = await readRaster(rasterFiles(file, raster, await system())[file], project);
    expect(back).toEqual({
      ...raster,
      box: { x: raster.box.x.map(close), y: raster.box.y.map(close) },
    });
  });

  it.each(['site', 'releases', 'wells', 'boreholes'] as const)(
    '%s.geojson comes back',
    async (target) => {
      const text = featureFiles(project, [], await system())[`${target}.geojson`];
      const { part, findings } = await importFile(strToU8(text), target, { into: name });
      expect(findings.questions).toEqual([]);
      const loosely = (item) =>
        Array.isArray(item) ? item.map(close) : { ...item, x: close(item.x), y: close(item.y) };
      expect(part[target]).toEqual(project[target].map(loosely));
    },
  );
});

it('a grid for GIS has square cells, and covers the same ground', () => {
  const square = withSquareCells({
    nx: 2,
    ny: 1,
    box: { x: [0, 20], y: [0, 25] },
    values: Float64Array.of(1, 2),
  });
  expect(square).toEqual({
    nx: 2,
    ny: 3,
    box: { x: [0, 20], y: [0, 30] },
    values: Float64Array.of(1, 2, 1, 2, 1, 2),
  });
});
