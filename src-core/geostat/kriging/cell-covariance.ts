// Products with the covariance matrix of a uniform grid's cells, given the boreholes, without forming
// it. It is C - B^T K^-1 B: an FFT product (Nowak, Tenkleve and Cirpka 2003), less the part that kriging
// explains, where K is the bordered kriging matrix and B has a row for each of its terms.
import { everyCell } from '../../grid/blocks';
import type { GridShape } from '../../grid/grid';
import { createLattice, latticePoint, type Lattice } from '../../grid/lattice';
import { zeros, type Matrix } from '../../numerics/dense';
import { LANES } from '../../numerics/kernels';
import { combination, innerProducts, subtractCombinations } from '../../numerics/products';
import { GridProduct } from '../covariance/grid-product';
import type { FieldModel } from './field-model';
import { fillKrigingBasis } from './kriging-basis';

export class CellCovariance {
  readonly lattice: Lattice;
  /** The kriged field. */
  readonly mean: Float64Array;
  private readonly product: GridProduct;
  private readonly basis: Matrix;

  constructor(
    readonly model: FieldModel,
    shape: GridShape,
  ) {
    const { kriging } = model;
    const lattice = (this.lattice = createLattice(model.domain, shape, 'cell'));
    const cells = shape.nx * shape.ny;
    const byCell = new Float64Array(cells * kriging.size);
    fillKrigingBasis(model, lattice, everyCell(shape), byCell, kriging.size);
    this.basis = zeros(kriging.size, cells);
    for (let cell = 0, k = 0; cell < cells; cell++) {
      for (const row of this.basis) row[cell] = byCell[k++];
    }
    const kriged = kriging.size > 0 ? combination(kriging.coefficients, this.basis) : undefined;
    this.mean = new Float64Array(cells).map(
      (_, cell) => model.baseline(latticePoint(lattice, cell)) + (kriged?.[cell] ?? 0),
    );
    this.product = new GridProduct(model.covariance, lattice);
  }

  multiply(rows: Matrix, products: Matrix = zeros(rows.length, this.mean.length)): Matrix {
    for (let first = 0; first < rows.length; first += LANES) {
      this.multiplyPair(rows.slice(first, first + LANES), products.slice(first, first + LANES));
    }
    const terms = innerProducts(rows, this.basis);
    for (const row of terms) this.model.kriging.solve(row);
    subtractCombinations(products, terms, this.basis);
    return products;
  }

  private multiplyPair(rows: Matrix, products: Matrix): void {
    const { product } = this;
    const { data } = product;
    const { nx, ny } = this.lattice;
    data.fill(0);
    rows.forEach((row, lane) => {
      for (let j = 0; j < ny; j++) {
        const start = product.at(0, j) + lane;
        for (let i = 0; i < nx; i++) data[start + LANES * i] = row[j * nx + i];
      }
    });
    product.multiply();
    products.forEach((row, lane) => {
      for (let j = 0; j < ny; j++) {
        const start = product.at(0, j) + lane;
        for (let i = 0; i < nx; i++) row[j * nx + i] = data[start + LANES * i];
      }
    });
  }
}
