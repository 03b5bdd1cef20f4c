import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cellVariance } from '../../../../src-core/geostat/covariance/cell-average';
import { Covariance } from '../../../../src-core/geostat/covariance/covariance';
import { CovarianceTable } from '../../../../src-core/geostat/covariance/covariance-table';
import { maternCorrelation } from '../../../../src-core/geostat/covariance/matern';
import { createLattice } from '../../../../src-core/grid/lattice';

describe('the Matérn correlation', () => {
  it.each([
    [0.5, (r) => Math.exp(-r)],
    [1.5, (r) => (1 + r) * Math.exp(-r)],
    [2.5, (r) => (1 + r + (r * r) / 3) * Math.exp(-r)],
  ])('has its closed form at smoothness %f', (smoothness, closedForm) => {
    const correlation = maternCorrelation(smoothness);
    fc.assert(
      fc.property(fc.integer({ min: -20_000, max: 6000 }), (scaledLog) => {
        const r = Math.exp(scaledLog / 1000);
        expect(correlation(r)).toBeCloseTo(closedForm(r), 12);
      }),
    );
  });

  it('is r K1(r) at smoothness 1 (Abramowitz and Stegun, Table 9.8)', () => {
    expect(maternCorrelation(1)(1)).toBeCloseTo(1.6361534863 / Math.E, 9);
  });
});

it('measures the azimuth of the major axis clockwise from north', () => {
  const covariance = new Covariance({
    model: 'exponential',
    variance: 2,
    length: 100,
    minorLength: 10,
    azimuth: 30,
  });
  const [sine, cosine] = [0.5, Math.sqrt(0.75)];
  expect(covariance.at(100 * sine, 100 * cosine)).toBeCloseTo(2 / Math.E, 12);
  expect(covariance.at(10 * cosine, -10 * sine)).toBeCloseTo(2 / Math.E, 12);
});

describe('cell averages', () => {
  it.each([0.01, 1, 40])(
    'have the exact variance for a separable model, in cells of %f lengths',
    (size) => {
      const alongAxis = (a) => (2 * (a + Math.expm1(-a))) / a ** 2;
      const covariance = new Covariance({ model: 'separable', variance: 1, length: 1 });
      expect(cellVariance(covariance, size, 2 * size)).toBeCloseTo(
        alongAxis(size) * alongAxis(2 * size),
        7,
      );
    },
  );

  it('lose the mean distance in a square, 0.5214, to the cusp of an exponential model', () => {
    const meanDistance = (2 + Math.SQRT2 + 5 * Math.asinh(1)) / 15;
    const covariance = new Covariance({ model: 'exponential', variance: 1, length: 100 });
    // 1 - r + r^2 / 2, where the mean squared distance is 1/3.
    expect(cellVariance(covariance, 1, 1)).toBeCloseTo(1 - meanDistance / 100 + 1 / 6e4, 6);
  });

  it.each([
    { model: 'exponential', length: 1e7 },
    { model: 'gaussian', length: 150 },
    { model: 'spherical', length: 500, minorLength: 100, azimuth: 35 },
    { model: 'matern', length: 300, smoothness: 0.3 },
    { model: 'stable', length: 30, smoothness: 0.2 },
    { model: 'separable', length: 400, minorLength: 100, azimuth: -20 },
  ])("at points are the model's own, from a micrometre to 100 km: %j", (spec) => {
    const covariance = new Covariance({ variance: 1, ...spec });
    let worst = 0;
    for (let size = 1e-6; size < 1e4; size *= 7) {
      const lattice = createLattice(
        { x: [0, 9 * size], y: [0, 7 * size] },
        { nx: 9, ny: 9 },
        'point',
      );
      const table = new CovarianceTable(covariance, covariance, lattice, 9, 9);
      table.fill('cell', -2 * lattice.dx, 0);
      for (let k = 0; k < 81; k++) {
        const [i, j] = [k % 9, Math.floor(k / 9)];
        const exact = covariance.at((i - 2) * lattice.dx, j * lattice.dy);
        worst = Math.max(worst, Math.abs(table.values[j * table.stride + i] - exact));
      }
    }
    expect(worst).toBeLessThan(1e-11);
  });

  // This is what couples the levels exactly.
  it.each([
    [{ model: 'exponential', length: 400 }, 1e-7],
    [{ model: 'exponential', length: 15 }, 1e-7],
    [{ model: 'gaussian', length: 150 }, 1e-7],
    [{ model: 'matern', length: 300, smoothness: 0.3 }, 1e-7],
    [{ model: 'stable', length: 900, minorLength: 100, azimuth: 35, smoothness: 1.5 }, 1e-7],
    [{ model: 'separable', length: 400, minorLength: 100 }, 1e-7],
    [{ model: 'spherical', length: 500 }, 1e-6],
    [{ model: 'separable', length: 400, minorLength: 100, azimuth: 35 }, 1e-4],
  ])('of four fine cells are those of their coarse cell: %j', (spec, allowed) => {
    const covariance = new Covariance({ variance: 1, ...spec });
    const domain = { x: [0, 1000], y: [0, 600] };
    const tableOf = (n, source, x, y) => {
      const lattice = createLattice(domain, { nx: n, ny: n }, 'cell');
      const table = new CovarianceTable(covariance, covariance, lattice, n, n);
      table.fill(source, x(lattice), y(lattice));
      return (i, j) => table.values[j * table.stride + i];
    };
    const borehole = (n) =>
      tableOf(
        n,
        'borehole',
        ({ first }) => first.x - 317.3,
        ({ first }) => first.y - 209.1,
      );
    const cell = (n, back) =>
      tableOf(
        n,
        'cell',
        ({ dx }) => -back * dx,
        ({ dy }) => -back * dy,
      );
    const [fineBorehole, coarseBorehole, fineCell, coarseCell] = [
      borehole(48),
      borehole(24),
      cell(48, 9),
      cell(24, 4),
    ];

    let worst = 0;
    for (let k = 0; k < 23 * 23; k++) {
      const [i, j] = [k % 23, Math.floor(k / 23)];
      const blend = (table, weights) =>
        weights
          .flatMap((a, u) => weights.map((b, v) => a * b * table(2 * i + u, 2 * j + v)))
          .reduce((a, b) => a + b);
      worst = Math.max(
        worst,
        Math.abs(blend(fineBorehole, [0.5, 0.5]) - coarseBorehole(i, j)),
        Math.abs(blend(fineCell, [0.25, 0.5, 0.25]) - coarseCell(i, j)),
      );
    }
    expect(worst).toBeLessThan(allowed);
  });
});
