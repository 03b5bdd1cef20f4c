// The heavy work of a calibration, which one thread or a pool of them can do.
import { CellCovariance } from '../geostat/kriging/cell-covariance';
import type { GridShape } from '../grid/grid';
import type { Matrix } from '../numerics/dense';
import { innerProducts, subtractCombinations } from '../numerics/products';
import { HeadModel } from './head-model';
import type { CalibrationModel } from './observations';

/** Q - Z^T Z: the covariance, less the principal components Z that have been found. */
export interface DeflatedCovariance {
  multiply(rows: Matrix): Matrix | Promise<Matrix>;
  /** Adds rows to Z. */
  deflate(components: Matrix): void;
}

export interface PcgaOperators extends DeflatedCovariance {
  /** H z at this field, for the components z from `first` up to `end`. */
  responses(field: Float64Array, first: number, end: number): Matrix | Promise<Matrix>;
}

export class LocalPcgaOperators implements PcgaOperators {
  private readonly components: Float64Array[] = [];

  constructor(
    private readonly covariance: Pick<CellCovariance, 'multiply'>,
    private readonly model: HeadModel,
  ) {}

  multiply(rows: Matrix): Matrix {
    const products = this.covariance.multiply(rows);
    subtractCombinations(products, innerProducts(rows, this.components), this.components);
    return products;
  }

  deflate(components: Matrix): void {
    this.components.push(...components);
  }

  responses(field: Float64Array, first: number, end: number): Matrix {
    return this.model.responses(field, this.components.slice(first, end));
  }
}

export function localOperators(problem: CalibrationModel, shape: GridShape): LocalPcgaOperators {
  const covariance = new CellCovariance(problem.prior, shape);
  return new LocalPcgaOperators(covariance, new HeadModel(problem, shape));
}
