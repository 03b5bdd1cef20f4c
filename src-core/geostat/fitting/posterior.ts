// The Bayesian posterior of the mean, the partial sill and the length (Kitanidis 1986), by quadrature.
// The model's shape is held: its smoothness, its anisotropy, and the nugget's ratio to the partial sill.
import { max, min, range, sum } from 'd3-array';
import { InputError } from '../../base/errors';
import { formatSignificant } from '../../base/number-format';
import type { Warning } from '../../base/warnings';
import { bisect } from '../../numerics/bisect';
import { normalDensity, upperTail } from '../../numerics/normal';
import type { Measurement } from '../covariance/measurement';
import { rangeFactor } from '../covariance/shape';
import type { CovarianceSpec, FieldSpec } from '../covariance/spec';
import { fittingSet, type FittingSet } from './fitting-set';
import { Likelihood, restrictedDeviance, type LikelihoodTerms, type TrendKind } from './likelihood';

/** The practical range is lognormal a priori, about this share of the boreholes' extent. */
const PRIOR_MEDIAN = 0.5;
/** A rule with a smaller share of its nodes under the density is drawn in again. */
const LEAST_USED = 0.7;
const PRIOR_DEVIATION = 1.25;
/** The partial sill is log-uniform between these multiples of the values' variance. */
const PRIOR_SILLS = [1e-3, 1e4];
/** Nodes whose log density is this far below the peak's carry no weight worth resolving. */
const NEGLIGIBLE = 11;
const CURVE_POINTS = 80;

export interface Marginal {
  readonly mean: number;
  readonly median: number;
  /** Holds the parameter with probability 0.9. */
  readonly interval: readonly [number, number];
  /** The density, for each unit of the mean and for each decade of the other two. */
  readonly curve: readonly (readonly [value: number, density: number])[];
}

export interface PosteriorSummary {
  /** With a linear trend, the mean is that at the boreholes' centroid. */
  readonly mean: Marginal;
  readonly variance: Marginal;
  readonly length: Marginal;
  readonly priors: readonly string[];
  readonly warnings: readonly Warning[];
}

/** A point of a one-dimensional rule, which stands for the slab within half a step of it. */
interface Node<Detail> {
  readonly at: number;
  readonly step: number;
  readonly weight: number;
  readonly detail: Detail;
}

interface Rule<Detail> {
  readonly nodes: readonly Node<Detail>[];
  readonly logMass: number;
}

/** Evenly spaced nodes, drawn in on the density until most of them lie under it. */
function integrate<Detail>(
  logDensity: (at: number) => readonly [number, Detail],
  [low, high]: readonly number[],
  count: number,
): Rule<Detail> {
  const step = (high - low) / count;
  const values = range(count).map((k) => logDensity(low + (k + 0.5) * step));
  const peak = max(values, ([value]) => value) ?? -Infinity;
  if (peak === -Infinity) return { nodes: [], logMass: peak };
  const holds = values.map(([value]) => value > peak - NEGLIGIBLE);
  const [first, last] = [
    Math.max(0, holds.indexOf(true) - 1),
    Math.min(count, holds.lastIndexOf(true) + 2),
  ];
  if (last - first < LEAST_USED * count)
    return integrate(logDensity, [low + first * step, low + last * step], count);

  const total = sum(values, ([value]) => Math.exp(value - peak));
  const nodes = values.map(([value, detail], k) => ({
    at: low + (k + 0.5) * step,
    step,
    weight: Math.exp(value - peak) / total,
    detail,
  }));
  return {
    nodes: nodes.filter(({ weight }) => weight > 0),
    logMass: peak + Math.log(total * step),
  };
}

/** The value below which this share of the slabs' weight lies. */
export function slabQuantile(nodes: readonly Node<unknown>[], share: number): number {
  const ends = nodes.flatMap(({ at, step }) => [at - step, at + step]);
  return bisect((value) => slabShare(nodes, value) >= share, min(ends) ?? 0, max(ends) ?? 0);
}

function slabShare(nodes: readonly Node<unknown>[], value: number): number {
  return sum(
    nodes,
    ({ at, step, weight }) => weight * Math.min(1, Math.max(0, (value - at) / step + 0.5)),
  );
}

export class Posterior {
  readonly trend: TrendKind;
  /** A quadrature rule over the logarithm of the length. Each node has a rule over that of the partial sill. */
  readonly lengths: readonly Node<Rule<LikelihoodTerms | undefined>>[];
  private readonly set: FittingSet;
  private readonly likelihood: Likelihood;
  private readonly priorCentre: number;

  constructor(
    private readonly field: FieldSpec,
    measurements: readonly Measurement[],
    most?: number,
  ) {
    if (field.covariance.variance === 0) {
      throw new InputError(
        'field.covariance.variance: is 0, so it has no shape whose size could be uncertain.',
      );
    }
    this.trend = field.mean === 'linear' ? 'linear' : 'constant';
    this.set = fittingSet(measurements, most);
    this.likelihood = new Likelihood(this.set.measurements, this.trend);
    this.priorCentre = Math.log((PRIOR_MEDIAN * this.set.extent) / rangeFactor(field.covariance));
    const logDensity = (logLength: number): [number, Rule<LikelihoodTerms | undefined>] => {
      const sills = this.sillsAt(Math.exp(logLength));
      return [sills.logMass - ((logLength - this.priorCentre) / PRIOR_DEVIATION) ** 2 / 2, sills];
    };
    const span = [-6, 5].map((deviations) => this.priorCentre + deviations * PRIOR_DEVIATION);
    this.lengths = integrate(logDensity, span, this.set.hasErrors ? 24 : 60).nodes;
    if (this.lengths.length === 0) {
      throw new InputError(
        'field: this model fits the boreholes at no length. Add a nugget, or choose a constant mean.',
      );
    }
  }

