// s(t) = sum of w_n phi(|t - x_n|) on a line, by the moment method of Beatson and Newsam (1998).
//
// The line is halved into panels. Between two panels that do not touch, phi is replaced by a
// polynomial, and then the sources act only through their moments. The moments do not depend on
// phi, so once they are known, a new kernel costs almost nothing however many sources there are.
import { chebyshevSeries, economise, toPowers } from './chebyshev';

/** One more than the highest degree of any polynomial. */
export const TERMS = 29;
const SOURCES_PER_LEAF = 16;
const DEEPEST = 11;

const BINOMIALS = Array.from({ length: TERMS }, (_, n) => {
  const row = [1];
  for (let k = 1; k <= n; k++) row.push((row[k - 1] * (n - k + 1)) / k);
  return row;
});

/** Each panel has its own coordinate, from -1 to 1. A child's is 2 u -+ 1 in its parent's u. */
function forEachShift(
  side: -1 | 1,
  terms: number,
  visit: (parentPower: number, childPower: number, weight: number) => void,
): void {
  for (let n = 0; n < terms; n++) {
    for (let k = 0; k <= n; k++) visit(n, k, (BINOMIALS[n][k] * side ** (n - k)) / 2 ** n);
  }
}

export class KernelSum {
  private readonly depth: number;
  /** For each level, each panel's moments: the sums of w u^j. */
  private readonly moments: Float64Array[];
  /** For each leaf, the positions and weights of its sources, interleaved. */
  private readonly leaves: number[][];

  /** Sources and targets all lie between `start` and `end`. */
  constructor(
    positions: ArrayLike<number>,
    weights: ArrayLike<number>,
    private readonly start: number,
    private readonly end: number,
  ) {
    this.depth = Math.min(
      DEEPEST,
      Math.max(2, Math.ceil(Math.log2(positions.length / SOURCES_PER_LEAF))),
    );
    this.moments = Array.from(
      { length: this.depth + 1 },
      (_, level) => new Float64Array(TERMS << level),
    );
    this.leaves = Array.from({ length: 1 << this.depth }, () => []);
    const leafMoments = this.moments[this.depth];
    for (let n = 0; n < positions.length; n++) {
      const { leaf, u } = this.locate(positions[n]);
      this.leaves[leaf].push(positions[n], weights[n]);
      for (let j = 0, term = weights[n]; j < TERMS; j++, term *= u)
        leafMoments[leaf * TERMS + j] += term;
    }
    for (let level = this.depth; level > 2; level--) {
      const [children, parents] = [this.moments[level], this.moments[level - 1]];
      for (const side of [-1, 1] as const) {
        forEachShift(side, TERMS, (n, k, weight) => {
          for (let child = (side + 1) / 2; child < 1 << level; child += 2)
            parents[(child >> 1) * TERMS + n] += weight * children[child * TERMS + k];
        });
      }
    }
  }

  /** Each sum is within `tolerance` times the sum of the weights' magnitudes. */
  evaluate(
    phi: (distance: number) => number,
    targets: Float64Array,
    tolerance: number,
  ): Float64Array {
    const sums = new Float64Array(targets.length);
    for (let level = 2; level <= this.depth; level++)
      this.addFarField(sums, level, phi, targets, tolerance);
    targets.forEach((t, target) => {
      const { leaf } = this.locate(t);
      for (const sources of this.leaves.slice(Math.max(0, leaf - 1), leaf + 2)) {
        for (let k = 0; k < sources.length; k += 2)
          sums[target] += sources[k + 1] * phi(Math.abs(t - sources[k]));
      }
    });
    return sums;
  }

  private locate(x: number, level: number = this.depth): { leaf: number; u: number } {
    const scaled = ((x - this.start) / (this.end - this.start)) * (1 << level);
    const leaf = Math.min((1 << level) - 1, Math.max(0, Math.floor(scaled)));
    return { leaf, u: 2 * (scaled - leaf) - 1 };
  }

  /**
   * Adds the panels that are two or three away, and whose parents touch. Targets are few, so each
   * level's polynomial is evaluated at them directly, in place of the paper's downward pass.
   */
  private addFarField(
    sums: Float64Array,
    level: number,
    phi: (distance: number) => number,
    targets: Float64Array,
    tolerance: number,
  ): void {
    const width = (this.end - this.start) / (1 << level);
    const fits = [2, 3].map((apart) =>
      toPowers(
        economise(
          chebyshevSeries((s) => phi((apart + s) * width), TERMS),
          tolerance,
        ),
      ),
    );
    let panel = -1;
    let local: Float64Array = new Float64Array();
    targets.forEach((t, target) => {
      const { leaf, u } = this.locate(t, level);
      if (leaf !== panel) local = this.localPolynomial(level, (panel = leaf), fits);
      sums[target] += local.reduceRight((sum, coefficient) => sum * u + coefficient, 0);
    });
  }

  /** With target u and source v, a fit's variable is s = +-(u - v) / 2. Expanding s^n gives moments. */
  private localPolynomial(
    level: number,
    panel: number,
    fits: readonly Float64Array[],
  ): Float64Array {
    const local = new Float64Array(Math.max(fits[0].length, fits[1].length));
    const moments = this.moments[level];
    for (const offset of panel % 2 === 0 ? [-2, 2, 3] : [-3, -2, 2]) {
      const source = panel + offset;
      if (source < 0 || source >= 1 << level) continue;
      fits[Math.abs(offset) - 2].forEach((power, n) => {
        let term = power * (offset < 0 ? 0.5 : -0.5) ** n;
        for (let j = 0; j <= n; j++, term = -term)
          local[n - j] += term * BINOMIALS[n][j] * moments[source * TERMS + j];
      });
    }
    return local;
  }
}
