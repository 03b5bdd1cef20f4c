// Heads as linear data, h(s) = h(s0) + H (s - s0) + noise, about the calibrated field s0. Conditioning on
// them is kriging (Dietrich and Newsam 1996, section 5). It uses the whole covariance, so the rough part
// of the field, which the calibration's low rank drops, is both present and conditioned.
import { CellCovariance } from '../geostat/kriging/cell-covariance';
import { plus, transposed, zeros, type Matrix } from '../numerics/dense';
import { combinations, innerProducts } from '../numerics/products';
import type { Calibration } from './calibration';
import { DataSystem } from './data-system';
import { HeadModel } from './head-model';
import { errorVariances, headsOf, perturbed, type CalibrationModel } from './observations';

export class LinearHeads {
  readonly model: HeadModel;
  private readonly gradients: Matrix;
  /** H Q */
  private readonly crossCovariance: Matrix;
  /** y - h(s0) + H s0: what H s was measured to be. */
  private readonly data: Float64Array;
  private readonly variances: Float64Array;
  private readonly system: DataSystem;

  constructor(
    problem: CalibrationModel,
    { grid, field, gridErrors }: Calibration,
    readonly covariance: CellCovariance = new CellCovariance(problem.prior, grid),
  ) {
    const { observations } = problem;
    this.model = new HeadModel(problem, grid);
    this.gradients = this.model.gradients(field);
    this.crossCovariance = covariance.multiply(this.gradients);
    const residuals = plus(headsOf(observations), this.model.heads(field), -1);
    this.data = plus(residuals, innerProducts([field], this.gradients)[0]);
    this.variances = errorVariances(observations, gridErrors);
    const signal = innerProducts(this.gradients, this.crossCovariance);
    this.system = new DataSystem(observations.length).factorise(signal, this.variances);
  }

  /** For each realisation, the w whose product with the covariance conditions it, by their equation 7. */
  weights(realisations: Matrix, scores: Matrix): Matrix {
    const xi = innerProducts(realisations, this.gradients).map((simulated, k) =>
      this.system.solve(plus(perturbed(this.data, this.variances, scores[k]), simulated, -1)),
    );
    return combinations(xi, this.gradients);
  }

  /** Rows E such that the heads lower the covariance by E^T E. */
  explained(): Matrix {
    return explainedBy(this.system, this.crossCovariance);
  }
}

/** L^-1 H Q, where L L^T is the data's covariance: a root of the correction F in Kitanidis and Lee's equation 14. */
export function explainedBy(system: DataSystem, crossCovariance: Matrix): Matrix {
  const units = zeros(crossCovariance.length, crossCovariance.length).map((row, k) =>
    row.fill(1, k, k + 1),
  );
  return combinations(transposed(units.map((unit) => system.whiten(unit))), crossCovariance);
}
