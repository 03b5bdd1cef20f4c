import { once } from '../../base/memoise';
import { blockCentre, blockCount, type Blocks } from '../../grid/blocks';
import type { Lattice } from '../../grid/lattice';
import { blockCovariancesFrom } from '../covariance/lattice-covariance';
import { footprintPoints } from '../covariance/measurement';
import type { FieldModel } from './field-model';

/**
 * Fills a row of kriging terms for each block, from `firstTerm` on: its covariances with the
 * boreholes, then the trend's terms, whose average over a block is their value at its centre.
 */
export function fillKrigingBasis(
  { kriging, covariance }: FieldModel,
  lattice: Lattice,
  blocks: Blocks,
  basis: Float64Array,
  stride: number,
  firstTerm: number = 0,
): void {
  const { measurements, size } = kriging;
  // Reading a fresh page before writing it costs two faults.
  basis.fill(0);
  const covariancesFrom = once(() => blockCovariancesFrom(covariance, lattice, blocks));

  for (let term = firstTerm; term < measurements.length; term++) {
    const points = footprintPoints(measurements[term]);
    for (const point of points)
      addToColumn(
        basis.subarray(term - firstTerm),
        stride,
        covariancesFrom()(point),
        1 / points.length,
      );
  }
  for (let term = measurements.length; term < size; term++) {
    for (let block = 0; block < blockCount(blocks); block++) {
      const centre = blockCentre(lattice, blocks, block);
      basis[block * stride + term - firstTerm] = kriging.trend.term(
        term - measurements.length,
        centre,
      );
    }
  }
}

function addToColumn(
  column: Float64Array,
  stride: number,
  values: Float64Array,
  share: number,
): void {
  for (let row = 0; row < values.length; row++) column[row * stride] += share * values[row];
}
