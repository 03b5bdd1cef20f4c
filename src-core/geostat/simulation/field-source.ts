import { blockCentre, blockCount, type Blocks } from '../../grid/blocks';
import type { Lattice } from '../../grid/lattice';
import type { FieldModel } from '../kriging/field-model';
import { QUAD } from '../../numerics/kernels';
import type { RandomStream } from '../../numerics/random';
import type { Exactness } from './exactness';
import type { FieldRecipe } from './field-recipe';

/** Conditional realisations of log10 T. Each is a pure function of its stream and its number. */
export interface Fields {
  readonly cells: number;
  readonly exactness: Exactness;
  /**
   * Writes the conditional mean plus `factor` times a sample's error. A factor of -1 gives the
   * sample's antithetic twin (Park and Cliffe, equation 32).
   */
  write(log10T: Float64Array, stream: RandomStream, sample: number, factor?: number): Float64Array;
}

/** The fields of one model, which are computed four at a time. */
export abstract class FieldSource implements Fields {
  /** The conditional mean of each cell. */
  abstract readonly mean: Float64Array;
  abstract readonly exactness: Exactness;

  private held: { stream: RandomStream; draw: number; errors: Float64Array } | undefined;
  private given: { first: number; draws: readonly Float64Array[] } = { first: 0, draws: [] };

  constructor(readonly cells: number) {}

  write(log10T: Float64Array, stream: RandomStream, sample: number, factor = 1): Float64Array {
    const errors = this.quadsOf(stream, Math.floor(sample / QUAD));
    return addLane(log10T, this.mean, errors, sample % QUAD, factor);
  }

  /** The recipe is absent where only this source can draw its fields. */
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

/** The blocks' means, from the negated kriged surface in the first lane of wide quads. */
export function meanOf(
  model: FieldModel,
  lattice: Lattice,
  blocks: Blocks,
  negated: Float64Array,
): Float64Array {
  const mean = new Float64Array(blockCount(blocks));
  for (let cell = 0; cell < mean.length; cell++)
    mean[cell] = model.baseline(blockCentre(lattice, blocks, cell)) - negated[QUAD * cell];
  return mean;
}

function addLane(
  target: Float64Array,
  mean: Float64Array,
  quads: Float64Array,
  lane: number,
  factor: number,
): Float64Array {
  for (let cell = 0; cell < mean.length; cell++)
    target[cell] = mean[cell] + factor * quads[QUAD * cell + lane];
  return target;
}
