// Averages of a covariance kernel over cells, by adaptive Gauss quadrature.
import type { Covariance, Kernel } from './covariance';

/** Between a point and a cell, lags are spread over a box; between two cells, over a tent. */
export type Spread = 'box' | 'tent';

/** The four-point Gauss-Legendre rule on [-1/2, 1/2]. */
const NODES = [-0.4305681557970263, -0.1699905217924281, 0.1699905217924281, 0.4305681557970263];
const WEIGHTS = [0.1739274225687269, 0.3260725774312731, 0.3260725774312731, 0.1739274225687269];

/** The error allowed in one piece, as a share of the sill. */
const PIECE_TOLERANCE = 1e-9;

export class CellAverage {
  /** The lag at the middle of the spread. */
  private x = 0;
  private y = 0;
  /** Pieces on a crease are divided down to this scaled size. */
  private readonly creaseResolution: number;

  /** `kernel` is as smooth as `covariance`, which says where care is needed. */
  constructor(
    private readonly covariance: Covariance,
    private readonly kernel: Kernel,
    private readonly dx: number,
    private readonly dy: number,
    private readonly spread: Spread,
  ) {
    this.creaseResolution = Math.min(covariance.scaledDiagonal(dx, dy), 0.25) / 4;
  }

  around(x: number, y: number): number {
    this.x = x;
    this.y = y;
    const xBreaks = this.breaks(x, this.dx);
    const yBreaks = this.breaks(y, this.dy);
    let sum = 0;
    for (let j = 1; j < yBreaks.length; j++) {
      for (let i = 1; i < xBreaks.length; i++) {
        const width = xBreaks[i] - xBreaks[i - 1];
        const height = yBreaks[j] - yBreaks[j - 1];
        sum += this.integrate(xBreaks[i] - width / 2, yBreaks[j] - height / 2, width, height);
      }
    }
    return sum;
  }

  /** The integrand has corners at the tent's ridge and at zero lag, so no piece spans them. */
  private breaks(centre: number, size: number): number[] {
    if (this.spread === 'tent') return [centre - size, centre, centre + size];
    const [low, high] = [centre - size / 2, centre + size / 2];
    return low < 0 && high > 0 ? [low, 0, high] : [low, high];
  }

  private integrate(x: number, y: number, width: number, height: number): number {
    const { covariance } = this;
    const scaledWidth = covariance.scaledLength(width, 0);
    const scaledHeight = covariance.scaledLength(0, height);
    const share = (width * height) / (this.dx * this.dy);
    if (this.isResolved(x, y, Math.max(scaledWidth, scaledHeight), share)) {
      return share * this.gauss(x, y, width, height);
    }
    if (scaledWidth > scaledHeight) {
      const west = this.integrate(x - width / 4, y, width / 2, height);
      return west + this.integrate(x + width / 4, y, width / 2, height);
    }
    const south = this.integrate(x, y - height / 4, width, height / 2);
    return south + this.integrate(x, y + height / 4, width, height / 2);
  }

  /** Whether one Gauss rule will do for a piece of this scaled size and share of a cell. */
  private isResolved(x: number, y: number, size: number, share: number): boolean {
    const { covariance } = this;
    const r = covariance.scaledLength(x, y);
    const isOnCrease = size > this.creaseResolution && covariance.distanceToCrease(x, y) < size;
    if (size <= r / 2 && size <= 0.5 && !isOnCrease) return true;
    const variation = covariance.profile(Math.max(0, r - size)) - covariance.profile(r + size);
    // On a small piece the rule still gets three digits, even beside the cusp.
    return share * variation * (size <= 0.5 ? 1e-3 : 1) < PIECE_TOLERANCE;
  }

  private gauss(x: number, y: number, width: number, height: number): number {
    const isTent = this.spread === 'tent';
    let sum = 0;
    for (let j = 0; j < NODES.length; j++) {
      const lagY = y + height * NODES[j];
      let row = 0;
      for (let i = 0; i < NODES.length; i++) {
        const lagX = x + width * NODES[i];
        const tent = isTent ? 1 - Math.abs(lagX - this.x) / this.dx : 1;
        row += WEIGHTS[i] * tent * this.kernel.at(lagX, lagY);
      }
      sum += WEIGHTS[j] * (isTent ? 1 - Math.abs(lagY - this.y) / this.dy : 1) * row;
    }
    return sum;
  }
}

/** The variance of the field's average over a cell. */
export function cellVariance(covariance: Covariance, dx: number, dy: number): number {
  return new CellAverage(covariance, covariance, dx, dy, 'tent').around(0, 0);
}
