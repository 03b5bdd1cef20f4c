import { LANES, QUAD } from '../numerics/kernels';
import type { RandomStream } from '../numerics/random';
import type { Exactness } from './exactness';

/** The separate stretches of a draw's random numbers. */
export const DRAW_PARTS = { cells: 0, nearBoreholes: 1, distantBoreholes: 2, nugget: 3 } as const;

/** Conditional realisations of log10 T. They are computed four at a time, and handed out in pairs. */
export abstract class FieldSource {
  /** The conditional mean of each cell. */
  abstract readonly mean: Float64Array;
  abstract readonly exactness: Exactness;
  /** After `draw`, two independent errors as pairs. Mean + error and mean - error are twins. */
  readonly errors: Float64Array;
  private held: { stream: RandomStream; draw: number; errors: Float64Array } | undefined;

  constructor(cells: number) {
    this.errors = new Float64Array(LANES * cells);
  }

  /** A draw is a pure function of the stream and its number. */
  draw(stream: RandomStream, draw: number): void {
    const source = this.quadsOf(stream, Math.floor(draw / 2));
    const { errors } = this;
    for (let to = 0, from = LANES * (draw % 2); to < errors.length; to += LANES, from += QUAD) {
      errors[to] = source[from];
      errors[to + 1] = source[from + 1];
    }
  }

  /** One of the last draw's errors, added in lane 0 and subtracted in lane 1 (Park and Cliffe, equation 32). */
  writeTwins(log10T: Float64Array, lane: number): void {
    const { mean, errors } = this;
    for (let cell = 0; cell < mean.length; cell++) {
      const error = errors[LANES * cell + lane];
      log10T[LANES * cell] = mean[cell] + error;
      log10T[LANES * cell + 1] = mean[cell] - error;
    }
  }

  /** The last draw's two realisations, as pairs. */
  writeBoth(log10T: Float64Array): void {
    const { mean, errors } = this;
    for (let k = 0; k < errors.length; k++) log10T[k] = mean[k >> 1] + errors[k];
  }

  /** Four independent errors, as wide quads that the next call may overwrite. */
  protected abstract drawFour(stream: RandomStream, draw: number): Float64Array;

  private quadsOf(stream: RandomStream, draw: number): Float64Array {
    const { held } = this;
    const isSameStream = held?.stream.seed === stream.seed && held.stream.stream === stream.stream;
    if (isSameStream && held.draw === draw) return held.errors;
    this.held = { stream, draw, errors: this.drawFour(stream, draw) };
    return this.held.errors;
  }
}
