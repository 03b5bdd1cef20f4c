// The law of a small grid's cells, given the boreholes. With K the bordered kriging matrix and B a row
// of kriging terms for each cell, their covariance is C - B K^-1 B^T.
import { blockCentre, blockCount, type Blocks } from '../../grid/blocks';
import type { Lattice } from '../../grid/lattice';
import type { RowWriter } from '../../numerics/cholesky';
import { dot } from '../../numerics/dense';
import { float64, QUAD, roundUp } from '../../numerics/kernels';
import { withBlockCovariances } from '../covariance/lattice-covariance';
import type { FieldModel } from './field-model';
import { fillKrigingBasis } from './kriging-basis';

export function conditionalLaw(
  model: FieldModel,
  lattice: Lattice,
  blocks: Blocks,
): { mean: Float64Array; covariance: RowWriter } {
  const { kriging } = model;
  const cells = blockCount(blocks);
  const rows = roundUp(cells, QUAD);
  const terms = roundUp(kriging.size, QUAD);
  const { kernels, matrix, basis, weights } = withBlockCovariances(
    model.covariance,
    lattice,
    blocks,
    rows,
    {
      basis: float64(rows * terms),
      weights: float64(rows * terms),
    },
  );
  fillKrigingBasis(model, lattice, blocks, basis, terms);
  weights.set(basis);
  kriging.solveRows(weights, terms);

  kernels.subtractRowProducts(
    matrix.byteOffset,
    rows,
    weights.byteOffset,
    basis.byteOffset,
    rows,
    0,
    terms,
  );
  const mean = new Float64Array(cells).map(
    (_, cell) =>
      model.baseline(blockCentre(lattice, blocks, cell)) +
      dot(kriging.coefficients, basis.subarray(cell * terms)),
  );
  return {
    mean,
    covariance: (i, target) => target.set(matrix.subarray(i * rows, i * rows + i + 1)),
  };
}
