import type { Matrix } from '../numerics/dense';
import { innerProducts, subtractCombinations } from '../numerics/products';

/** Q - Z^T Z, wherever its products are computed. */
export interface Remainder {
  multiply(rows: Matrix): Matrix | Promise<Matrix>;
  /** Adds rows to Z. */
  remove(components: Matrix): void;
}

export class LocalRemainder implements Remainder {
  readonly components: Float64Array[] = [];

  /** `timesCovariance` gives Q times each row. */
  constructor(private readonly timesCovariance: (rows: Matrix) => Matrix) {}

  multiply(rows: Matrix): Matrix {
    const products = this.timesCovariance(rows);
    subtractCombinations(products, innerProducts(rows, this.components), this.components);
    return products;
  }

  remove(components: Matrix): void {
    this.components.push(...components);
  }
}
