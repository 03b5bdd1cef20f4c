/**
 * Gaussian elimination with partial pivoting, for a small system that need not be definite. `rows` holds
 * `size` rows, each followed by its right-hand side, and is overwritten. A singular one gives NaN or infinities.
 */
export function solveByElimination(rows: Float64Array, size: number): Float64Array {
  const width = size + 1;
  const starts = Int32Array.from({ length: size }, (_, i) => i * width);
  for (let k = 0; k < size; k++) {
    let largest = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(rows[starts[i] + k]) > Math.abs(rows[starts[largest] + k])) largest = i;
    }
    const pivot = starts[largest];
    starts[largest] = starts[k];
    starts[k] = pivot;
    // Two rows at a time share the loads of the pivot's. An odd one out is paired with itself, harmlessly.
    for (let i = k + 1; i < size; i += 2) {
      const first = starts[i];
      const second = starts[Math.min(i + 1, size - 1)];
      const a = rows[first + k] / rows[pivot + k];
      const b = first === second ? 0 : rows[second + k] / rows[pivot + k];
      for (let j = k + 1; j < width; j++) {
        const value = rows[pivot + j];
        rows[first + j] -= a * value;
        rows[second + j] -= b * value;
      }
    }
  }
  const solution = new Float64Array(size);
  for (let i = size - 1; i >= 0; i--) {
    let rest = rows[starts[i] + size];
    for (let j = i + 1; j < size; j++) rest -= rows[starts[i] + j] * solution[j];
    solution[i] = rest / rows[starts[i] + i];
  }
  return solution;
}
