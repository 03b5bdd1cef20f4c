import { quantileOf, type Distribution } from './distribution';

const POINTS = 160;

export interface Density {
  readonly log10Years: Float64Array;
  /** Probability for each unit of log10 years. */
  readonly values: Float64Array;
}

/** The steps of the distribution function, smoothed by a normal kernel a fifth of its quartile range wide. */
export function densityOf(distribution: Distribution): Density {
  const { log10Years: edges, probability } = distribution;
  const quantile = (share: number): number => quantileOf(distribution, share).estimate;
  const [start, end] = [quantile(0.001), quantile(0.999)];
  const bandwidth = Math.max((quantile(0.75) - quantile(0.25)) / 5, (end - start) / POINTS, 1e-3);
  const span = end - start + 6 * bandwidth;
  const log10Years = Float64Array.from(
    { length: POINTS },
    (_, k) => start - 3 * bandwidth + (span * k) / (POINTS - 1),
  );
  const values = log10Years.map((t) => {
    let sum = 0;
    for (let k = 1; k < edges.length; k++) {
      const z = (t - (edges[k] + edges[k - 1]) / 2) / bandwidth;
      sum += (probability[k] - probability[k - 1]) * Math.exp(-(z * z) / 2);
    }
    return sum / (bandwidth * Math.sqrt(2 * Math.PI));
  });
  return { log10Years, values };
}