  /** The project's shape, at another length and partial sill. */
  resized(length: number, variance: number): CovarianceSpec {
    const shape = this.field.covariance;
    return {
      ...shape,
      variance,
      length,
      ...(shape.minorLength && { minorLength: (shape.minorLength * length) / shape.length }),
      ...(shape.nugget && { nugget: (shape.nugget * variance) / shape.variance }),
    };
  }

  /** The posterior of the partial sill's logarithm, given the length. */
  sillsAt(length: number): Rule<LikelihoodTerms | undefined> {
    const { likelihood, set } = this;
    const unit = set.hasErrors ? undefined : likelihood.evaluate(this.resized(length, 1));
    const logDensity = (logSill: number): [number, LikelihoodTerms | undefined] => {
      const evidence = set.hasErrors
        ? likelihood.evaluate(this.resized(length, Math.exp(logSill)))
        : unit && likelihood.scaled(unit, Math.exp(logSill));
      return [-restrictedDeviance(evidence) / 2, evidence];
    };
    return integrate(
      logDensity,
      PRIOR_SILLS.map((factor) => Math.log(factor * set.scatter)),
      set.hasErrors ? 16 : 48,
    );
  }

  summarise(): PosteriorSummary {
    const joint = this.lengths.flatMap(({ weight, detail }) =>
      detail.nodes
        .map((node) => ({ ...node, weight: weight * node.weight }))
        .filter((node) => node.weight > 1e-9),
    );
    const length = (deviations: number): string =>
      formatSignificant(Math.exp(this.priorCentre + deviations * PRIOR_DEVIATION), 2);
    const [least, most] = PRIOR_SILLS.map((factor) =>
      formatSignificant(factor * this.set.scatter, 2),
    );
    return {
      mean: meanMarginal(joint),
      variance: logMarginal(joint),
      length: logMarginal(this.lengths),
      priors: [
        `The ${this.trend === 'linear' ? 'trend' : 'mean'} has a flat prior.`,
        `The partial sill is log-uniform from ${least} to ${most}.`,
        `The length is lognormal, with a median of ${length(0)} m and a 90% chance of ${length(-1.645)} to ${length(1.645)} m: its practical range is about half the boreholes' extent.`,
        "The model, its smoothness and anisotropy, and the nugget's ratio to the partial sill are held.",
      ],
      warnings: this.set.warnings,
    };
  }
}

function curveOver(
  low: number,
  high: number,
  point: (at: number) => [number, number],
): [number, number][] {
  return range(CURVE_POINTS + 1).map((k) => point(low + ((high - low) * k) / CURVE_POINTS));
}

function logMarginal(nodes: readonly Node<unknown>[]): Marginal {
  const [low, lower, median, upper, high] = [0.001, 0.05, 0.5, 0.95, 0.999].map((share) =>
    slabQuantile(nodes, share),
  );
  // Each slab is drawn as a bell a little wider than itself, which hides the steps between them.
  const density = (value: number): number =>
    sum(
      nodes,
      ({ at, step, weight }) =>
        (weight * normalDensity((value - at) / (0.6 * step))) / (0.6 * step),
    );
  return {
    mean: sum(nodes, ({ at, weight }) => weight * Math.exp(at)),
    median: Math.exp(median),
    interval: [Math.exp(lower), Math.exp(upper)],
    curve: curveOver(low, high, (at) => [Math.exp(at), Math.LN10 * density(at)]),
  };
}

/** Given the other two parameters, the mean is normal. */
function meanMarginal(nodes: readonly Node<LikelihoodTerms | undefined>[]): Marginal {
  const parts = nodes.flatMap(({ weight, detail }) =>
    detail ? [{ weight, mean: detail.mean, deviation: Math.sqrt(detail.meanVariance) }] : [],
  );
  const mean = sum(parts, (part) => part.weight * part.mean);
  const reach =
    20 *
    Math.sqrt(sum(parts, (part) => part.weight * (part.deviation ** 2 + (part.mean - mean) ** 2)));
  const [low, lower, median, upper, high] = [0.004, 0.05, 0.5, 0.95, 0.996].map((share) =>
    bisect(
      (value) =>
        sum(parts, (part) => part.weight * upperTail((part.mean - value) / part.deviation)) >=
        share,
      mean - reach,
      mean + reach,
      30,
    ),
  );
  const density = (value: number): number =>
    sum(
      parts,
      (part) =>
        (part.weight * normalDensity((value - part.mean) / part.deviation)) / part.deviation,
    );
  return {
    mean,
    median,
    interval: [lower, upper],
    curve: curveOver(low, high, (at) => [at, density(at)]),
  };
}
