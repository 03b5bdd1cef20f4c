// R^-1 is close to G^T G, where each row of the sparse G takes from one measurement its kriged
// estimate from the nearest that come before it, in a random order (Vecchia 1988; Guinness 2018).
// Unlike a circulant preconditioner, it needs no grid and does not mind clusters.
import { earlierNeighbours } from '../../grid/neighbours';
import type { Operator } from '../../numerics/conjugate-gradients';
import { LANES, QUAD } from '../../numerics/kernels';
import { shuffledIndices } from '../../numerics/shuffle';
import type { Covariance } from '../covariance/covariance';
import type { Measurement } from '../covariance/measurement';
import { DenseSystem } from '../kriging/dense-system';

const NEIGHBOURS = 31;

interface Row {
  readonly members: Int32Array;
  readonly weights: Float64Array;
}

export function neighbourPreconditioner(
  covariance: Covariance,
  measurements: readonly Measurement[],
): Operator {
  const order = shuffledIndices(measurements.length);
  const shuffled = order.map((k) => measurements[k]);
  const rows: Row[] = [];
  let system: DenseSystem | undefined;
  const earlier = earlierNeighbours(shuffled, NEIGHBOURS, covariance.axes);
  for (let k = 0; k < order.length; k++) {
    const group = [...earlier(k), k];
    const members = group.map((place) => shuffled[place]);
    if (system && k > NEIGHBOURS) system.move(members);
    else system = new DenseSystem(covariance, members, true);
    rows.push({
      members: Int32Array.from(group, (place) => order[place]),
      weights: lastRow(system, group.length),
    });
  }

  return (target, source) => {
    target.fill(0);
    for (const { members, weights } of rows) {
      for (let lane = 0; lane < LANES; lane++) {
        let sum = 0;
        for (let k = 0; k < members.length; k++)
          sum += weights[k] * source[LANES * members[k] + lane];
        for (let k = 0; k < members.length; k++)
          target[LANES * members[k] + lane] += weights[k] * sum;
      }
    }
  };
}

/** The last row of the inverse Cholesky factor, which is the inverse's own last row, scaled. */
function lastRow(system: DenseSystem, size: number): Float64Array {
  const last = QUAD * (size - 1);
  const solved = system.solve(new Float64Array(QUAD * size).fill(1, last, last + 1));
  return new Float64Array(size).map((_, k) => solved[QUAD * k] / Math.sqrt(solved[last]));
}
