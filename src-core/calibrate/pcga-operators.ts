// The heavy work of a calibration. Each of a team's members can do any part of it.
import { CellCovariance } from '../geostat/kriging/cell-covariance';
import { createFieldModel } from '../geostat/kriging/field-model';
import type { GridShape } from '../grid/grid';
import type { Matrix } from '../numerics/dense';
import type { Project } from '../project/schema';
import { LocalRemainder, type Remainder } from './deflated-covariance';
import { HeadModel } from './head-model';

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
