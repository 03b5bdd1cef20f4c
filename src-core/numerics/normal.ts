import { bisect } from './bisect';

/** A normal variate lies within this many standard deviations with probability 0.95. */
export const Z_95 = 1.959963984540054;

/** P(Z > z) for z of 1.5 or more, by Laplace's continued fraction. */
function upperTail(z: number): number {
  let fraction = z;
  for (let k = 200; k > 0; k--) fraction = z + k / fraction;
  return Math.exp(-(z * z) / 2) / Math.sqrt(2 * Math.PI) / fraction;
}

/** The z with P(Z > z) = `probability`, which is at most 0.05. */
export function upperQuantile(probability: number): number {
  return bisect((z) => upperTail(z) < probability, 1.5, 40);
}
