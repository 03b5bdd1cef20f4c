import { addBlockAverages, blockCentre, blockCount, type Blocks } from '../../grid/blocks';
import type { Lattice } from '../../grid/lattice';
import { CovarianceTable } from '../covariance/covariance-table';
import { footprintPoints } from '../covariance/measurement';
import type { FieldModel } from './field-model';

/**
 * Fills a zeroed row of kriging terms for each block, from `firstTerm` on: its covariances with the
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
  const { nx, ny, first } = lattice;
  const { measurements, size } = kriging;
  let table: CovarianceTable | undefined;
  for (let term = firstTerm; term < measurements.length; term++) {
    table ??= new CovarianceTable(covariance, covariance, lattice, nx, ny);
    const points = footprintPoints(measurements[term]);
    for (const { x, y } of points) {
      table.fill('borehole', first.x - x, first.y - y);
      addBlockAverages(blocks, table, basis.subarray(term - firstTerm), stride, 1 / points.length);
    }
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
