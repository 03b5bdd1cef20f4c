import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { rasterValueAt } from '../../src-core/grid/raster';
import { parseEsriAscii } from '../../src-core/io/formats/esri-ascii';
import { sandbox } from '../support/cli';
import { stripWithHeads } from '../support/heads';
import { head, readFixture, wipp } from '../support/projects';

const { run, json, path, write } = sandbox();
const rasterOf = (name) => parseEsriAscii(readFileSync(path(name), 'utf8'));

/** Bilinear between the cells' centres, as a hydrogeologist's GIS would read it. */
function interpolate({ nx, box, values }, { x, y }) {
  const [u, v] = [(x - box.x[0]) / 250 - 0.5, (y - box.y[0]) / 250 - 0.5];
  const [i, j] = [Math.floor(u), Math.floor(v)];
  const along = (row) => values[row * nx + i] * (i + 1 - u) + values[row * nx + i + 1] * (u - i);
  return along(j) * (j + 1 - v) + along(j + 1) * (v - j);
}

it("fits MODFLOW's heads at the WIPP boreholes to 0.1 m, in a field that is solved afresh", () => {
  const [log10T, heads] = ['log10_T', 'heads'].map((name) =>
    parseEsriAscii(readFixture(`modflow/wipp/${name}.asc`)),
  );
  const boreholes = wipp.boreholes.map((one) => ({
    ...one,
    log10T: rasterValueAt(log10T, one),
    head: interpolate(heads, one),
    headError: 0.05,
  }));
  const project = write('wipp.json', { ...wipp, boreholes });
  const found = json('calibrate', project, '--grid', '86x122', '--field', 'best.asc');
  run('solve', project, '--field', 'best.asc', '--heads', 'solved.asc');
  const solved = rasterOf('solved.asc');
  const rms =
    Math.hypot(...boreholes.map((one) => interpolate(solved, one) - one.head)) / Math.sqrt(39);
  expect(rms).toBeLessThan(0.1);
  expect(found).toMatchObject({ verdict: 'fitted', after: { rms: expect.closeTo(rms, 3) } });
  expect(found.before.rms).toBeGreaterThan(1);
});

describe('on a synthetic strip', () => {
  const project = stripWithHeads();

  it('writes the deviation, corrected realisations, and a MODFLOW model of the field', () => {
    const outputs = [
      '--field',
      'f.tif',
      '--deviation',
      'd.asc',
      '--realisations',
      'fields',
      '--count',
      '3',
    ];
    const { realisations } = json(
      'calibrate',
      write('strip.json', project),
      '--grid',
      '40x24',
      ...outputs,
    );
    expect(readdirSync(path('fields'))).toHaveLength(3);
    expect(realisations.rms).toBeLessThan(0.1);
    expect(Math.max(...rasterOf('d.asc').values)).toBeLessThan(Math.sqrt(0.3));
    expect(
      json('modflow', 'strip.json', '--field', 'f.tif', '--out', 'mf').files.length,
    ).toBeGreaterThan(5);
  });

  it('exits with 3 and the reason when the heads cannot be fitted', () => {
    const wrong = write('wrong.json', {
      ...project,
      boundaries: { ...project.boundaries, west: head(14) },
    });
    const { status, stderr } = run('calibrate', wrong, '--grid', '30x18');
    expect(status).toBe(3);
    expect(stderr).toContain('The heads cannot be fitted');
  });

  it('reports the calibration, and both answers', () => {
    const options = [
      '--out',
      'r.pdf',
      '--figures',
      'figures',
      '--only',
      'calibration,head-residuals,cdf-heads,controls',
      '--sections',
      'calibration',
      '--tolerance',
      '0.05',
    ];
    expect(run('report', write('strip.json', project), ...options).status).toBe(0);
    expect(readdirSync(path('figures'))).toEqual(
      expect.arrayContaining([
        'calibration.svg',
        'head-residuals.svg',
        'cdf-heads.svg',
        'controls.svg',
      ]),
    );
  });
});

it('refuses a project with no heads', () => {
  const { status, stderr } = run('calibrate', '--example', 'wipp');
  expect([status, stderr]).toEqual([2, expect.stringContaining('none in the domain has a head')]);
});

it('`sensitivity` labels its estimate, and its gradient sums to -1 under fixed heads', () => {
  const found = json('sensitivity', '--example', 'wipp', '--gradient', 'g.asc', '--map', 'c.asc');
  expect(found.linearised).toBe(true);
  expect(found.releases[0].standardDeviation).toBeCloseTo(0.28, 1);
  expect(rasterOf('g.asc').values.reduce((a, b) => a + b)).toBeCloseTo(-1, 4);
  expect(Math.min(...rasterOf('c.asc').values)).toBeGreaterThan(-1);
});
