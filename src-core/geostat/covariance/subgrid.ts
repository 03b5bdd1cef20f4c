// The transmissivity of the rock that cells average away.
//
// To second order, ln T of variance s^2 conducts as its geometric mean times exp M, where
// M = s^2 (I / 2 - mean of k k^T / |k|^2) over its wave vectors (Gelhar and Axness 1983). The same expansion of
// the five-point scheme, with geometric means of cell averages, gives an M of its own. A cell's tensor
// is the exponential of the difference. For square cells in isotropic rock both vanish, which is
// Matheron's (1967) exact result. Long cells act as layers, and the tensor undoes that.
import type { Covariance } from './covariance';
import { WaveSet } from './wave-set';

const WAVES = 512;
/** At high variance the expansion overstates layering. This keeps the mean flow through a graded grid at Matheron's. */
const LAYER_SATURATION = 0.2;

/** M is [[level + along, across], [across, level - along]]. */
export interface Subgrid {
  readonly level: number;
  readonly along: number;
  readonly across: number;
  /** The share of the variance that the cell averages away. */
  readonly lost: number;
}

interface AxisFactors {
  /** With a the phase over half a cell: (sin a / a)^2, cos a, and sin a over the cell's size. */
  readonly kept: Float64Array;
  readonly mean: Float64Array;
  readonly slope: Float64Array;
}

export class SubgridRock {
  /** The rock's own M, for each unit of variance. */
  private readonly whole = { along: 0, across: 0 };
  private readonly east: number[] = [];
  private readonly north: number[] = [];
  private readonly shares: number[] = [];
  private readonly axes = new Map<string, AxisFactors>();
  private readonly nodes = new Map<number, Subgrid>();

  /** The variance of ln T. */
  private readonly variance: number;
  /** For flow east and north: how much of each wave is the same right across a channel. */
  private readonly inSeries: readonly Float64Array[];

  /** `channel` has the distances (m) between closed sides. `factor` multiplies the variance. */
  constructor(
    readonly covariance: Covariance,
    channel = { width: Infinity, height: Infinity },
    factor: number = 1,
  ) {
    this.variance = factor * Math.LN10 ** 2 * covariance.variance;
    // Each wave has a partner at a right angle in the model's own axes, so isotropy is exact.
    const waves = new WaveSet(covariance, WAVES).draw([0.5, 0.5, 0.5, 0.5]);
    const [a, b, c, d] = covariance.axes;
    const determinant = a * d - b * c;
    waves.shares.forEach((share, m) => {
      const [x, y] = [waves.east[m], waves.north[m]];
      const [major, minor] = [(d * x - c * y) / determinant, (a * y - b * x) / determinant];
      for (const [p, q] of [
        [major, minor],
        [-minor, major],
        [major, -minor],
        [minor, major],
      ]) {
        const [east, north] = [a * p + c * q, b * p + d * q];
        const squared = east ** 2 + north ** 2;
        this.east.push(east);
        this.north.push(north);
        this.shares.push(share / 4);
        this.whole.along += (share / 4) * (0.5 - east ** 2 / squared);
        this.whole.across -= ((share / 4) * east * north) / squared;
      }
    });
    const across = (turns: readonly number[], size: number): Float64Array =>
      Float64Array.from(turns, (one) => (size < Infinity ? keptOf(Math.PI * one * size) : 0));
    this.inSeries = [across(this.north, channel.height), across(this.east, channel.width)];
  }

  lostShare(width: number, height: number): number {
    return this.at(width, height).lost;
  }

  /** Sizes (m) are tabulated at powers of two, and interpolated between. */
  at(width: number, height: number): Subgrid {
    const u = Math.log2(width);
    const v = Math.log2(height);
    const mixed = { level: 0, along: 0, across: 0, lost: 0 };
    for (let corner = 0; corner < 4; corner++) {
      const i = Math.floor(u) + (corner & 1);
      const j = Math.floor(v) + (corner >> 1);
      const weight = (1 - Math.abs(u - i)) * (1 - Math.abs(v - j));
      const node = this.node(i, j);
      mixed.level += weight * node.level;
      mixed.along += weight * node.along;
      mixed.across += weight * node.across;
      mixed.lost += weight * node.lost;
    }
    return mixed;
  }

  /**
   * Half of ln(major T / minor T) in rock with this share of the variance: to second order, and as it
   * saturates. Strong contrast makes the ratio that of the lengths, squared.
   */
  anisotropy(share: number): { linear: number; saturated: number } {
    const variance = share * this.variance;
    const slope = Math.hypot(this.whole.along, this.whole.across);
    // The slope is tanh(ln a / 2) / 2 for every radial model.
    const stretch = 2 * Math.atanh(Math.min(2 * slope, 1 - 1e-9));
    const linear = slope * variance;
    return { linear, saturated: saturate(linear, stretch, this.covariance) };
  }

