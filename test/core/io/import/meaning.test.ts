import { describe, expect, it } from 'vitest';
import { applyImport } from '../../../../src-core/io/import/apply';
import { importFile } from '../../../../src-core/io/import/importer';
import { blankProject, draftProblems } from '../../../../src-core/project/draft';
import { fieldModelOf } from '../../../../src-core/project/survey';
import { strip } from '../../../support/projects';

async function read(text, options = {}) {
  const { part, findings, isReady } = await importFile(
    new TextEncoder().encode(text),
    'boreholes',
    options,
  );
  expect(isReady, JSON.stringify(findings)).toBe(true);
  return {
    ...part,
    notes: [
      ...findings.warnings,
      ...findings.problems.map(({ line, message }) => `${line}: ${message}`),
    ].join('\n'),
  };
}
const one = async (titles, values, options = {}) =>
  (await read(`x_m,y_m,${titles}\n1000,2000,${values}`, options)).boreholes[0];

describe('units', () => {
  // 1 m2/d is 10.7639 ft2/d and 80.5196 gpd/ft (US gallons).
  it.each([
    ['T m2/d', '1'],
    ['Transmissivity [m²/day]', '1'],
    ['T_m2_per_day', '1'],
    ['T (m^2 d^-1)', '1'],
    ['Hydraulic_transmissivity_m2/d', '1'],
    ['Transmissivity_conductivity_m2/d', '1'],
    ['T (transmissivity) (feet2/day),Hydraulic_conductivity_m/d', '10.7639,7'],
    ['T (gpd/ft)', '80.5196'],
    ['T gal/day/ft', '80.5196'],
    ['log10(T m2/d)', '0'],
    ['T', '1', { unit: 'm2/d' }],
    ['log10_T', '0', { unit: 'm2/d' }],
    ['K_m/d,K_log transformed', '0.05,-1.3', { thickness: 20 }],
    ['K (cm/s),thickness (ft)', `${100 / 86400 / 3.048},10`],
    ['Kh m/d,Top (m),Base (m)', '0.1,35,25'],
    ['value', '1', { column: { T: 'value' }, unit: 'm2/d' }],
  ])('%s = %s is 1 m2/d', async (titles, values, options = {}) => {
    expect((await one(titles, values, options)).log10T).toBeCloseTo(-Math.log10(86400), 5);
  });

  it('converts errors to log10, and heights to metres', async () => {
    expect((await one('T m2/d,T error m2/d', '50,5')).log10TError).toBeCloseTo(0.1 / Math.LN10, 9);
    expect((await one('lnT,sd', '-9,1')).log10TError).toBeCloseTo(1 / Math.LN10, 9);
    expect(await one('log10T,log10TError,head_ft,headError', '-4,0.2,100,10')).toMatchObject({
      log10TError: 0.2,
      head: 30.48,
      headError: 3.048,
    });
  });

  it('does not take a water level for a head, since it may be a depth', async () => {
    const { boreholes, notes } = await read('x,y,log10T,Static water level\n1000,2000,-4,182');
    expect([boreholes[0].head, notes]).toEqual([
      undefined,
      expect.stringContaining('may be a depth'),
    ]);
  });

  it('warns of a value that suggests the wrong unit', async () => {
    expect((await read('x,y,T m2/s\n1000,2000,180')).notes).toMatch(/2: .*implausible/);
  });

  it.each([
    ['limit', -9],
    ['half', Math.log10(5e-10)],
    ['omit', undefined],
  ])('treats a detection limit by the rule %s', async (detectionLimits, log10T) => {
    expect((await one('T m2/s', '<1e-9', { detectionLimits })).log10T).toEqual(
      log10T && expect.closeTo(log10T, 9),
    );
  });
});

