// Randomised maximum likelihood (Kitanidis and Lee 2014, equations 10 and 11), which `run.heads` calls
// `nonlinear`: Gauss-Newton steps from the realisation in place of the mean, towards
// heads that are perturbed by their errors. Adjoints and FFT products give it the covariance's full rank.
import { CellCovariance } from '../geostat/kriging/cell-covariance';
import type { GridShape } from '../grid/grid';
import { plus, zeros } from '../numerics/dense';
import { DataSystem } from './data-system';
import { GaussNewton, type Derivatives } from './gauss-newton';
import { HeadModel } from './head-model';
import { errorVariances, headsOf, perturbed, type CalibrationModel } from './observations';

const MOST_STEPS = 40;
/** A fall in J this small moves the field by a fraction of its own uncertainty, in one direction. */
const SETTLED = 0.5;

export interface Correction {
  readonly field: Float64Array;
  /** w, where the covariance times w is what was added to the realisation. */
  readonly weights: Float64Array;
  readonly isSettled: boolean;
}

export class RandomisedLikelihood {
  private readonly model: HeadModel;
  private readonly covariance: CellCovariance;
  private readonly system: DataSystem;
  private readonly derivatives: Derivatives;
  private readonly heads: Float64Array;
  private readonly variances: Float64Array;
  /** The grid's error only loosens the fit. It is not drawn: it vanishes with the cells, as other bias does. */
  private readonly measurementVariances: Float64Array;

  constructor(problem: CalibrationModel, shape: GridShape, gridErrors: Float64Array) {
    const { observations } = problem;
    const variances = (this.variances = errorVariances(observations, gridErrors));
    const rows = (): Float64Array[] => zeros(variances.length, shape.nx * shape.ny);
    this.model = new HeadModel(problem, shape);
    this.covariance = new CellCovariance(problem.prior, shape);
    this.system = new DataSystem(variances.length);
    this.derivatives = { gradients: rows(), crossCovariance: rows() };
    this.heads = headsOf(observations);
    this.measurementVariances = Float64Array.from(observations, ({ error }) => error ** 2);
  }

  /** `scores` are standard normals, one for each head. It starts from the weights given. */
  correct(realisation: Float64Array, scores: Float64Array, start: Float64Array): Correction {
    const { model, covariance, variances, derivatives } = this;
    const fields = new WeakMap<Float64Array, Float64Array>();
    const fieldOf = (departure: Float64Array): Float64Array => {
      if (!fields.has(departure)) fields.set(departure, plus(realisation, departure));
      return fields.get(departure) as Float64Array;
    };
    const search = new GaussNewton(
      {
        data: perturbed(this.heads, this.measurementVariances, scores),
        variances,
        simulate: (departure) => model.heads(fieldOf(departure)),
      },
      this.system,
      start,
      covariance.multiply([start])[0],
    );
    let isSettled = false;
    for (let step = 0; step < MOST_STEPS && !isSettled; step++) {
      model.gradients(fieldOf(search.current.departure), derivatives.gradients);
      covariance.multiply(derivatives.gradients, derivatives.crossCovariance);
      isSettled = search.step(derivatives, SETTLED);
    }
    const { departure, weights } = search.current;
    return { field: fieldOf(departure), weights, isSettled };
  }
}
