// Nelder and Mead's (1965) simplex method. It needs no derivatives, and takes Infinity for "not allowed".

export interface Minimum {
  readonly at: readonly number[];
  readonly value: number;
}

const MOST_STEPS_EACH = 150;

/** The search stops when the simplex's values agree to `tolerance`. `steps` set its first size. */
export function minimise(
  f: (at: readonly number[]) => number,
  start: readonly number[],
  steps: readonly number[],
  tolerance: number,
): Minimum {
  const visit = (at: readonly number[]): Minimum => ({ at, value: f(at) });
  let simplex = [start, ...start.map((value, k) => start.with(k, value + steps[k]))].map(visit);
  const last = start.length;
  let calm = 0;
  for (let step = 0; ; step++) {
    simplex.sort((a, b) => a.value - b.value || 0);
    const [best, worst] = [simplex[0], simplex[last]];
    // Corners on both sides of the minimum can agree by chance, but hardly twice.
    calm = worst.value - best.value > tolerance ? 0 : calm + 1;
    if (last === 0 || calm === 2 || step === MOST_STEPS_EACH * last) return best;

    const others = simplex.slice(0, last);
    const centre = start.map((_, k) => others.reduce((sum, { at }) => sum + at[k], 0) / last);
    const along = (share: number): Minimum =>
      visit(centre.map((value, k) => value + share * (value - worst.at[k])));
    const reflected = along(1);
    let next = reflected;
    if (reflected.value < best.value) next = better(reflected, along(2));
    else if (reflected.value >= others[last - 1].value) {
      next = along(reflected.value < worst.value ? 0.5 : -0.5);
    }
    if (next.value < worst.value && next.value <= reflected.value) simplex[last] = next;
    else
      simplex = simplex.map((corner) =>
        corner === best ? best : visit(midway(best.at, corner.at)),
      );
  }
}

function better(a: Minimum, b: Minimum): Minimum {
  return b.value < a.value ? b : a;
}

function midway(a: readonly number[], b: readonly number[]): number[] {
  return a.map((value, k) => (value + b[k]) / 2);
}
