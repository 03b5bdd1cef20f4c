import { readFileSync } from 'node:fs';
import { cross, range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { SECONDS_PER_YEAR } from '../../src-core/base/units';
import { rasterValueAt } from '../../src-core/grid/raster';
import { parseEsriAscii } from '../../src-core/io/formats/esri-ascii';
import { sandbox } from '../support/cli';
import { head, rawStrip } from '../support/projects';

const { run, json, write, path } = sandbox();
const read = (name) => readFileSync(path(name), 'utf8');
const places = cross([-20, 330, 680, 1030], [-10, 290, 620], (x, y) => ({ x, y: y + x / 50 }));

function raster(name, nx, ny, valueAt) {
  const size = 1000 / nx;
  const rows = range(ny).map((j) =>
    range(nx)
      .map((i) => valueAt((i + 0.5) * size, (ny - j - 0.5) * size))
      .join(' '),
  );
  return write(
    name,
    [`ncols ${nx}`, `nrows ${ny}`, 'xllcorner 0', 'yllcorner 0', `cellsize ${size}`, ...rows].join(
      '\n',
    ),
  );
}

describe('a wedge of aquifer', () => {
  // The flow is T times the gradient, and the time is the pore volume on the way over that flow.
  const thickness = (x) => 30 - 0.025 * x;
  const exact = (0.2 * (900 - 250) * thickness((250 + 900) / 2)) / (1e-4 * 0.01) / SECONDS_PER_YEAR;
  const field = raster('uniform.asc', 20, 12, () => -4);
  const yearsIn = (project) => json('solve', project, '--field', field).releases[0].travelTimeYears;
  const picks = places.map(({ x, y }, k) => ({
    name: `B${k}`,
    x,
    y,
    top: 5 + y / 100,
    base: 5 + y / 100 - thickness(x),
    head: 20 - x / 100,
  }));
  const fromPicks = rawStrip({
    aquifer: { thickness: { surface: 'thickness' }, porosity: 0.2 },
    boundaries: Object.fromEntries(
      ['west', 'east', 'south', 'north'].map((side) => [side, head({ surface: 'head' })]),
    ),
    boreholes: picks,
  });

  it('has the exact travel time, from a formula', () => {
    const project = rawStrip({ aquifer: { thickness: '30 - 0.025 * x', porosity: 0.2 } });
    expect(yearsIn(write('formula.json', project)) / exact).toBeCloseTo(1, 10);
  });

  it('and from rasters', () => {
    const [top, base] = [
      raster('top.asc', 10, 6, () => 7),
      raster('base.asc', 5, 3, (x) => 7 - thickness(x)),
    ];
    expect(
      json(
        'attach',
        write('slab.json', rawStrip()),
        '--top',
        top,
        '--base',
        base,
        '--out',
        'wedge.json',
      ).lacks,
    ).toEqual([]);
    expect(yearsIn('wedge.json') / exact).toBeCloseTo(1, 10);
  });

  it('and from picks, with its heads from water levels, also in a whole run', () => {
    expect(yearsIn(write('picks.json', fromPicks)) / exact).toBeCloseTo(1, 4);
    const certain = {
      ...fromPicks,
      field: { mean: -4, covariance: { model: 'exponential', variance: 0, length: 300 } },
    };
    const { releases } = json('run', write('certain.json', certain), '--heads', 'ignore');
    expect(releases[0].log10Years.mean).toBeCloseTo(Math.log10(exact), 3);
  });

  it('is fitted again when a pick has changed', () => {
    run(
      'attach',
      write('picks.json', fromPicks),
      '--top',
      '--base',
      '--head',
      '--out',
      'fitted.json',
    );
    expect(run('solve', 'fitted.json', '--field', field).stderr).toBe('');
    const edited = JSON.parse(read('fitted.json'));
    edited.boreholes[4].base -= 10;
    const { stdout, stderr } = run(
      'solve',
      write('edited.json', edited),
      '--field',
      field,
      '--json',
    );
    expect(stderr).toMatch(/aquifer base no longer matched/);
    expect(JSON.parse(stdout).releases[0].travelTimeYears).toBeGreaterThan(1.01 * exact);
  });

  it('is refused where its surfaces cross, unless it has a minimum', () => {
    const grid = (rows) => ({ x: [0, 1000], y: [0, 600], rows });
    const crossing = {
      ...fromPicks,
      surfaces: {
        top: grid([
          [9, 9],
          [9, -3],
        ]),
        base: grid([
          [0, 0],
          [0, 0],
        ]),
      },
    };
    const refused = run('solve', write('crossing.json', crossing), '--field', field);
    expect(refused.status).toBe(2);
    expect(refused.stderr).toMatch(/top is 3 m below the base at \(1000, 600\)/);
    const held = { ...crossing, aquifer: { ...crossing.aquifer, minimumThickness: 1 } };
    const { warnings } = json(
      'run',
      write('held.json', held),
      '--heads',
      'ignore',
      '--tolerance',
      '0.05',
    );
    expect(warnings.join()).toMatch(/held at its minimum thickness.*\(1000, 600\)/);
  });
});

describe('surface', () => {
  const table = write(
    'levels.csv',
    [
      'Easting (m),Northing (m),Nitrate',
      ...places.map(({ x, y }) => [x, y, 3 + x / 100 - y / 200]),
      '5,5,',
    ].join('\n'),
  );

  it('grids any column, ranks the methods, and can leave out what is extrapolated', () => {
    const found = json(
      'surface',
      table,
      '--column',
      'Nitrate',
      '--out',
      'n.asc',
      '--cell',
      '50',
      '--clip',
    );
    expect(found).toMatchObject({
      method: 'thin-plate',
      points: 12,
      warnings: [expect.stringMatching(/line 14: It has no value/)],
    });
    expect(found.methods.at(-1).rmse).toBeGreaterThan(0.1);
    const grid = parseEsriAscii(read('n.asc'));
    expect(rasterValueAt(grid, { x: 425, y: 125 })).toBeCloseTo(3 + 4.25 - 0.625, 6);
    expect(rasterValueAt(grid, { x: -25, y: -25 })).toBeNaN();
  });

  it('finds a title without its unit, lists the titles otherwise, and takes a cell in feet', () => {
    const grid = (column) =>
      run(
        'surface',
        table,
        '--column',
        column,
        '--out',
        'e.asc',
        '--cell',
        '100ft',
        '--method',
        'thin-plate',
      );
    expect(grid('northing').stderr).not.toMatch(/no column/);
    expect(grid('Nitrate').stdout).toContain('cells of 30.5 m');
    expect(grid('Nitrite').stderr).toMatch(/no column.*The titles are .*Nitrate/);
  });

  it('writes standard errors by lattice kriging, which grow beyond the points', () => {
    const rows = cross(range(12), range(12), (i, j) => [
      100 * i + 7 * (j % 3),
      100 * j,
      Math.sin(i / 2) + Math.cos(j),
    ]);
    const table = write('picks.csv', ['x (m),y (m),top (m)', ...rows].join('\n'));
    const args = [
      'surface',
      table,
      '--column',
      'top (m)',
      '--out',
      'top.asc',
      '--errors',
      'errors.asc',
      '--extent',
      '0,1500,0,1100',
      '--cell',
      '50',
    ];
    expect(json(...args, '--normalisation', 'fft').method).toBe('lattice');
    const [within, beyond] = [520, 1480].map((x) =>
      rasterValueAt(parseEsriAscii(read('errors.asc')), { x, y: 520 }),
    );
    expect(beyond).toBeGreaterThan(3 * within);
    expect(run(...args, '--method', 'thin-plate').stderr).toMatch(/no standard errors/);
  });

  it('keeps regional data in degrees', () => {
    const rows = cross(range(10, 31, 4), range(40, 57, 4), (lon, lat) => [
      lon,
      lat,
      100 * Math.sin((lat * Math.PI) / 180),
    ]);
    const found = json(
      'surface',
      write('region.csv', ['lon,lat,level', ...rows].join('\n')),
      '--column',
      'level',
      '--out',
      'r.asc',
      '--cell',
      '1',
    );
    expect(found.crs).toBe('EPSG:4326');
    expect(rasterValueAt(parseEsriAscii(read('r.asc')), { x: 20.5, y: 45.5 })).toBeCloseTo(
      100 * Math.sin((45.5 * Math.PI) / 180),
      4,
    );
  });

  it.each([
    [['--column', 'Sulphate'], /no column "Sulphate"/],
    [['--column', 'Nitrate', '--method', 'local-hybrid'], /needs at least 20 points/],
    [['--column', 'Nitrate', '--cell', '0.001'], /too large/],
  ])('refuses %j', (args, message) => {
    const { status, stderr } = run('surface', table, '--out', 'x.asc', ...args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
