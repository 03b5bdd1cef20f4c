/** The shortest of the runs that fit in `seconds`, and of at least three. */
export function bestMilliseconds(work: () => void, seconds: number = 1): number {
  let best = Infinity;
  const end = performance.now() + 1000 * seconds;
  for (let runs = 0; runs < 3 || performance.now() < end; runs++) {
    const began = performance.now();
    work();
    best = Math.min(best, performance.now() - began);
  }
  return best;
}

export function threeFigures(value: number): string {
  return `${Number(value.toPrecision(3))}`;
}
