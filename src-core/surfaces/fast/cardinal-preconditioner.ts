// For each centre, a small spline that is 1 there and 0 at its neighbours. Grzhibovskis and others take the
// nearest of all centres, and a few far ones. Taking the nearest of those earlier in a random order, as Faul,
// Goodsell and Powell (2005) do, gives splines at every scale, which are nearly orthogonal in energy.
import { earlierNeighbours } from '../../grid/neighbours';
import { shuffledIndices } from '../../numerics/shuffle';
import { solveBordered, type BorderedSystem } from '../bordered';
import { squaredChord, type Place } from '../geometry';
import { greatestIndex } from 'd3-array';

const NEIGHBOURS = 30;

/** Three centres far from any one line. Every spline has them, so that its plane is determined. */
function anchorsOf(centres: readonly Place[]): number[] {
  const furthest = (from: Place): number =>
    greatestIndex(centres, (place) => squaredChord(place, from)) ?? 0;
  const first = furthest(centres[0]);
  const second = furthest(centres[first]);
  const [a, b] = [centres[first], centres[second]];
  const area = ({ x, y }: Place): number =>
    Math.abs((b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x));
  return [first, second, greatestIndex(centres, area) ?? 0];
}

/** Nearly the inverse of the kernel's matrix, on coefficients that cancel a plane. */
export function cardinalPreconditioner(
  system: BorderedSystem,
): (residual: Float64Array) => Float64Array {
  const { centres, ridge } = system;
  const anchors = anchorsOf(centres);
  const order = [...new Set([...anchors, ...shuffledIndices(centres.length)])];
  const earlier = earlierNeighbours(
    order.map((k) => centres[k]),
    NEIGHBOURS,
  );
  const splines = order.slice(anchors.length).map((own, k) => {
    const members = [
      ...new Set([own, ...earlier(anchors.length + k).map((rank) => order[rank]), ...anchors]),
    ];
    const local = {
      ...system,
      centres: members.map((member) => centres[member]),
      ridge: ridge && members.map((member) => ridge[member]),
    };
    return { members: Int32Array.from(members), coefficients: solveBordered(local, [1]) };
  });
  return (residual) => {
    const smoothed = new Float64Array(centres.length);
    for (const { members, coefficients } of splines) {
      let amount = 0;
      for (let k = 0; k < members.length; k++) amount += coefficients[k] * residual[members[k]];
      // A cardinal spline's energy is its own coefficient.
      amount /= coefficients[0];
      for (let k = 0; k < members.length; k++) smoothed[members[k]] += amount * coefficients[k];
    }
    return smoothed;
  };
}
