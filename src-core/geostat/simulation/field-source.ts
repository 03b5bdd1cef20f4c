import { LANES, QUAD } from '../../numerics/kernels';
import type { RandomStream } from '../../numerics/random';
import type { Exactness } from './exactness';
import type { FieldRecipe } from './field-recipe';

/** The separate stretches of a draw's random numbers. */
export const DRAW_PARTS = {
  cells: 0,
  nearBoreholes: 1,
  distantBoreholes: 2,
  nugget: 3,
  sill: 4,
} as const;

/** Conditional realisations of log10 T. Each is a pure function of its stream and its number. */
export interface Fields {
  readonly cells: number;
  readonly exactness: Exactness;
  /** Writes pairs: a sample and its antithetic twin, or else an even sample and the next. */
  write(log10T: Float64Array, stream: RandomStream, sample: number, withTwin: boolean): void;
}

/** Those of one model. They are computed four at a time, and handed out in pairs. */
export abstract class FieldSource implements Fields {
  /** The conditional mean of each cell. */
  abstract readonly mean: Float64Array;
  abstract readonly exactness: Exactness;
  /** After `draw`, two independent errors as pairs. Mean + error and mean - error are twins. */
  readonly errors: Float64Array;
  private held: { stream: RandomStream; draw: number; errors: Float64Array } | undefined;
  private given: { first: number; draws: readonly Float64Array[] } = { first: 0, draws: [] };

  constructor(readonly cells: number) {
    this.errors = new Float64Array(LANES * cells);
  }

  draw(stream: RandomStream, draw: number): void {
    const source = this.quadsOf(stream, Math.floor(draw / 2));
    const { errors } = this;
    for (let to = 0, from = LANES * (draw % 2); to < errors.length; to += LANES, from += QUAD) {
      errors[to] = source[from];
      errors[to + 1] = source[from + 1];
    }
  }

  /** A twin subtracts the error that its sample adds (Park and Cliffe, equation 32). */
  write(log10T: Float64Array, stream: RandomStream, sample: number, withTwin: boolean): void {
    const { mean, errors } = this;
    const [first, second, sign] = withTwin ? [sample % LANES, sample % LANES, -1] : [0, 1, 1];
    this.draw(stream, Math.floor(sample / LANES));
    for (let cell = 0; cell < mean.length; cell++) {
      log10T[LANES * cell] = mean[cell] + errors[LANES * cell + first];
      log10T[LANES * cell + 1] = mean[cell] + sign * errors[LANES * cell + second];
    }
  }

  /** Nothing, if only this source can draw its fields. */
  recipe(): FieldRecipe | undefined {
    // A recipe works in the arrays that hold the last draw.
    this.held = undefined;
    return this.describe();
  }

  /** During `work`, these wide quads stand for the draws from `first` on. It must keep to one stream. */
  whileGiven(first: number, draws: readonly Float64Array[], work: () => void): void {
    this.given = { first, draws };
    try {
      work();
    } finally {
      this.given = { first: 0, draws: [] };
    }
  }

  /** The largest difference between wide quads and this source's own for a draw. */
  distanceFrom(quads: Float64Array, stream: RandomStream, draw: number): number {
    const own = this.quadsOf(stream, draw);
    return quads.reduce((most, value, k) => Math.max(most, Math.abs(value - own[k])), 0);
  }

  /** Four independent errors, as wide quads that the next call may overwrite. */
  protected abstract drawFour(stream: RandomStream, draw: number): Float64Array;

  protected abstract describe(): FieldRecipe | undefined;

  private quadsOf(stream: RandomStream, draw: number): Float64Array {
    const { held, given } = this;
    if (given.draws.length > 0) return given.draws[draw - given.first];
    const isSameStream = held?.stream.seed === stream.seed && held.stream.stream === stream.stream;
    if (isSameStream && held.draw === draw) return held.errors;
    this.held = { stream, draw, errors: this.drawFour(stream, draw) };
    return this.held.errors;
  }
}
