import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SECONDS_PER_YEAR } from '../../../src-core/base/units';
import { FlowSolver } from '../../../src-core/flow/flow-solver';
import { cellCentre, uniformGrid } from '../../../src-core/grid/grid';
import { parseEsriAscii } from '../../../src-core/io/formats/esri-ascii';
import { flowModelOf, transportModelOf } from '../../../src-core/project/models';
import { parseProject } from '../../../src-core/project/parse';
import { solveField } from '../../../src-core/transport/solve-field';
import { gridOf, relativeError, solveOn } from '../../support/flow';
import { normals } from '../../support/normals';
import { head, noflow, readFixture, strip } from '../../support/projects';

const STORAGE = 10 * 0.2;
const uneven = gridOf([0, 30, 100, 250, 300, 520, 530, 800, 1000], [0, 10, 200, 450, 600]);
const sides = (west, east) => ({ boundaries: { west, east, south: noflow, north: noflow } });

describe.each(['wipp', 'well-field'])('against MODFLOW 6: %s', (name) => {
  const project = parseProject(JSON.parse(readFixture(`modflow/${name}/project.json`)));
  const { summary, heads } = solveField(
    transportModelOf(project),
    parseEsriAscii(readFixture(`modflow/${name}/log10_T.asc`)),
  );

  it('has the same heads to 1e-6 m', () => {
    const expected = parseEsriAscii(readFixture(`modflow/${name}/heads.asc`)).values;
    expect(Math.max(...heads.values.map((value, k) => Math.abs(value - expected[k])))).toBeLessThan(
      1e-6,
    );
  });

  it('has the same outcomes and ends, and times to 1e-6', () => {
    JSON.parse(readFixture(`modflow/${name}/expected.json`)).releases.forEach((expected, k) => {
      const { outcome, travelTimeYears, end } = summary.releases[k];
      expect(outcome).toBe(expected.outcome);
      expect(relativeError(travelTimeYears, expected.travelTimeYears)).toBeLessThan(1e-6);
      expect(Math.hypot(end[0] - expected.end[0], end[1] - expected.end[1])).toBeLessThan(1e-3);
    });
  });
});

