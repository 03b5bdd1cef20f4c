// What the tensors of unresolved rock leave wrong, in log10 years. Finer levels do not show it while they
// too leave that rock unresolved, so it is added to the bias. Each factor is measured against resolved rock.
import type { SubgridRock } from '../../geostat/covariance/subgrid';
import { boxHeight, boxWidth, type Box } from '../../grid/geometry';
import type { Grid } from '../../grid/grid';
import { largestCell } from './resolution';

/** The saturated anisotropy is uncertain by this share of itself, times how far it has saturated. */
const ANISOTROPY = 0.08;
/** Rock within a length of a side conducts otherwise than unbounded rock, by this times its variance of ln T. */
const SIDES = 0.2;
/** The fourth-order effect of long cells, for each squared variance of log10 T. */
const LAYERING = 0.003;

/** The error if all the rock away from the site went unresolved. */
export function farRockBias(rock: SubgridRock, domain: Box): number {
  const { variance, extent } = rock.covariance;
  const { linear, saturated } = rock.anisotropy(1);
  const anisotropy =
    linear > 0 ? (ANISOTROPY * saturated * (1 - saturated / linear)) / Math.LN10 : 0;
  // In a domain narrower than a length, the tensor has the channel's own limit, so the error falls again.
  const ratio = Math.max(extent.x / boxWidth(domain), extent.y / boxHeight(domain));
  const sides = (SIDES * Math.LN10 * variance * ratio) / (1 + 4 * ratio ** 2);
  return Math.hypot(anisotropy, sides, LAYERING * variance ** 2);
}

/** The part of that which a grid has, and which halving its cells has not begun to show. */
export function hiddenBias(rock: SubgridRock, domain: Box, { xEdges, yEdges }: Grid): number {
  const width = largestCell(xEdges, [0, boxWidth(domain)]);
  const height = largestCell(yEdges, [0, boxHeight(domain)]);
  const hidden = 2 * rock.lostShare(width, height) - rock.lostShare(2 * width, 2 * height);
  return Math.max(0, hidden) * farRockBias(rock, domain);
}
