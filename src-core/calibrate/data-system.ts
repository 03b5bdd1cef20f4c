import { InputError } from '../base/errors';
import { Cholesky } from '../numerics/cholesky';
import type { Matrix } from '../numerics/dense';
import { QUAD } from '../numerics/kernels';

/** A signal is known to this share of itself, so no less noise can be told from none. */
const ROUNDING = 1e-11;

/** The covariance of the data, H Q H^T + R, factorised. It has a row for each observation. */
export class DataSystem {
  private readonly factor: Cholesky;

  constructor(private readonly size: number) {
    this.factor = new Cholesky(size, () => {}, { smallestPivot: 0, isKept: true });
  }

  factorise(signal: Matrix, variances: Float64Array): this {
    this.factor.refactorise((i, target) => {
      target.set(signal[i].subarray(0, i + 1));
      target[i] += Math.max(variances[i], ROUNDING * signal[i][i]);
    });
    if (this.factor.rank === this.size) return this;
    throw new InputError(
      'the heads depend on each other too closely for their errors. Give them a larger headError.',
    );
  }

  solve(values: Float64Array): Float64Array {
    this.load(values).solveLower();
    this.factor.solveLowerTransposed();
    return this.unload();
  }

  /** L^-1 v, whose squared length is v^T (L L^T)^-1 v. */
  whiten(values: Float64Array): Float64Array {
    this.load(values).solveLower();
    return this.unload();
  }

  private load(values: Float64Array): Cholesky {
    this.factor.values.fill(0);
    for (let k = 0; k < this.size; k++) this.factor.values[QUAD * k] = values[k];
    return this.factor;
  }

  private unload(): Float64Array {
    const values = new Float64Array(this.size);
    for (let k = 0; k < this.size; k++) values[k] = this.factor.values[QUAD * k];
    return values;
  }
}