  private node(i: number, j: number): Subgrid {
    const key = 4096 * i + j;
    let node = this.nodes.get(key);
    if (!node)
      this.nodes.set(key, (node = this.integrate(this.axis('east', i), this.axis('north', j))));
    return node;
  }

  private integrate(x: AxisFactors, y: AxisFactors): Subgrid {
    let [eastward, northward, across, kept] = [0, 0, 0, 0];
    this.shares.forEach((share, m) => {
      const resolved = share * x.kept[m] * y.kept[m];
      const [xx, yy] = [x.slope[m] ** 2, y.slope[m] ** 2];
      if (!(xx + yy > 0)) return;
      kept += resolved;
      eastward += resolved * x.mean[m] ** 2 * (0.5 - xx / (xx + yy));
      northward += resolved * y.mean[m] ** 2 * (0.5 - yy / (xx + yy));
      across -= (resolved * x.mean[m] * y.mean[m] * x.slope[m] * y.slope[m]) / (xx + yy);
    });
    const lost = Math.max(0, 1 - kept);
    // The scheme shows the anisotropy of the rock that it resolves, and the tensor supplies the rest.
    const [all, resolved] = [this.anisotropy(1), this.anisotropy(kept)];
    const supplied = all.linear > 0 ? (all.saturated - resolved.saturated) / all.linear : lost;
    const { variance } = this;
    const [seriesEast, seriesNorth] = [this.seriesOf(0, x, y), this.seriesOf(1, y, x)];
    // Layering is the part of the scheme's own M that the rock's anisotropy does not explain.
    const layering = (eastward - northward) / 2 - kept * this.whole.along;
    const undone = 1 / (1 + LAYER_SATURATION * variance * Math.abs(layering));
    return {
      level: (-variance * (undone * (eastward + northward) + seriesEast + seriesNorth)) / 2,
      along:
        variance *
        (supplied * this.whole.along - undone * layering - (seriesEast - seriesNorth) / 2),
      across: variance * ((supplied + kept) * this.whole.across - across),
      lost,
    };
  }

  /** In a channel, water cannot go round what is the same right across it. This is how much more that holds it back. */
  private seriesOf(direction: 0 | 1, along: AxisFactors, across: AxisFactors): number {
    const [ahead, aside] = direction === 0 ? [this.east, this.north] : [this.north, this.east];
    return this.inSeries[direction].reduce((sum, blocked, m) => {
      if (blocked === 0) return sum;
      const bypassed = aside[m] ** 2 / (ahead[m] ** 2 + aside[m] ** 2);
      const inScheme = across.slope[m] ** 2 / (along.slope[m] ** 2 + across.slope[m] ** 2) || 0;
      const resolved = along.kept[m] * across.kept[m] * along.mean[m] ** 2;
      return sum + this.shares[m] * blocked * (bypassed - resolved * inScheme);
    }, 0);
  }

  private axis(direction: 'east' | 'north', node: number): AxisFactors {
    const key = `${direction} ${node}`;
    const known = this.axes.get(key);
    if (known) return known;
    const size = 2 ** node;
    const phases = Float64Array.from(this[direction], (turns) => Math.PI * turns * size);
    const slope = phases.map((phase) => Math.sin(phase) / size);
    const factors = { kept: phases.map(keptOf), mean: phases.map(Math.cos), slope };
    this.axes.set(key, factors);
    return factors;
  }
}

/** It starts as `linear`, and levels off at `limit`. The powers are fitted to resolved rock, smooth and rough. */
export function saturate(linear: number, limit: number, { isVerySmooth }: Covariance): number {
  const power = isVerySmooth ? 1.7 : 1.3;
  return linear > 0 ? limit * (1 - (1 + (power * linear) / limit) ** (-1 / power)) : linear;
}

/** The share of a wave's variance that is left in its average over twice this phase. */
export function keptOf(phase: number): number {
  return phase === 0 ? 1 : (Math.sin(phase) / phase) ** 2;
}

/** exp M. */
export function tensorOf({ level, along, across }: Subgrid): {
  xx: number;
  yy: number;
  xy: number;
} {
  const size = Math.sqrt(along * along + across * across);
  const even = Math.exp(level) * Math.cosh(size);
  const odd = Math.exp(level) * (size > 0 ? Math.sinh(size) / size : 1);
  return { xx: even + odd * along, yy: even - odd * along, xy: odd * across };
}