describe('coordinates', () => {
  // On a zone's central meridian, the northing is 0.9996 times the meridian arc, here to 30 degrees.
  const onMeridian = { x: 500_000, y: expect.closeTo(0.9996 * 3_320_113.398, 1) };
  const degrees = (header, order = (cells) => cells) =>
    [
      header,
      ...[
        [-105, 30],
        [-105.1, 30.1],
        [-104.9, 30.05],
      ].map((place) => `${order(place)},-4`),
    ].join('\n');

  it.each([
    ['lon,lat,log10T'],
    ['x_m,y_m,log10T'],
    ['Latitude,Longitude,log10T', (cells) => cells.toReversed()],
    ['x,y,log10T', (cells) => cells.toReversed()],
  ])('finds degrees under %s, and their UTM zone', async (header, order) => {
    expect(await read(degrees(header, order))).toMatchObject({
      crs: 'EPSG:32613',
      boreholes: { 0: onMeridian },
    });
  });

  it('uses the southern zones, and a chosen system', async () => {
    expect((await read('lon,lat,log10T\n151.2,-33.9,-4')).crs).toBe('EPSG:32756');
    // The false origin of New Zealand's grid lies on the equator at 173 degrees east.
    expect((await read('lon,lat,log10T\n173,0,-4', { crs: '2193' })).boreholes[0]).toMatchObject({
      x: 1.6e6,
      y: 1e7,
    });
  });

  it('keeps metres that are headed as degrees', async () => {
    const { boreholes, notes } = await read(
      'id,Longitude,Latitude,log10T\r\nK1,680539.5, 5141603.8,-4',
    );
    expect([boreholes[0].x, notes]).toEqual([
      680539.5,
      expect.stringContaining('header says degrees'),
    ]);
  });

  it("takes a state plane's own feet", async () => {
    expect(
      (await read('x,y,log10T\n3937000,393700,-4', { crs: 'EPSG:2258', axes: 'xy' })).boreholes[0],
    ).toMatchObject({ x: 1.2e6, y: 1.2e5 });
  });

  it('points out a borehole far from the rest', async () => {
    const rows = [0, 1, 2, 3, 4, 5].map(
      (k) => `${613_000 + 100 * k},${k === 4 ? 358_100 : 3_581_000},-4`,
    );
    expect((await read(['x,y,log10T', ...rows].join('\n'))).notes).toMatch(
      /^6: It lies 3,200 km from/m,
    );
  });

  it('refuses a system that it does not know', async () => {
    await expect(read('lon,lat,log10T\n1.5,2.5,-4', { crs: 'EPSG:1' })).rejects.toThrow(
      /EPSG:1 is not a code/,
    );
  });
});

it('merges repeated locations, with the error of their mean, so that they can be kriged', async () => {
  const { boreholes, notes } = await read(
    'name,x,y,log10T\nA,400,300,-4\nB,600,300,-4\nC,400,300,-5\nD,400.001,300,-6',
  );
  expect(boreholes[0]).toEqual({
    name: 'A / C / D',
    x: 400,
    y: 300,
    log10T: -5,
    log10TError: expect.closeTo(1 / Math.sqrt(3), 9),
  });
  expect(notes).toContain('repeated on lines 4, 5');
  const added = applyImport(
    strip({ boreholes: [{ name: 'Old', x: 600, y: 300, log10T: -3 }] }),
    { boreholes },
    'boreholes',
    'add',
  );
  expect(fieldModelOf(added).kriging.measurements.map(({ name }) => name)).toEqual([
    'Old / B',
    'A / C / D',
  ]);
});

it('proposes a sound layout from boreholes alone, and leaves an existing one', async () => {
  const { boreholes } = await read('x,y,log10T\n1000,2000,-4\n5000,2500,-5');
  const lacks = draftProblems(applyImport(blankProject(), { boreholes }, 'boreholes', 'add')).map(
    ({ path }) => path[0],
  );
  expect(new Set(lacks)).toEqual(new Set(['aquifer', 'boundaries']));
  expect(applyImport(strip(), { boreholes }, 'boreholes', 'replace').site).toEqual(strip().site);
});
