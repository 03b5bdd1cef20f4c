import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Cholesky, rowsOf } from '../../../src-core/numerics/cholesky';
import { dot } from '../../../src-core/numerics/dense';
import { createWorkspace, float64 } from '../../../src-core/numerics/kernels';
import { normals } from '../../support/normals';

function gramOf(size, rank, seed) {
  const rows = Array.from({ length: size }, (_, i) => normals(rank, seed, i));
  return (i, j) => dot(rows[i], rows[j]);
}

// Sizes on both sides of one and of two panels.
const size = fc.integer({ min: 1, max: 110 });

it('solves four systems at once, at any size', () => {
  fc.assert(
    fc.property(size, fc.nat(), (size, seed) => {
      const entry = gramOf(size, 2 * size + 8, seed);
      const solutions = normals(4 * size, seed + 1);
      const factor = new Cholesky(size, rowsOf(entry), { smallestPivot: 0 });
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          const value = entry(i, j);
          for (let lane = 0; lane < 4; lane++)
            factor.values[4 * i + lane] += value * solutions[4 * j + lane];
        }
      }
      factor.solveLower();
      factor.solveLowerTransposed();
      expect(Math.max(...solutions.map((x, k) => Math.abs(x - factor.values[k])))).toBeLessThan(
        1e-10,
      );
    }),
    { numRuns: 40 },
  );
});

it('pivots among the eligible rows, and what it leaves is the Schur complement', () => {
  fc.assert(
    fc.property(size, size, size, fc.nat(), (eligible, others, rank, seed) => {
      const entry = gramOf(eligible + others, rank, seed);
      const factor = new Cholesky(eligible + others, rowsOf(entry), {
        smallestPivot: 1e-9,
        eligible,
      });
      const { order } = factor;
      expect(factor.rank).toBe(Math.min(rank, eligible));
      expect(order.subarray(0, factor.rank).every((row) => row < eligible)).toBe(true);
      let worst = 0;
      for (let i = 0; i < order.length; i += 3) {
        for (let j = 0; j <= i; j++) {
          const left = j < factor.rank ? 0 : factor.remainder(i, j);
          const whole = dot(factor.row(i), factor.row(j)) + left;
          worst = Math.max(worst, Math.abs(whole - entry(order[i], order[j])));
        }
      }
      expect(worst).toBeLessThan(1e-9);
    }),
    { numRuns: 40 },
  );
});

it('shares one WebAssembly memory among many small workspaces, without overlap', () => {
  const arrays = Array.from({ length: 300 }, (_, k) =>
    createWorkspace({ values: float64(1000) }).values.fill(k),
  );
  expect(new Set(arrays.map(({ buffer }) => buffer)).size).toBeLessThanOrEqual(2);
  expect(arrays.every((values, k) => values[0] === k && values[999] === k)).toBe(true);
});

it('takes tied pivots in the same order, whatever the rounding', () => {
  const orders = [1, 2, 3].map((seed) => {
    const noise = normals(40, seed);
    const entry = (i, j) => Math.exp(-(i - j) / 7) * (1 + 1e-15 * noise[i]);
    return [...new Cholesky(40, rowsOf(entry), { smallestPivot: 0, eligible: 40 }).order];
  });
  expect(orders.slice(1)).toEqual([orders[0], orders[0]]);
});
