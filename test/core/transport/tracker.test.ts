import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SECONDS_PER_YEAR } from '../../../src-core/base/units';
import { distanceToBoundary, polygonContains } from '../../../src-core/grid/geometry';
import { uniformGrid } from '../../../src-core/grid/grid';
import { relativeError, solveOn } from '../../support/flow';
import { normals } from '../../support/normals';
import { head, noflow, strip } from '../../support/projects';

const METRES_PER_YEAR = (1e-6 / 2) * SECONDS_PER_YEAR;
const everySide = (boundary) => ({
  west: boundary,
  east: boundary,
  south: boundary,
  north: boundary,
});
const uniform = (project, nx = 10, ny = 6) =>
  solveOn(project, uniformGrid(project.domain, { nx, ny }), () => -4);

describe('in uniform flow', () => {
  it.each([
    ['a face across the flow', 300, 250],
    ['a face along the flow', 250, 300],
    ['a corner', 300, 300],
    ['the upstream boundary of the site', 100, 300],
  ])('a release on %s takes the exact time', (_name, x, y) => {
    const arrival = uniform(strip()).track({ x, y });
    expect(arrival.outcome).toBe('exited');
    expect(arrival.years).toBeCloseTo((900 - x) / METRES_PER_YEAR, 9);
  });

  it('a release on the downstream boundary leaves at once', () => {
    expect(uniform(strip()).track({ x: 900, y: 250 })).toMatchObject({
      outcome: 'exited',
      years: 0,
    });
  });

  it.each([
    ['anticlockwise', (site) => site],
    ['clockwise', (site) => site.toReversed()],
  ])('a notch narrower than a cell ends the journey (%s)', (_name, order) => {
    const site = order([
      [100, 100],
      [900, 100],
      [900, 500],
      [442, 500],
      [441, 300],
      [440, 500],
      [100, 500],
    ]);
    const { track } = uniform(strip({ site }));
    expect(track({ x: 250, y: 400 }).x).toBeCloseTo(440.5, 9);
    expect(track({ x: 250, y: 299 }).x).toBeCloseTo(900, 9);
  });

  it('a particle leaves through a vertex', () => {
    const arrival = uniform(
      strip({
        site: [
          [100, 100],
          [850, 310],
          [100, 500],
        ],
      }),
    ).track({ x: 250, y: 310 });
    expect(arrival.years).toBeCloseTo(600 / METRES_PER_YEAR, 8);
  });

  it('a site may be the whole domain', () => {
    const arrival = uniform(
      strip({
        site: [
          [0, 0],
          [1000, 0],
          [1000, 600],
          [0, 600],
        ],
      }),
    ).track({ x: 0, y: 0 });
    expect(arrival.outcome).toBe('exited');
    expect(arrival.x).toBeCloseTo(1000, 9);
  });
});

it('catches a curved path that leaves and re-enters within one cell', () => {
  // Recharge in one cell with closed west and south sides: x and y both grow exponentially, at
  // rates 1 : 1000^2 / 600^2, so the path is a power law that bows under a straight edge.
  const project = strip({
    boundaries: { west: noflow, south: noflow, east: head(0), north: head(0) },
    recharge: 1e-9,
    site: [
      [0, 0],
      [50, 0],
      [1000, 420],
      [1000, 600],
      [0, 600],
    ],
    releases: [{ name: 'R', x: 60, y: 5 }],
  });
  const flat = {
    ...project,
    site: [
      [0, 0],
      [1000, 0],
      [1000, 600],
      [0, 600],
    ],
  };
  const free = uniform(flat, 1, 1).track(project.releases[0]);
  expect(polygonContains(project.site, { x: free.x, y: free.y - 1 })).toBe(true);

  const arrival = uniform(project, 1, 1).track(project.releases[0]);
  expect(arrival.years).toBeLessThan(free.years / 2);
  expect(distanceToBoundary(project.site, arrival)).toBeLessThan(1e-9);
  expect(relativeError(arrival.y, 5 * (arrival.x / 60) ** ((1000 / 600) ** 2))).toBeLessThan(1e-9);
});

describe('a particle that cannot leave', () => {
  it('stalls in level water, and counts at the horizon', () => {
    const project = strip({ boundaries: everySide(head(812.3)), run: { horizonYears: 5e6 } });
    const { solver, track } = uniform(project);
    expect(track({ x: 250, y: 310 })).toMatchObject({
      outcome: 'stalled',
      years: 5e6,
      x: 250,
      y: 310,
    });
    expect(solver.balanceErrors[0]).toBe(0);
  });

  it('stalls where evaporation draws the water together', () => {
    const project = strip({ boundaries: everySide(head(10)), recharge: -1e-9 });
    const arrival = uniform(project, 11, 7).track({ x: 250, y: 310 });
    expect(arrival.outcome).toBe('stalled');
    expect(Math.hypot(arrival.x - 500, arrival.y - 300)).toBeLessThan(1e-3);
  });
});

it('passes a well too weak to take all the water in its cell', () => {
  const outcomeAt = (rate) =>
    uniform(strip({ wells: [{ name: 'P', x: 550, y: 350, rate }] })).track({ x: 250, y: 350 })
      .outcome;
  expect([-1e-6, -1e-2].map(outcomeAt)).toEqual(['exited', 'captured']);
});

it('on any rough field, stays inside any star-shaped site until it ends on its boundary', () => {
  const radii = fc.array(fc.integer({ min: 30, max: 290 }), { minLength: 4, maxLength: 30 });
  fc.assert(
    fc.property(radii, fc.nat(), fc.integer({ min: 1, max: 20 }), (lengths, seed, n) => {
      const site = lengths.map((r, k) => {
        const angle = (2 * Math.PI * k) / lengths.length;
        return [500 + r * Math.cos(angle), 300 + r * Math.sin(angle)];
      });
      const project = strip({ site, releases: [{ name: 'R', x: 500, y: 300 }] });
      const values = normals(n * n, seed);
      const grid = uniformGrid(project.domain, { nx: n, ny: n });
      const path = [];
      const arrival = solveOn(project, grid, (_x, _y, i, j) => -5 + 2.5 * values[j * n + i]).track(
        project.releases[0],
        {
          visit: (x, y) => path.push({ x, y }),
        },
      );
      const isOnBoundary = (point) => distanceToBoundary(site, point) < 1e-6;
      expect(arrival.outcome).toBe('exited');
      expect(isOnBoundary(arrival)).toBe(true);
      expect(path.every((point) => polygonContains(site, point) || isOnBoundary(point))).toBe(true);
    }),
    { numRuns: 500 },
  );
});
