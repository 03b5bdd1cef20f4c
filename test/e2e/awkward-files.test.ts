// Synthetic files that each have a trait of real ones, and what must come of them.
import { readFileSync } from 'node:fs';
import { median } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { sandbox } from '../support/cli';
import { fixture } from '../support/projects';

const { run, json, path, write } = sandbox();
const file = (name) => fixture(`imports/${name}`);
const read = (name, ...flags) => json('boreholes', file(name), ...flags);
const init = (name, ...flags) => json('init', file(name), '--out', 'site.json', ...flags);
const stored = (name) => JSON.parse(readFileSync(path(name), 'utf8'));
const apart = ([a, b]) => Math.hypot(a.x - b.x, a.y - b.y);
const near = (x, y, digits = 1) => ({ x: expect.closeTo(x, digits), y: expect.closeTo(y, digits) });

function refusal(name, ...flags) {
  const { status, stderr } = run('boreholes', file(name), ...flags);
  expect(status).toBe(2);
  return stderr;
}

describe('values', () => {
  it.each([
    [-2.459, 'overburden.csv', ['--thickness', '30']],
    [-1.889, 'thousands.csv', []],
    [-1.889, 'thousands.csv', ['--unit', '10^3 ft2/d']],
    [-2.763, 'thousands.csv', ['--unit', '1000 gpd/ft']],
    [-1.921, 'thousands.csv', ['--unit', '10^-3 m2/s']],
    [-2.684, 'imperial-gallons.csv', []],
    [-4, 'depot.ags', ['--thickness', '10']],
  ])('the first log10 T is %f in %s %j', (log10T, name, flags) =>
    expect(read(name, ...flags).boreholes[0].log10T).toBeCloseTo(log10T, 3),
  );

  it("the overburden's thickness is not the aquifer's", () =>
    expect(refusal('overburden.csv')).toMatch(/--thickness/));

  it.each([[[]], [['--unit', 'm2/d']]])('a column of units is used, with %j', (flags) => {
    const { boreholes, columns } = read('unit-column.csv', ...flags);
    expect(boreholes.map(({ log10T }) => log10T)).toEqual(
      Array(5).fill(expect.closeTo(-2.9685, 3)),
    );
    expect(columns.at(-1)).toEqual({ title: 'Units', use: 'unit of T' });
  });

  it('-999 is no head', () => {
    const { boreholes, warnings } = read('minus-999.csv');
    expect(boreholes.map(({ head }) => head)).toEqual([70.2, undefined, 72.1, 71.4, 70.9]);
    expect(warnings.join()).toMatch(/line 3.*-999/);
  });

  it('a deviation after a head is its error', () =>
    expect(read('head-deviation.csv').boreholes[0]).toMatchObject({ head: 400, headError: 1.6 }));

  it('merged samples leave the field its variance', () => {
    const { variance, nugget = 0 } = init('core-samples.csv', '--thickness', '1').project.field
      .covariance;
    expect(variance + nugget).toBeGreaterThan(0.03);
    expect(variance + nugget).toBeLessThan(0.12);
  });

  it.each(['null-cells.csv', 'agency-titles.txt', 'r-table.txt'])(
    '%s has five boreholes with heads',
    (name) => expect(read(name).boreholes.filter(({ head }) => head > 0)).toHaveLength(5),
  );

  it('a point with no position is left out and named', () => {
    const { boreholes, warnings } = read('empty-point.zip', '--unit', 'm2/d');
    expect(boreholes).toHaveLength(4);
    expect(warnings.join()).toMatch(/no position.*"/);
  });
});

describe('positions', () => {
  it('in two UTM zones come into one, once the hemisphere is known', () => {
    expect(refusal('zone-column.csv')).toMatch(/--hemisphere/);
    for (const flags of [
      ['--hemisphere', 'south'],
      ['--crs', 'EPSG:28355'],
    ])
      expect(apart(read('zone-column.csv', ...flags).boreholes)).toBeLessThan(5000);
  });

  it('in Web Mercator are made true to the ground', () => {
    const { boreholes, crs } = read('web-mercator.csv', '--crs', 'EPSG:3857');
    expect(apart(boreholes)).toBeCloseTo(503, -0.3);
    expect(crs).toBe('EPSG:32632');
  });

  it('in degrees west are west', () => expect(read('degrees-west.csv').crs).toBe('EPSG:32616'));

  it('in packed minutes and seconds are unpacked', () => {
    const { boreholes, crs } = read('packed-dms.txt');
    expect(apart(boreholes)).toBeCloseTo(617, -0.3);
    expect(crs).toBe('EPSG:32616');
  });

  // GDAL 3.6 gives these for 89.3375 W, 43.17 N; for H1 of to-nad27.csv; and for B0 of south-africa.csv, with its signs changed.
  it.each([
    ['spaced-dms.csv', [], near(309996.88, 4782345.73)],
    ['to-nad27.csv', ['--crs', 'EPSG:26713'], near(622_159, 3_574_336, -0.6)],
    ['south-africa.csv', ['--crs', 'EPSG:2053'], near(-50_059, -2_876_930, -0.3)],
    [
      'gauss-krueger.zip',
      ['--crs', 'EPSG:31467', '--unit', 'm2/s'],
      near(3_514_709.7, 5_429_207.3, 0.9),
    ],
    ['grid-references.csv', [], near(451_200, 206_100)],
    ['depot.ags', ['--thickness', '10'], near(451_200, 206_100)],
  ])('the first of %s %j is in its place', (name, flags, place) =>
    expect(read(name, ...flags).boreholes[0]).toMatchObject(place),
  );

  it.each([
    ['grid-references.csv', [], 'EPSG:27700'],
    ['gauss-krueger.zip', ['--unit', 'm2/s'], 'EPSG:31467'],
  ])('%s says its own system', (name, flags, crs) => expect(read(name, ...flags).crs).toBe(crs));

  it('a change of datum states its accuracy', () =>
    expect(read('to-nad27.csv', '--crs', 'EPSG:26713').warnings.join()).toMatch(
      /datum is changed.*out by 25 m/,
    ));
});

describe('init', () => {
  it.each(['kml', 'kmz', 'dxf', 'gpkg'])('takes the site from .%s', (kind) => {
    const [corners] = JSON.parse(readFileSync(file('site.geojson'), 'utf8')).features[0].geometry
      .coordinates;
    const { site } = init(
      'wells.csv',
      '--crs',
      'EPSG:27700',
      '--site',
      file(`site.${kind}`),
    ).project;
    expect(site).toEqual(
      corners.slice(0, -1).map((corner) => corner.map((value) => expect.closeTo(value, 1))),
    );
  });

  it('fits its proposal to a site that is wider than the boreholes', () => {
    const { lacks, project } = init('wells.csv', '--site', file('wide-site.csv'));
    expect(lacks.join()).not.toMatch(/site|release/);
    expect(project.domain.x[0]).toBeLessThan(450_400);
  });

  it("takes the table's thickness", () =>
    expect(init('saturated-thickness.csv').project.aquifer.thickness).toBe(43.5));
});

describe('rasters', () => {
  const levelOf = (name) => median(stored(name).surfaces.head.rows.flat());
  const grid = (out, ...flags) =>
    json(
      'surface',
      file('feet.csv'),
      '--crs',
      'EPSG:2264',
      '--column',
      'Head (ft)',
      '--method',
      'thin-plate',
      '--out',
      out,
      ...flags,
    );

  it.each(['levels.asc', 'levels.tif'])('%s in feet is attached in metres', (name) => {
    const { domain } = init('feet.csv', '--crs', 'EPSG:2264').project;
    grid(name, '--extent', [...domain.x, ...domain.y].join());
    json('attach', 'site.json', '--head', name, '--out', 'mapped.json');
    expect(levelOf('mapped.json')).toBeCloseTo(93, -0.6);
  });

  it("an extent may be in the table's feet, and must hold a point", () => {
    expect(grid('a.asc', '--extent', '2000000,2005000,500000,504000').extent.x[0]).toBeCloseTo(
      609_601.2,
      0,
    );
    expect(
      run(
        'surface',
        file('feet.csv'),
        '--column',
        'Head (ft)',
        '--out',
        'a.asc',
        '--extent',
        '0,10,0,10',
      ).stderr,
    ).toMatch(/holds no point/);
  });

  it.each(['levels.grd', 'null-nodata.asc'])('%s is read', (name) => {
    const project = {
      ...stored(init('wells.csv').file),
      domain: { x: [400_000, 401_000], y: [5_000_000, 5_000_600] },
    };
    write('empty.json', project);
    json('attach', 'empty.json', '--head', file(name), '--out', 'mapped.json');
    expect(levelOf('mapped.json')).toBeCloseTo(111, 1);
  });
});

it('a table that is opened as a project is named, with the way out', () =>
  expect(run('open', file('six-wells.csv')).stderr).toMatch(/is a table.*seepline init/));
