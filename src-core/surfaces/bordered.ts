import type { OfSquare } from '../geostat/covariance/radial-functions';
import { solveByElimination } from '../numerics/lu';
import { squaredChord, type Place } from './geometry';
import type { Terms } from './polynomials';

export interface BorderedSystem {
  readonly kernel: OfSquare;
  readonly terms: Terms;
  readonly centres: readonly Place[];
  /** What is added to each entry of the diagonal, to smooth. */
  readonly ridge?: ArrayLike<number>;
}

/**
 * The coefficients of the kernels and then of the terms, from [K + ridge, P; P^T, 0] [a; c] = [values; 0].
 * Values that are left off the end are zeros.
 */
export function solveBordered(
  { kernel, terms, centres, ridge }: BorderedSystem,
  values: ArrayLike<number>,
): Float64Array {
  const count = centres.length;
  const border = centres.map(terms);
  const size = count + border[0].length;
  const width = size + 1;
  const rows = new Float64Array(size * width);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      rows[i * width + j] = rows[j * width + i] = kernel(squaredChord(centres[i], centres[j]));
    }
    for (let j = count; j < size; j++)
      rows[i * width + j] = rows[j * width + i] = border[i][j - count];
    rows[i * width + i] += ridge?.[i] ?? 0;
    rows[i * width + size] = values[i] ?? 0;
  }
  return solveByElimination(rows, size);
}

export function evaluateBordered(
  { kernel, terms, centres }: BorderedSystem,
  coefficients: Float64Array,
  place: Place,
): number {
  let sum = 0;
  for (let k = 0; k < centres.length; k++)
    sum += coefficients[k] * kernel(squaredChord(place, centres[k]));
  return terms(place).reduce(
    (total, term, k) => total + term * coefficients[centres.length + k],
    sum,
  );
}
