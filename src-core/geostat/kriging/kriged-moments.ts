import { everyCell } from '../../grid/blocks';
import { latticePoint, type Lattice } from '../../grid/lattice';
import { dot } from '../../numerics/dense';
import { cellVariance } from '../covariance/cell-average';
import type { FieldModel } from './field-model';
import { fillKrigingBasis } from './kriging-basis';

/** The conditional mean and variance of each cell's average, in closed form. */
export function krigedMoments(
  model: FieldModel,
  lattice: Lattice,
): { mean: Float64Array; variance: Float64Array } {
  const { kriging, covariance } = model;
  const { size } = kriging;
  const cells = lattice.nx * lattice.ny;
  const basis = new Float64Array(cells * size);
  fillKrigingBasis(model, lattice, everyCell(lattice), basis, size);
  const weights = basis.slice();
  kriging.solveRows(weights, size);

  const sill = cellVariance(covariance, lattice.dx, lattice.dy);
  const withBasis = (terms: Float64Array, cell: number): number =>
    dot(terms, basis.subarray(cell * size), size);
  return {
    mean: new Float64Array(cells).map(
      (_, cell) =>
        model.baseline(latticePoint(lattice, cell)) + withBasis(kriging.coefficients, cell),
    ),
    variance: new Float64Array(cells).map((_, cell) =>
      Math.max(0, sill - withBasis(weights.subarray(cell * size), cell)),
    ),
  };
}
