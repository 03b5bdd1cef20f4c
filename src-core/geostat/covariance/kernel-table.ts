// A kernel in the form that ../../numerics/assembly/covariance.ts evaluates. Every model then costs
// the same few nanoseconds a lag, and is matched to about 1e-12 of the sill.
import { memoise } from '../../base/memoise';
import { interpolatingPowers } from '../../numerics/chebyshev';
import type { Covariance, Kernel, Profile } from './covariance';

const TERMS = 10;
const PIECES_PER_OCTAVE = 4;
const EXPONENT_BIAS = 1023;
/** The pieces start where the profile is within this share of its peak, or at this octave. */
const FLAT = 1e-13;
const LOWEST_OCTAVE = -200;
/** However short the stretch from the joint to the end, it gets eight pieces. */
const LEAST_HIGHEST_OCTAVE = 2;

const piecesOf = memoise(({ at, joint, end }: Profile) => {
  const highest = Math.max(LEAST_HIGHEST_OCTAVE, Math.ceil(2 * Math.log2(end / joint)));
  const stretch = end > joint ? (2 ** highest - 1) / ((end / joint) ** 2 - 1) : 1;
  const valueAt = (squared: number): number =>
    at(joint * Math.sqrt(squared > 1 ? 1 + (squared - 1) / stretch : squared));
  const atZero = at(0);
  let lowest = 0;
  while (lowest > LOWEST_OCTAVE && atZero - valueAt(2 ** lowest) > FLAT * atZero) lowest -= 4;

  const count = PIECES_PER_OCTAVE * (highest - lowest);
  // A constant piece goes before them, and one of zeros after.
  const coefficients = new Float64Array(TERMS * (count + 2));
  coefficients[0] = atZero;
  for (let piece = 0; piece < count; piece++) {
    const start = 2 ** (lowest + Math.floor(piece / PIECES_PER_OCTAVE));
    const step = start / PIECES_PER_OCTAVE;
    const middle = start + step * ((piece % PIECES_PER_OCTAVE) + 0.5);
    const powers = coefficients.subarray(TERMS * (piece + 1), TERMS * (piece + 2));
    interpolatingPowers((x) => valueAt(middle + (x * step) / 2), powers);
  }
  return {
    stretch,
    first: PIECES_PER_OCTAVE * (EXPONENT_BIAS + lowest) - 1,
    last: count + 1,
    coefficients,
  };
});

export function kernelTable(covariance: Covariance, { radial, taper }: Kernel): Float64Array {
  const { stretch, first, last, coefficients } = piecesOf(radial);
  const { region = { x: Infinity, y: Infinity }, margin = { x: 1, y: 1 } } = taper ?? {};
  const header = [
    ...covariance.axes,
    Number(!covariance.isRadial),
    Number(covariance.isRadial && covariance.hasCrease),
    covariance.variance,
    radial.joint ** -2,
    stretch,
    first,
    last,
    region.x,
    region.y,
    margin.x,
    margin.y,
  ];
  const table = new Float64Array(header.length + coefficients.length);
  table.set(header);
  table.set(coefficients, header.length);
  return table;
}
