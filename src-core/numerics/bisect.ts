/** Where, between `low` and `high`, a condition that holds from some point on starts to hold. */
export function bisect(
  holds: (value: number) => boolean,
  low: number,
  high: number,
  steps: number = 60,
): number {
  for (let step = 0; step < steps; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
