import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dot, transposed } from '../../../src-core/numerics/dense';
import { combinations, innerProducts } from '../../../src-core/numerics/products';
import { drawNormals } from '../../../src-core/numerics/random';

const random = (rows, length, stream) =>
  Array.from({ length: rows }, (_, row) => drawNormals(length, { seed: 1, stream }, row));
const gap = (a, b) =>
  Math.max(...a.map((row, i) => Math.max(...row.map((value, j) => Math.abs(value - b[i][j])))));
const rows = fc.integer({ min: 1, max: 70 });

it('tiled products match plain sums, whatever their sizes', () => {
  fc.assert(
    fc.property(rows, rows, fc.integer({ min: 1, max: 800 }), (m, n, length) => {
      const [a, b, weights] = [random(m, length, 0), random(n, length, 1), random(m, n, 2)];
      const plain = (left, right) => left.map((row) => right.map((other) => dot(row, other)));
      expect(gap(innerProducts(a, b), plain(a, b))).toBeLessThan(1e-11);
      expect(gap(combinations(weights, b), plain(weights, transposed(b)))).toBeLessThan(1e-11);
    }),
    { numRuns: 25 },
  );
});

it('a long draw of normals does not repeat itself, and begins with the shorter ones', () => {
  const long = drawNormals(10_000, { seed: 1, stream: 0 }, 0);
  expect(long.subarray(0, 37)).toEqual(drawNormals(37, { seed: 1, stream: 0 }, 0));
  expect(new Set(long).size).toBeGreaterThan(9900);
});