describe('against exact solutions', () => {
  /** Years to cover the 650 m to the site's edge at this flow per metre of width. */
  const yearsAt = (flow) => (650 * STORAGE) / flow / SECONDS_PER_YEAR;

  it.each([
    ['two heads', sides(head(20), head(10)), 1e-6],
    ['a flux', sides({ type: 'flux', value: 3e-6 }, head(10)), 3e-6],
    ['an outward flux', sides(head(20), { type: 'flux', value: -3e-6 }), 3e-6],
    [
      'a leaky side',
      sides(head(20), { type: 'leaky', value: 10, conductance: 2e-7 }),
      10 / (1e7 + 5e6),
    ],
  ])('uniform flow driven by %s, on an uneven grid', (_name, changes, flow) => {
    const project = strip(changes);
    const { solver, track } = solveOn(project, uneven, () => -4);
    expect(solver.head(1, 2, 0) - solver.head(6, 0, 1)).toBeCloseTo((flow / 1e-4) * (665 - 65), 10);
    expect(relativeError(track(project.releases[0]).years, yearsAt(flow))).toBeLessThan(1e-12);
  });

  it('uniform flow at an angle, with retardation', () => {
    const plane = head('50 - 0.004 * x - 0.003 * y');
    const project = strip({
      boundaries: { west: plane, east: plane, south: plane, north: plane },
      aquifer: { thickness: 10, porosity: 0.2, retardation: 3 },
    });
    const arrival = solveOn(project, uneven, () => -4).track(project.releases[0]);
    expect(arrival.x).toBeCloseTo(250 + (190 * 4) / 3, 8);
    expect(
      relativeError(arrival.years, (3 * 190 * STORAGE) / 3e-7 / SECONDS_PER_YEAR),
    ).toBeLessThan(1e-11);
  });

  it.each([1, 7, 14, 18])('layers in series, with a contrast of 1e%i', (decades) => {
    const project = strip();
    const log10TAt = (x) => (Math.floor(x / 200) % 2 === 1 ? -1 - decades : -1);
    const flow = 10 / (600 * 10 + 400 * 10 ** (1 + decades));
    const { solver, track } = solveOn(
      project,
      uniformGrid(project.domain, { nx: 50, ny: 30 }),
      log10TAt,
    );
    const arrival = track(project.releases[0]);
    expect(relativeError(arrival.years, yearsAt(flow))).toBeLessThan(1e-8);
    expect(arrival.y).toBeCloseTo(310, 5);
    expect(solver.balanceErrors[0]).toBeLessThan(1e-9);
  });

  it('a recharge mound, whose speed grows with the distance from its divide', () => {
    const recharge = 2e-9;
    const project = strip({ ...sides(head(10), head(10)), recharge });
    const grid = uniformGrid(project.domain, { nx: 40, ny: 3 });
    const { solver, track } = solveOn(project, grid, () => -4);
    for (let i = 0; i < grid.nx; i++) {
      const x = cellCentre(grid.xEdges, i);
      // The half cell at each end lifts the whole parabola by R dx^2 / 8T.
      expect(solver.head(i, 1, 0)).toBeCloseTo(
        10 + (recharge / 2e-4) * (x * (1000 - x) + 25 ** 2 / 4),
        10,
      );
    }
    const seconds = (STORAGE / recharge) * Math.log(400 / 250);
    expect(
      relativeError(track(project.releases[0]).years, seconds / SECONDS_PER_YEAR),
    ).toBeLessThan(1e-11);
  });

  it('radial flow to a well, in the limit of small cells', () => {
    const thiem = head('0.001 / (2 * pi * 0.0001) * ln(hypot(x - 500, y - 300))');
    const project = strip({
      boundaries: { west: thiem, east: thiem, south: thiem, north: thiem },
      wells: [{ name: 'P', x: 500, y: 300, rate: -0.001 }],
    });
    const { track } = solveOn(project, uniformGrid(project.domain, { nx: 205, ny: 123 }), () => -4);
    const arrival = track({ x: 300, y: 200 });
    expect(arrival.outcome).toBe('captured');
    const seconds = (Math.PI * (200 ** 2 + 100 ** 2) * STORAGE) / 0.001;
    expect(relativeError(arrival.years, seconds / SECONDS_PER_YEAR)).toBeLessThan(1e-3);
  });
});

describe('on any grid, with cells that differ at random by up to 1e14', () => {
  const size = fc.integer({ min: 1, max: 24 });
  const rough = (nx, ny, seed) =>
    normals(nx * ny, seed).map((z) => -8 + 7 * Math.sign(z) * Math.min(1, 2 * Math.abs(z)));

  it('balances water, and keeps heads between those of the boundaries', () => {
    fc.assert(
      fc.property(size, size, fc.nat(), (nx, ny, seed) => {
        const project = strip();
        const values = rough(nx, ny, seed);
        const { solver } = solveOn(
          project,
          uniformGrid(project.domain, { nx, ny }),
          (_x, _y, i, j) => values[j * nx + i],
        );
        const heads = values.map((_, k) => solver.head(k % nx, Math.floor(k / nx), 0));
        expect(solver.balanceErrors[0]).toBeLessThan(1e-9);
        expect(Math.min(...heads)).toBeGreaterThan(10 - 1e-12);
        expect(Math.max(...heads)).toBeLessThan(20 + 1e-12);
      }),
    );
  });

  it('keeps its two lanes apart', () => {
    const project = strip();
    const grid = uniformGrid(project.domain, { nx: 17, ny: 11 });
    const lanes = [rough(17, 11, 1), rough(17, 11, 2)];
    const together = new FlowSolver(flowModelOf(project), grid);
    together.solve(...lanes.map((log10T) => ({ log10T })));
    lanes.forEach((values, lane) => {
      const { solver } = solveOn(project, grid, (_x, _y, i, j) => values[j * 17 + i]);
      expect(together.head(8, 5, lane)).toBeCloseTo(solver.head(8, 5, 0), 12);
    });
  });
});

it('refuses a field that would overflow', () => {
  expect(() => solveOn(strip(), uneven, () => 400)).toThrow(/log10 T reaches ±400/);
});
