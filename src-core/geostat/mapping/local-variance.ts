// c^T R^-1 c at many targets, from the measurements nearest to each small group of them. Leaving
// measurements out can only overstate a variance, and near ones screen most of the rest.
//
// It extends the hybrid shortcut of Fritz, Neuweiler and Nowak (2009, section 5.3), in which one
// solve serves all places with the same surroundings, to measurements that lie on no grid.
import { boxAround, boxCentre, boxHeight, boxWidth, type Point } from '../../grid/geometry';
import { Neighbours } from '../../grid/neighbours';
import { shuffledIndices } from '../../numerics/shuffle';
import type { Covariance } from '../covariance/covariance';
import type { Measurement } from '../covariance/measurement';
import { DenseSystem } from '../kriging/dense-system';
import type { Targets } from './targets';

/** The nearest measurements, then the nearest among ever fewer of them, which stand for the far ones. */
const TIERS = [
  { share: 1, count: 112 },
  { share: 1 / 8, count: 24 },
  { share: 1 / 64, count: 24 },
];
export const LOCAL_MEASUREMENTS = TIERS.reduce((sum, { count }) => sum + count, 0);
/** A group may reach this far from its centre, as a share of how far its measurements do. */
const GROUP_REACH = 0.4;
/** Points are made for this many targets at a time, which bounds the memory. */
const STRIP = 2 ** 16;

/** The finder gives the same number of measurements for every place. */
function surroundingsFinder(
  covariance: Covariance,
  measurements: readonly Measurement[],
): (centre: Point) => Measurement[] {
  const shuffled = shuffledIndices(measurements.length).map((k) => measurements[k]);
  const tiers = TIERS.map(({ share, count }) => ({
    count,
    index: new Neighbours(
      shuffled.slice(0, Math.max(LOCAL_MEASUREMENTS, share * shuffled.length)),
      covariance.axes,
    ),
  }));
  return (centre) => {
    const chosen = new Set<number>();
    for (const { index, count } of tiers) {
      for (const k of index.nearest(centre, count, (other) => !chosen.has(other))) chosen.add(k);
    }
    return Array.from(chosen, (k) => shuffled[k]);
  };
}

export function explainLocally(
  covariance: Covariance,
  measurements: readonly Measurement[],
  targets: Targets,
): Float64Array {
  const surroundings = surroundingsFinder(covariance, measurements);
  const explained = new Float64Array(targets.count);
  let system: DenseSystem | undefined;

  function explain(group: readonly { index: number; x: number; y: number }[]): void {
    const box = boxAround(group);
    const [width, height] = [boxWidth(box), boxHeight(box)];
    const centre = boxCentre(box);
    const nearest = surroundings(centre);
    const last = nearest[Math.min(TIERS[0].count, nearest.length) - 1];
    const reach = covariance.scaledLength(last.x - centre.x, last.y - centre.y);
    if (covariance.scaledDiagonal(width, height) / 2 > GROUP_REACH * reach) {
      const axis =
        covariance.scaledLength(width, 0) > covariance.scaledLength(0, height) ? 'x' : 'y';
      const before = group.filter((target) => target[axis] < centre[axis]);
      if (before.length > 0) {
        explain(before);
        return explain(group.filter((target) => target[axis] >= centre[axis]));
      }
    }
    if (system) system.move(nearest);
    system ??= new DenseSystem(covariance, nearest, true);
    system.explained(group).forEach((value, k) => (explained[group[k].index] = value));
  }

  for (let first = 0; first < targets.count; first += STRIP) {
    const length = Math.min(STRIP, targets.count - first);
    explain(
      Array.from({ length }, (_, k) => {
        const { x, y } = targets.at(first + k);
        return { index: first + k, x, y };
      }),
    );
  }
  return explained;
}
