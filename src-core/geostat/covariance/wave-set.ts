// A stratified sample of a covariance's spectrum. Each wave has a fixed share of the variance, and is
// drawn from its own band, so over the draws the covariance is exactly the model's at every lag.
import type { Covariance } from './covariance';

/** Multiples of these fill the unit cube evenly. The first is the golden ratio's, which is the most even of all. */
const STRIDES = [(Math.sqrt(5) - 1) / 2, Math.SQRT2 - 1, Math.sqrt(3) - 1, Math.sqrt(7) - 2];
export const SHIFTS = STRIDES.length;

/**
 * Band m of n starts where the spectrum's tail is 1 - (1 - (m / n)^p)^q. The powers give at least these
 * shares of the waves to each side of the scale of interest, however little variance lies there.
 */
const SHARES = { short: 1 / 3, long: 1 / 7 };
const POWERS = { short: { least: 2, most: 8 }, long: { least: 1, most: 4 } };

function powerFor(side: 'short' | 'long', variance: number): number {
  const { least, most } = POWERS[side];
  return Math.min(most, Math.max(least, Math.log(variance) / Math.log(SHARES[side])));
}

export class WaveSet {
  /** Wave vectors, in turns a metre. */
  readonly east: Float64Array;
  readonly north: Float64Array;
  /** Each wave's share of the variance. */
  readonly shares: Float64Array;
  private readonly tails: Float64Array;

  /** `scale` (m) is the size of the region that matters. Without it, no scale is favoured. */
  constructor(
    private readonly covariance: Covariance,
    readonly count: number,
    scale?: number,
  ) {
    // The variance in waves shorter than a lag is about the variogram there. That in longer ones is about
    // the area of their disc of wave vectors, times the spectrum's peak.
    const { x, y } = covariance.extent;
    const short = powerFor('short', scale ? 1 - covariance.profile(scale / Math.max(x, y)) : 1);
    const long = powerFor('long', scale ? (2 * Math.PI ** 2 * x * y) / scale ** 2 : 1);
    this.tails = new Float64Array(count + 1).map(
      (_, m) => -Math.expm1(long * Math.log1p(-((m / count) ** short))),
    );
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
