import fc from 'fast-check';
import { expect, it } from 'vitest';
import { rowsOf } from '../../../src-core/numerics/cholesky';
import {
  cholesky,
  dot,
  semidefiniteRoot,
  solveLower,
  solveLowerTransposed,
} from '../../../src-core/numerics/dense';
import { isotonicFit } from '../../../src-core/numerics/isotonic';
import { normals } from '../../support/normals';

function gramOf(size, rank, seed) {
  const rows = Array.from({ length: size }, (_, i) => normals(rank, seed, i));
  return (i, j) => dot(rows[i], rows[j]);
}

it('solves a positive definite system', () => {
  const entry = gramOf(12, 20, 1);
  const solution = normals(12, 2);
  const values = solution.map((_, i) => solution.reduce((sum, x, j) => sum + entry(i, j) * x, 0));
  const factor = cholesky(12, entry, 0);
  solveLower(factor, values);
  solveLowerTransposed(factor, values);
  values.forEach((value, i) => expect(value).toBeCloseTo(solution[i], 10));
});

it('stops at the first row that depends on those before it', () => {
  expect(cholesky(8, gramOf(8, 5, 1), 1e-9)).toHaveLength(5);
});

it('finds the rank and a square root of a singular matrix', () => {
  const entry = gramOf(10, 4, 3);
  const { rows, misfit } = semidefiniteRoot(10, rowsOf(entry), 1e-10);
  expect(rows[0]).toHaveLength(4);
  expect(misfit).toBeLessThan(1e-12);
  expect(dot(rows[2], rows[7])).toBeCloseTo(entry(2, 7), 12);
});

it('does not magnify the fault in a matrix that is not quite semidefinite', () => {
  const matrix = [
    [1e-8, 1e-4],
    [1e-4, 0],
  ];
  expect(
    semidefiniteRoot(
      2,
      rowsOf((i, j) => matrix[i][j]),
      1e-9,
    ).misfit,
  ).toBe(1e-4);
});

it('fits a rising sequence that keeps the sum', () => {
  expect([...isotonicFit(Float64Array.of(1, 3, 2, 4, 0))]).toEqual([1, 2.25, 2.25, 2.25, 2.25]);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -50, max: 50 })), (values) => {
      const fitted = [...isotonicFit(Float64Array.from(values))];
      const sum = (list) => list.reduce((a, b) => a + b, 0);
      expect(fitted).toEqual(fitted.toSorted((a, b) => a - b));
      expect(sum(fitted)).toBeCloseTo(sum(values), 9);
    }),
  );
});
