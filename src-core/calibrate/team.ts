// The heavy work of a calibration. Each of a team's members can do any part of it.
import type { GridShape } from '../flow/grid';
import { CellCovariance } from '../geostat/cell-covariance';
import { createFieldModel } from '../geostat/field-model';
import type { Matrix } from '../numerics/dense';
import type { Project } from '../project/schema';
import { HeadModel } from './head-model';
import { LocalRemainder, type Remainder } from './remainder';

export interface Team extends Remainder {
  /** How the heads respond, at this field, to the components from `first` up to `end`. */
  responses(field: Float64Array, first: number, end: number): Matrix | Promise<Matrix>;
}

/** A team of one, on the calling thread. */
export class Member extends LocalRemainder implements Team {
  private readonly model: HeadModel;

  constructor(project: Project, shape: GridShape) {
    const covariance = new CellCovariance(createFieldModel(project), shape);
    super((rows) => covariance.multiply(rows));
    this.model = new HeadModel(project, shape);
  }

  responses(field: Float64Array, first: number, end: number): Matrix {
    return this.model.responses(field, this.components.slice(first, end));
  }
}
