// All that the estimator knows of a problem: a hierarchy of levels, and quantities sampled on it.

/** What is known of a level before any sample is drawn. Costs may be in any one unit. */
export interface Level {
  /** The cost of one sample: each of its twins, on this level and on the next coarser. */
  readonly sample: number;
  /** The cost of one realisation on this level alone, as plain Monte Carlo would draw it. */
  readonly realisation: number;
  /** The cost that precedes a worker's first sample. */
  readonly setUp: number;
  /** Samples are computed, merged and counted in batches of this many. */
  readonly batchSize: number;
  /** To leading order, the level's discretisation error is proportional to this. */
  readonly errorScale: number;
  /** A lower limit on the level's estimated bias, which holds wherever it is not extrapolated. */
  readonly biasFloor: number;
  /** A bias that corrections cannot show, because the coarser levels share it. */
  readonly hiddenBias?: number;
  /** If this is false, the level may miss something altogether, and agreeing with it proves nothing. */
  readonly isResolved?: boolean;
  /** If this is false, the error only falls at least as fast as its scale, and is not extrapolated. */
  readonly hasKnownOrder?: boolean;
}

/** The levels, from the coarsest. */
export type Hierarchy = readonly Level[];

/** A quantity's values on one level: one for each sample and twin, nested in that order. */
export interface LevelValues {
  /** The realisations in a sample: 2 for an antithetic pair, or else 1. */
  readonly twins: number;
  readonly fine: Float64Array;
  /** The same realisations on the next coarser level. Level 0 has none. */
  readonly coarse: Float64Array;
  /** A stand-in for fine less coarse, with nearly the same mean and a smaller variance. Its levels must have no known order. */
  readonly smoothed?: Float64Array;
}

/** A number that each realisation gives, such as a log travel time or an indicator, read from a level's samples. */
export type Quantity<Samples> = (samples: Samples) => LevelValues;
