import type { Point } from '../grid/geometry';
import { dot } from '../numerics/dense';

/** A monomial that the points can hardly tell from the lower ones is passed over. */
const DEGENERATE = 1e-9;

/**
 * The weights C that give any polynomial of this degree its value at `target` from those at `points`, with
 * the least sum of penalty C^2 (Yoon 2001, theorem 5.1). Monomials are orthogonalised degree by degree.
 */
export function reproducingWeights(
  target: Point,
  points: readonly Point[],
  degree: number,
  penalty: (distance: number) => number,
): Float64Array {
  const distances = points.map(({ x, y }) => Math.hypot(x - target.x, y - target.y));
  const radius = Math.max(...distances);
  // A point at the target has no penalty, and takes all the weight.
  const freedom = distances.map((distance) => penalty(Math.max(distance, 1e-4 * radius)) ** -0.5);
  const basis: { vector: Float64Array; amount: number }[] = [];
  const weights = new Float64Array(points.length);
  for (let total = 0; total <= degree; total++) {
    for (let inY = 0; inY <= total; inY++) {
      const vector = Float64Array.from(
        points,
        ({ x, y }, k) =>
          freedom[k] *
          ((x - target.x) / radius) ** (total - inY) *
          ((y - target.y) / radius) ** inY,
      );
      const before = Math.sqrt(dot(vector, vector));
      let amount = total === 0 ? 1 : 0;
      for (const earlier of basis) {
        const part = dot(vector, earlier.vector);
        for (let k = 0; k < vector.length; k++) vector[k] -= part * earlier.vector[k];
        amount -= part * earlier.amount;
      }
      const size = Math.sqrt(dot(vector, vector));
      if (!(size > DEGENERATE * before)) continue;
      for (let k = 0; k < vector.length; k++) {
        vector[k] /= size;
        weights[k] += (freedom[k] * vector[k] * amount) / size;
      }
      basis.push({ vector, amount: amount / size });
    }
  }
  return weights;
}
