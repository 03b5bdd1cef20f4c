// The density of a quantity: a Gaussian kernel estimate in which each multilevel term is a
// signed weight, positive on its fine grid and negative on its coarse one.
import studentQuantile from '@stdlib/stats-base-dists-t-quantile';
import { extent, least, mean, range, sum, variance } from 'd3-array';
import { KernelSum } from '../numerics/kernel-sum';
import type { CdfTerm } from './cdf';
import { QUARTILE_SPAN, shiftOntoMean, type Shifted } from './distribution';
import type { MeanEstimate } from './mean-estimate';

const POINTS = 200;
/** The band comes from the scatter of this many independent estimates, each of every 16th sample. */
const GROUPS = 16;
/** The sums are good to this share of the kernel's peak. */
export const DENSITY_TOLERANCE = 1e-9;
/** A quantity is of order 1, so a constant one is drawn this broad. */
const LEAST_DEVIATION = 1e-3;
/** The curve leaves out this share of the samples at each end, and is at most this many deviations long. */
const SPAN = { trimmed: 0.002, deviations: 50 };

export interface Density {
  /** The kernel's standard deviation. */
  readonly bandwidth: number;
  readonly points: Float64Array;
  /** Probability for each unit of the quantity. Signed weights can take it a little below 0. */
  readonly values: Float64Array;
  /** The pointwise 95% band of sampling error. */
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export class DensityEstimator {
  private readonly usualBandwidth: number;
  private readonly points: Float64Array;
  private readonly groups: KernelSum[];

  constructor(
    estimate: MeanEstimate,
    { terms, sorted, breadth = Infinity }: Shifted = shiftOntoMean(estimate),
  ) {
    const at = (share: number): number => sorted[Math.floor(share * (sorted.length - 1))];

    const [least, most] = [at(SPAN.trimmed), at(1 - SPAN.trimmed)];
    const quartiles = at(0.75) - at(0.25);
    const deviation = Math.max(
      Math.min(breadth, quartiles / QUARTILE_SPAN),
      (most - least) / SPAN.deviations,
      LEAST_DEVIATION,
    );
    const [first, last] = [least - deviation, most + deviation];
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
    this.usualBandwidth = this.bestBandwidth(deviation);
  }

  /** `smoothing` multiplies the usual bandwidth. */
  estimate(smoothing: number = 1): Density {
    const bandwidth = smoothing * this.usualBandwidth;
    const { values, variances } = this.smooth(bandwidth);
    const student = studentQuantile(0.975, this.groups.length - 1);
    const margin = (k: number): number => student * Math.sqrt(variances[k]);
    return {
      bandwidth,
      points: this.points,
      values,
      low: values.map((value, k) => value - margin(k)),
      high: values.map((value, k) => value + margin(k)),
    };
  }

  /**
   * The least integrated squared error. Its bias is that for a normal density, 3 h^4 / (32 sqrt(pi)
   * s^5), as in Silverman's rule. Its variance is measured: signed terms are noisier than he assumes.
   */
  private bestBandwidth(deviation: number): number {
    const step = this.points[1] - this.points[0];
    const error = (bandwidth: number): number =>
      (3 * bandwidth ** 4) / (32 * Math.sqrt(Math.PI) * deviation ** 5) +
      step * sum(this.smooth(bandwidth).variances);
    const candidates = range(12).map((k) => Math.max(step, 0.7 * deviation * 0.85 ** k));
    return least(candidates, error) ?? deviation;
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
