// The parameters that a fit searches over, in terms that are little correlated with each other.
import { modulo } from '../../numerics/modulo';
import { minimise } from '../../numerics/nelder-mead';
import { rangeFactor } from '../covariance/shape';
import type { CovarianceSpec } from '../covariance/spec';
import type { FittingSet } from './fitting-set';

/** A family of covariances: the model, and what is left free besides its sill and length. */
export interface Family {
  readonly model: CovarianceSpec['model'];
  readonly hasNugget: boolean;
  readonly isAnisotropic: boolean;
}

export interface Parameters {
  /** The logarithms of the practical range along the major axis, and of that over the minor one. */
  readonly logRange: number;
  readonly logRatio: number;
  readonly azimuth: number;
  /** The nugget's share of the total sill. */
  readonly nuggetShare: number;
  readonly logSmoothness: number;
  readonly logSill: number;
}

export type Parameter = keyof Parameters;

export interface Scored {
  readonly parameters: Parameters;
  readonly score: number;
}

/** An objective may put the best sill in place of the one that it is given. */
export type Objective = (parameters: Parameters) => Scored;

const SMOOTHNESS: Partial<Record<Family['model'], readonly [number, number]>> = {
  matern: [0.15, 3],
  stable: [0.3, 1.9],
};
const STEPS: Parameters = {
  logRange: 0.5,
  logRatio: 0.5,
  azimuth: 25,
  nuggetShare: 0.12,
  logSmoothness: 0.3,
  logSill: 0.4,
};

export class SearchSpace {
  readonly bounds: Record<Parameter, readonly [low: number, high: number]>;
  /** The parameters that are searched for. The sill is one of them only if it has no closed form. */
  readonly free: readonly Parameter[];

  constructor(
    readonly family: Family,
    { spacing, extent, scatter }: FittingSet,
    searchesSill: boolean,
  ) {
    const [least, most] = SMOOTHNESS[family.model] ?? [1, 1];
    this.bounds = {
      logRange: [Math.log(spacing / 2), Math.log(10 * extent)],
      logRatio: [0, Math.log(20)],
      azimuth: [-Infinity, Infinity],
      nuggetShare: [0, 0.95],
      logSmoothness: [Math.log(least), Math.log(most)],
      logSill: [Math.log(1e-4 * scatter), Math.log(1e4 * scatter)],
    };
    const isFree: Record<Parameter, boolean> = {
      logRange: true,
      logRatio: family.isAnisotropic,
      azimuth: family.isAnisotropic,
      nuggetShare: family.hasNugget,
      logSmoothness: least < most,
      logSill: searchesSill,
    };
    this.free = (Object.keys(isFree) as Parameter[]).filter((name) => isFree[name]);
  }

  /** How many numbers the family's covariances differ by. */
  get dimension(): number {
    return new Set([...this.free, 'logSill']).size;
  }

  specOf(parameters: Parameters): CovarianceSpec {
    const { model, hasNugget, isAnisotropic } = this.family;
    const { logRange, logRatio, azimuth, nuggetShare, logSmoothness, logSill } = parameters;
    const smoothness = model in SMOOTHNESS ? Math.exp(logSmoothness) : undefined;
    const length = Math.exp(logRange) / rangeFactor({ model, smoothness });
    return {
      model,
      variance: Math.exp(logSill) * (1 - nuggetShare),
      length,
      ...(isAnisotropic && {
        minorLength: length * Math.exp(-logRatio),
        azimuth: modulo(azimuth, 180),
      }),
      ...(smoothness && { smoothness }),
      ...(hasNugget && { nugget: Math.exp(logSill) * nuggetShare }),
    };
  }

  /** The best from a start, with any `held` parameter kept as it is there. */
  descend(objective: Objective, start: Parameters, tolerance: number, held?: Parameter): Scored {
    const free = this.free.filter((name) => name !== held);
    const clamped = (at: readonly number[]): number[] =>
      free.map((name, k) => Math.min(this.bounds[name][1], Math.max(this.bounds[name][0], at[k])));
    const score = (at: readonly number[]): Scored =>
      objective({ ...start, ...Object.fromEntries(free.map((name, k) => [name, at[k]])) });
    // Past a bound the score rises again, so that the simplex cannot wander there.
    const penalised = (at: readonly number[]): number => {
      const inside = clamped(at);
      return free.reduce(
        (sum, name, k) => sum + ((at[k] - inside[k]) / STEPS[name]) ** 2,
        score(inside).score,
      );
    };
    const steps = free.map(
      (name) => (start[name] + STEPS[name] > this.bounds[name][1] ? -1 : 1) * STEPS[name],
    );
    return score(
      clamped(
        minimise(
          penalised,
          free.map((name) => start[name]),
          steps,
          tolerance,
        ).at,
      ),
    );
  }

  /** Scans for the best starts, since a likelihood can have several peaks, and descends from them. */
  search(objective: Objective, tolerance: number): Scored {
    const { bounds, family } = this;
    const [low, high] = bounds.logRange;
    // The spherical model's likelihood is the bumpiest.
    const ranges = family.model === 'spherical' ? 24 : 8;
    const plain = {
      logRatio: 0,
      azimuth: 0,
      logSmoothness: 0,
      logSill: (bounds.logSill[0] + bounds.logSill[1]) / 2,
    };
    const starts = (family.hasNugget ? [0.05, 0.4] : [0]).flatMap((nuggetShare) =>
      Array.from({ length: ranges }, (_, k) => ({
        ...plain,
        nuggetShare,
        logRange: low + ((high - low) * (k + 0.5)) / ranges,
      })),
    );
    const round = bestOf(starts.map(objective));
    if (round.score === Infinity) return round;
    if (!family.isAnisotropic) return this.descend(objective, round.parameters, tolerance);

    const stretched = [0, 30, 60, 90, 120, 150].flatMap((azimuth) =>
      [0.7, 1.6].map((logRatio) => ({
        ...round.parameters,
        azimuth,
        logRatio,
        logRange: Math.min(high, round.parameters.logRange + logRatio / 2),
      })),
    );
    // A simplex in this many dimensions can collapse early, so it is started twice.
    const first = this.descend(
      objective,
      bestOf(stretched.map(objective)).parameters,
      30 * tolerance,
    );
    return this.descend(objective, first.parameters, tolerance);
  }
}

function bestOf(candidates: readonly Scored[]): Scored {
  return candidates.reduce((a, b) => (b.score < a.score ? b : a));
}
