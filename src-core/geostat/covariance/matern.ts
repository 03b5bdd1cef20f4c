// The Matérn correlation r^v K_v(r) / (2^(v-1) Gamma(v)). A field needs it millions of times, so
// it is interpolated in ln r by Chebyshev series, each worked out when first needed.
import { chebyshevSeries, chebyshevValue } from '../../numerics/chebyshev';

const SEGMENTS_PER_UNIT = 8;
const TERMS = 9;
/** exp(-NEGLIGIBLE_EXPONENT) is lost in rounding. */
const NEGLIGIBLE_EXPONENT = 40;
/** The correlation is below 1e-30 here for every smoothness allowed. */
const FARTHEST = 150;
const NEAREST = 1e-100;

/**
 * The integral of exp(v t - e^t - r^2 e^-t / 4) over t, which is 2 (r/2)^v K_v(r) (DLMF 10.32.10)
 * and Gamma(v) at r = 0. The trapezoidal rule converges on it geometrically.
 */
function besselIntegral(smoothness: number, r: number): number {
  const quarter = (r * r) / 4;
  const exponent = (t: number): number =>
    smoothness * t - Math.exp(t) - (r > 0 ? quarter * Math.exp(-t) : 0);
  const peak = Math.log((smoothness + Math.hypot(smoothness, r)) / 2);
  const floor = exponent(peak) - NEGLIGIBLE_EXPONENT;
  // The peak is 1 / sqrt(hypot(v, r)) wide.
  const width = Math.min(0.22, 0.55 / Math.sqrt(Math.hypot(smoothness, r)));
  let sum = Math.exp(exponent(peak));
  for (const step of [-width, width]) {
    for (let k = 1; exponent(peak + k * step) > floor; k++) {
      sum += Math.exp(exponent(peak + k * step));
    }
  }
  return sum * width;
}

export function gamma(order: number): number {
  return besselIntegral(order, 0);
}

/** A fit asks for the same smoothness many times in a row. */
let latest: { smoothness: number; correlation: (r: number) => number } | undefined;

export function maternCorrelation(smoothness: number): (r: number) => number {
  if (latest?.smoothness !== smoothness)
    latest = { smoothness, correlation: interpolated(smoothness) };
  return latest.correlation;
}

function interpolated(smoothness: number): (r: number) => number {
  const whole = gamma(smoothness);
  const offset = Math.ceil(-Math.log(NEAREST) * SEGMENTS_PER_UNIT);
  const count = offset + Math.ceil(Math.log(FARTHEST) * SEGMENTS_PER_UNIT);
  const segments = Array.from({ length: count }, (): Float64Array | undefined => undefined);

  const fitSegment = (segment: number): Float64Array =>
    chebyshevSeries(
      (x) =>
        besselIntegral(smoothness, Math.exp((segment + (1 + x) / 2) / SEGMENTS_PER_UNIT)) / whole,
      TERMS,
    );

  return (r) => {
    if (r <= NEAREST) return 1;
    if (r >= FARTHEST) return 0;
    const scaled = Math.log(r) * SEGMENTS_PER_UNIT;
    const segment = Math.floor(scaled);
    const coefficients = (segments[segment + offset] ??= fitSegment(segment));
    return chebyshevValue(coefficients, 2 * (scaled - segment) - 1);
  };
}
