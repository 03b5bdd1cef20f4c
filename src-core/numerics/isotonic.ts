/** The non-decreasing sequence closest to `values` in least squares, by pooling adjacent violators. */
export function isotonicFit(values: Float64Array): Float64Array {
  const pools: { sum: number; size: number }[] = [];
  for (const value of values) {
    const pool = { sum: value, size: 1 };
    for (
      let last = pools.at(-1);
      last && last.sum / last.size > pool.sum / pool.size;
      last = pools.at(-1)
    ) {
      pool.sum += last.sum;
      pool.size += last.size;
      pools.pop();
    }
    pools.push(pool);
  }
  const fitted = new Float64Array(values.length);
  let start = 0;
  for (const { sum, size } of pools) fitted.fill(sum / size, start, (start += size));
  return fitted;
}
