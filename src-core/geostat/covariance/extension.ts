// Ways to continue a covariance beyond the lags that a region needs, so that it becomes periodic.
// Any of them gives exact fields if its circulant matrix has no negative eigenvalue.
import { boxHeight, boxWidth, type Box } from '../../grid/geometry';
import type { Covariance, Kernel, Size } from './covariance';

/** The periodic covariance is `constant` plus the sum of the kernel's periodic copies. */
export interface Extension {
  readonly kind: 'wrapped' | 'decayed' | 'cut-off' | 'tapered';
  /** The shortest period (m) that leaves the lags within the region untouched. */
  readonly period: Size;
  readonly kernel: Kernel;
  readonly constant: number;
  /** Where the kernel ends (m). Without one, it is cut at half the period. */
  readonly reach?: Size;
}

/** Widths of the transition to zero, as shares of the region's diagonal. */
const TRANSITIONS = [0.05, 0.12, 0.25, 0.5, 0.75, 1, 1.4, 2, 2.8, 4, 6, 9];

/** The integral from 0 to t of a fade from 1 to 0 that has three continuous derivatives. */
function fadeIntegral(t: number): number {
  return t - t * t * t * t * t * (7 - t * (14 - t * (10 - 2.5 * t)));
}

function reaching(region: Size, reach: Size): { period: Size; reach: Size } {
  return { reach, period: { x: region.x + reach.x, y: region.y + reach.y } };
}

function ellipse({ extent }: Covariance, r: number): Size {
  return { x: r * extent.x, y: r * extent.y };
}

/** The classical embedding, on a torus of at most twice the region (Wood and Chan 1994). */
function wrapped(covariance: Covariance, region: Size): Extension {
  const range = ellipse(covariance, covariance.range);
  const period = {
    x: region.x + Math.min(region.x, range.x),
    y: region.y + Math.min(region.y, range.y),
  };
  return { kind: 'wrapped', period, constant: 0, kernel: covariance };
}

/** Padding as wide as the range. Always valid: the spectrum is the model's own, sampled. */
function decayed(covariance: Covariance, region: Size): Extension {
  const sizes = reaching(region, ellipse(covariance, covariance.range));
  return { kind: 'decayed', ...sizes, constant: 0, kernel: covariance };
}

/**
 * A cut-off embedding (Stein 2002; Gneiting and others 2006). Past the region's diagonal, r is
 * slowed smoothly to a halt, so that the covariance levels out at a constant. The constant is a
 * Fourier mode of the torus, and needs no padding.
 */
function cutOff(covariance: Covariance, region: Size, transition: number): Extension {
  const joint = covariance.scaledDiagonal(region.x, region.y);
  const width = transition * joint;
  const end = joint + width;
  const slowed = (r: number): number =>
    r <= joint ? r : joint + width * fadeIntegral(Math.min(1, (r - joint) / width));
  const constant = covariance.radial.at(slowed(end));
  const at = (r: number): number => covariance.radial.at(slowed(r)) - constant;
  const sizes = reaching(region, ellipse(covariance, end));
  return { kind: 'cut-off', ...sizes, constant, kernel: { radial: { at, joint, end } } };
}

/** A smooth window on each axis. Under strong anisotropy it is far smaller than an ellipse. */
function tapered(covariance: Covariance, region: Size, transition: number): Extension {
  const { extent, radial } = covariance;
  const widest = transition * Math.hypot(region.x, region.y);
  const margin = ellipse(covariance, widest / Math.max(extent.x, extent.y));
  const sizes = reaching(region, { x: region.x + margin.x, y: region.y + margin.y });
  return { kind: 'tapered', ...sizes, constant: 0, kernel: { radial, taper: { region, margin } } };
}

export function torusArea({ period }: Extension): number {
  return period.x * period.y;
}

/** The extensions worth trying, smallest torus first. The last is always valid. */
export function candidateExtensions(covariance: Covariance, box: Box): Extension[] {
  const region = { x: boxWidth(box), y: boxHeight(box) };
  const surest = decayed(covariance, region);
  const smaller = [
    wrapped(covariance, region),
    ...TRANSITIONS.map((transition) => tapered(covariance, region, transition)),
    ...(covariance.isRadial ? TRANSITIONS : []).map((width) => cutOff(covariance, region, width)),
  ].filter((extension) => torusArea(extension) < torusArea(surest));
  return [...smaller.sort((a, b) => torusArea(a) - torusArea(b)), surest];
}
