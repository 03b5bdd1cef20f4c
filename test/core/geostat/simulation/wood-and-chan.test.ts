// Wood and Chan (1994), section 6.1: the covariance exp(-100 |t|^alpha) on the unit interval or square.
import { describe, expect, it } from 'vitest';
import {
  Circulant,
  clippingErrorBound,
  measureClipping,
} from '../../../../src-core/geostat/covariance/circulant';
import { Covariance } from '../../../../src-core/geostat/covariance/covariance';
import { createLattice } from '../../../../src-core/grid/lattice';

function eigenvaluesOf(alpha, [nx, ny], g) {
  const covariance = new Covariance({
    model: 'stable',
    variance: 1,
    length: 100 ** (-1 / alpha),
    smoothness: alpha,
  });
  const lattice = createLattice({ x: [0, 1], y: [0, 1] }, { nx, ny }, 'point');
  const wrapped = { kind: 'wrapped', kernel: covariance, constant: 0 };
  const torus = { width: 2 ** g, height: ny === 1 ? 1 : 2 ** g };
  return new Circulant(covariance, wrapped, lattice, torus).eigenvalues();
}

describe('Table 1', () => {
  it.each([
    ...[0.5, 1, 1.5, 1.9].map((alpha) => [alpha, [50_000, 1], 17]),
    ...[1, 1.5, 1.9].map((alpha) => [alpha, [100, 100], 8]),
    ...[1, 1.5, 1.9].map((alpha) => [alpha, [250, 250], 9]),
  ])('alpha %f on %j points is exact with g = %i', (alpha, points, g) => {
    expect(eigenvaluesOf(alpha, points, g).reduce((a, b) => Math.min(a, b))).toBeGreaterThan(0);
  });

  it.each([
    [[50_000, 1], 17, 5.29e-9],
    [[50_000, 1], 20, 3.4e-9],
    [[100, 100], 8, 5.29e-9],
    [[100, 100], 10, 5.29e-9],
    [[250, 250], 9, 5.29e-9],
    [[250, 250], 10, 5.29e-9],
  ])(
    'alpha 2 on %j points needs the approximation with g = %i, within their error',
    (points, g, theirs) => {
      const { errorVariance } = measureClipping(eigenvaluesOf(2, points, g));
      expect(errorVariance).toBeGreaterThan(0);
      expect(errorVariance).toBeLessThan(theirs);
    },
  );
});

it('follows their equations 4.2 to 4.4', () => {
  const clipping = measureClipping(Float64Array.of(6, 4, -1, -1));
  expect(clipping).toEqual({
    clippedVariance: 0.5,
    scale: 0.8,
    errorVariance: expect.closeTo((0.04 * 8 + 0.64 * 2) / 4, 12),
  });
  expect(clippingErrorBound(clipping, 1)).toBeCloseTo(1.959964 * Math.sqrt(0.4), 5);
});
