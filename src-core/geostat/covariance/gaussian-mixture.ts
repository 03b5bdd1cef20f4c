// A Matérn covariance of order v is a mixture of Gaussian ones (DLMF 10.32.10):
//   C(r) = sill / Gamma(v) times the integral over ln t of t^v exp(-t) exp(-r^2 / (4 t)).
// Where its axes are the grid's, each of those is a product of one factor for each axis.
import type { Covariance, Size } from './covariance';
import { gamma } from './matern';

/** The covariance `variance` exp(-(dx / width.x)^2 / 2 - (dy / width.y)^2 / 2). */
export interface GaussianTerm {
  readonly variance: number;
  readonly width: Size;
}

/** Smoother models have kriging weights that would magnify the mixture's error. */
const HIGHEST_ORDER = 1;
/** The trapezoidal rule errs by about exp(-pi^2 / step), and by more as the order rises. */
const STEP = { base: 0.62, perOrder: -0.12 };
/** exp(-t) is negligible beyond this ln t. */
const WIDEST = 3.1;
/** Terms narrower than this share of a cell mostly average out of it, so their steps grow, by e in so much of ln t. */
const NARROW = { share: 0.4, fold: 3 };
/** A term is left out if it adds less than this share of the sill to any covariance of a cell. */
const NEGLIGIBLE = 3e-8;

export function isGaussianMixture({
  maternOrder = Infinity,
  axes: [a, b, c, d],
}: Covariance): boolean {
  const isAligned = Math.abs(a * b + c * d) <= 1e-12 * Math.abs(a * d - b * c);
  return maternOrder <= HIGHEST_ORDER && isAligned;
}

/**
 * Terms whose sum has the covariances of cells no smaller than dx by dy, with each other and with points. The
 * substitution ln t = u - b exp((u0 - u) / b) is a double exponential one (Takahasi and Mori 1974).
 */
export function gaussianMixture(covariance: Covariance, dx: number, dy: number): GaussianTerm[] {
  const { maternOrder: order = NaN, extent, variance } = covariance;
  const [cellX, cellY] = [dx / extent.x, dy / extent.y];
  const step = STEP.base + STEP.perOrder * order;
  const knee = Math.min(-6, Math.log((NARROW.share * Math.min(cellX, cellY)) ** 2 / 2));
  const scale = step / gamma(order);
  const terms: GaussianTerm[] = [];
  for (let u = WIDEST; ; u -= step) {
    const growth = Math.exp((knee - u) / NARROW.fold);
    const t = Math.exp(u - NARROW.fold * growth);
    const share = scale * (1 + growth) * t ** order * Math.exp(-t);
    const width = Math.sqrt(2 * t);
    const kept = (cell: number): number => Math.min(1, (Math.sqrt(2 * Math.PI) * width) / cell);
    if (share * kept(cellX) * kept(cellY) > NEGLIGIBLE)
      terms.push({
        variance: share * variance,
        width: { x: width * extent.x, y: width * extent.y },
      });
    else if (t < 1) return terms;
  }
}
