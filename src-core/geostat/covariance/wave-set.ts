// A stratified sample of a covariance's spectrum. Each wave has a fixed share of the variance, and is
// drawn from its own band, so over the draws the covariance is exactly the model's at every lag.
import type { Covariance } from './covariance';

/** Multiples of these fill the unit cube evenly. The first is the golden ratio's, which is the most even of all. */
const STRIDES = [(Math.sqrt(5) - 1) / 2, Math.SQRT2 - 1, Math.sqrt(3) - 1, Math.sqrt(7) - 2];
export const SHIFTS = STRIDES.length;

/** Band m of n holds the part of the spectrum whose tail is between (m / n)^p and ((m + 1) / n)^p. */
const LEAST_POWER = 2;
/** At least this share of the waves is shorter than the scale of interest, however little variance lies there. */
const SHORT_SHARE = 1 / 3;
const MOST_POWER = 8;

export class WaveSet {
  /** Wave vectors, in turns a metre. */
  readonly east: Float64Array;
  readonly north: Float64Array;
  /** Each wave's share of the variance. */
  readonly shares: Float64Array;
  private readonly tails: Float64Array;

  /** `scale` (m) is the size of the region that matters. */
  constructor(
    private readonly covariance: Covariance,
    readonly count: number,
    scale: number,
  ) {
    // The variance in waves shorter than a lag is about the variogram at that lag.
    const { x, y } = covariance.extent;
    const short = 1 - covariance.profile(scale / Math.max(x, y));
    const needed = Math.log(Math.max(short, Number.MIN_VALUE)) / Math.log(SHORT_SHARE);
    const power = Math.min(MOST_POWER, Math.max(LEAST_POWER, needed));
    this.tails = new Float64Array(count + 1).map((_, m) => (m / count) ** power);
    this.shares = new Float64Array(count).map((_, m) => this.tails[m + 1] - this.tails[m]);
    this.east = new Float64Array(count);
    this.north = new Float64Array(count);
  }

  /** Takes new wave vectors. If the `SHIFTS` shifts are uniform on (0, 1), each is a fair draw from its band. */
  draw(shifts: ArrayLike<number>): this {
    const { spectrum, axes } = this.covariance;
    const vector = new Float64Array(2);
    const uniform = (k: number, m: number): number => {
      const value = shifts[k] + m * STRIDES[k];
      return value - Math.floor(value) || Number.EPSILON;
    };
    for (let m = 0; m < this.count; m++) {
      const tail = this.tails[m] + this.shares[m] * uniform(1, m);
      spectrum(vector, tail, uniform(0, m), uniform(2, m), uniform(3, m));
      this.east[m] = (vector[0] * axes[0] + vector[1] * axes[2]) / (2 * Math.PI);
      this.north[m] = (vector[0] * axes[1] + vector[1] * axes[3]) / (2 * Math.PI);
    }
    return this;
  }
}
