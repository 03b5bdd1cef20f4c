// The density of log10 travel time: a Gaussian kernel estimate in which each multilevel term is a
// signed weight, positive on its fine grid and negative on its coarse one.
import { extent, least, mean, range, sum, variance } from 'd3-array';
import { KernelSum } from '../numerics/kernel-sum';
import { buildLadder } from '../run/planning/hierarchy';
import { usableLevels, type RunState } from '../run/planning/run-state';
import type { CdfTerm } from './cdf';
import { shiftOntoMean } from './distribution';
import { estimateMeans } from './mean-estimate';
import { valuesOf } from './statistics';

const POINTS = 200;
/** The band comes from the scatter of this many independent estimates, each of every 16th sample. */
const GROUPS = 16;
/** Student's t for 95%, by degrees of freedom, for runs too short to fill the groups. */
const STUDENT = [
  NaN,
  12.71,
  4.3,
  3.18,
  2.78,
  2.57,
  2.45,
  2.36,
  2.31,
  2.26,
  2.23,
  2.2,
  2.18,
  2.16,
  2.14,
  2.13,
];
/** Of the kernel's peak. */
export const DENSITY_TOLERANCE = 1e-9;
const LEAST_SPREAD = 1e-3;

export interface Density {
  /** The kernel's standard deviation, in log10 years. */
  readonly bandwidth: number;
  readonly log10Years: Float64Array;
  /** Probability for each unit of log10 years. Signed weights can take it a little below 0. */
  readonly values: Float64Array;
  /** The pointwise 95% band of sampling error. */
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export class DensityEstimator {
  private readonly usualBandwidth: number;
  private readonly points: Float64Array;
  private readonly groups: KernelSum[];

  constructor(state: RunState, release: number) {
    const samples = usableLevels(state).map((level) => level.samples);
    const { base, releases } = estimateMeans(state.job, buildLadder(state.job), samples);
    const terms = shiftOntoMean(
      samples.map((level) => valuesOf(state.job, level, release)),
      base,
      releases[release],
    );
    const sorted = terms[0].fine.map((value) => value + terms[0].fineShift).sort();
    const at = (share: number): number => sorted[Math.floor(share * (sorted.length - 1))];

    const spread = Math.max(
      (at(0.75) - at(0.25)) / 1.349,
      (at(0.998) - at(0.002)) / 50,
      LEAST_SPREAD,
    );
    const [first, last] = [at(0.002) - spread, at(0.998) + spread];
    this.points = Float64Array.from(
      { length: POINTS },
      (_, k) => first + ((last - first) * k) / (POINTS - 1),
    );

    const groups = Math.min(GROUPS, ...terms.map(({ fine, twins }) => fine.length / twins));
    this.groups = Array.from({ length: groups }, (_, group) => {
      const { positions, weights } = sourcesOf(terms, group, groups);
      const [low = first, high = last] = extent(positions);
      return new KernelSum(positions, weights, Math.min(first, low), Math.max(last, high));
    });
    this.usualBandwidth = this.bestBandwidth(spread);
  }

  /** `smoothing` multiplies the usual bandwidth. */
  estimate(smoothing: number = 1): Density {
    const bandwidth = smoothing * this.usualBandwidth;
    const { values, variances } = this.smooth(bandwidth);
    const margin = (k: number): number => STUDENT[this.groups.length - 1] * Math.sqrt(variances[k]);
    return {
      bandwidth,
      log10Years: this.points,
      values,
      low: values.map((value, k) => value - margin(k)),
      high: values.map((value, k) => value + margin(k)),
    };
  }

  /**
   * The least integrated squared error. Its bias is that for a normal density, 3 h^4 / (32 sqrt(pi)
   * s^5), as in Silverman's rule. Its variance is measured: signed terms are noisier than he assumes.
   */
  private bestBandwidth(spread: number): number {
    const step = this.points[1] - this.points[0];
    const error = (bandwidth: number): number =>
      (3 * bandwidth ** 4) / (32 * Math.sqrt(Math.PI) * spread ** 5) +
      step * sum(this.smooth(bandwidth).variances);
    const candidates = range(12).map((k) => Math.max(step, 0.7 * spread * 0.85 ** k));
    return least(candidates, error) ?? spread;
  }

  private smooth(bandwidth: number): { values: Float64Array; variances: Float64Array } {
    const kernel = (distance: number): number => Math.exp(-0.5 * (distance / bandwidth) ** 2);
    const scale = 1 / (bandwidth * Math.sqrt(2 * Math.PI));
    const estimates = this.groups.map((group) =>
      group.evaluate(kernel, this.points, DENSITY_TOLERANCE),
    );
    const over = (statistic: typeof mean<Float64Array>, k: number): number =>
      statistic(estimates, (sums) => scale * sums[k]) ?? 0;
    return {
      values: this.points.map((_, k) => over(mean, k)),
      variances: this.points.map((_, k) => over(variance, k) / estimates.length),
    };
  }
}

function sourcesOf(
  terms: readonly CdfTerm[],
  group: number,
  groups: number,
): { positions: number[]; weights: number[] } {
  const positions: number[] = [];
  const weights: number[] = [];
  terms.forEach(({ fine, coarse, twins, fineShift, coarseShift }, index) => {
    const weight = 1 / (twins * Math.ceil((fine.length / twins - group) / groups));
    for (let first = group * twins; first < fine.length; first += groups * twins) {
      for (let k = first; k < first + twins; k++) {
        positions.push(fine[k] + fineShift);
        weights.push(weight);
        if (index === 0) continue;
        positions.push(coarse[k] + coarseShift);
        weights.push(-weight);
      }
    }
  });
  return { positions, weights };
}
