import type { FlowSolver } from '../../flow/flow-solver';
import { boxHeight, boxWidth, type Box } from '../../grid/geometry';
import type { GridShape } from '../../grid/grid';
import { coarsen } from '../../grid/nesting';
import type { PathlineListener } from '../../transport/particle';
import { levelShape, type Job } from '../job/job';
import { emptyMapSums, mapLevel, pathlineGrid, type MapSums } from './map-sums';

/** Adds one batch's realisations to fresh map sums. */
export class MapRecorder implements PathlineListener {
  readonly sums: MapSums;
  private readonly domain: Box;
  private readonly shape: GridShape;
  private readonly pathlines: GridShape & { box: Box };
  /** The last pathline to have crossed each cell, so that a pathline counts once in a cell. */
  private readonly lastPathlineIn: Int32Array;
  private readonly means: Float64Array;
  private heads: Float64Array | undefined;
  private pathline = 0;
  private offset = 0;
  /** The last point of the pathline, in cells of the pathline grid. */
  private u = NaN;
  private v = NaN;

  constructor(job: Job, realisations: number) {
    this.sums = emptyMapSums(job, realisations);
    this.domain = job.project.domain;
    this.shape = levelShape(job, mapLevel(job));
    this.means = new Float64Array(this.sums.head.length);
    this.pathlines = pathlineGrid(job);

    this.lastPathlineIn = new Int32Array(this.pathlines.nx * this.pathlines.ny);
  }

  addFields(solver: FlowSolver, lane: number): void {
    const { sums } = this;
    const field = solver.inputs[lane].log10T;
    const heads = solver.headsOf(lane, (this.heads ??= new Float64Array(field.length)));
    addMoments(this.averaged(field), sums.log10T, sums.log10TSquared);
    addMoments(this.averaged(heads), sums.head, sums.headSquared);
  }

  private averaged(values: Float64Array): Float64Array {
    return values.length === this.means.length ? values : coarsen(values, this.shape, this.means);
  }

  startPathline(release: number): void {
    this.pathline++;
    this.offset = release * this.lastPathlineIn.length;
    this.u = this.v = NaN;
  }

  /** Marks every cell on the straight line from the last point to this one. */
  visit(x: number, y: number): void {
    const { box, nx, ny } = this.pathlines;
    const u = ((this.domain.x[0] + x - box.x[0]) / boxWidth(box)) * nx;
    const v = ((this.domain.y[0] + y - box.y[0]) / boxHeight(box)) * ny;
    const du = u - this.u;
    const dv = v - this.v;
    let i = Math.floor(this.u);
    let j = Math.floor(this.v);
    for (
      let steps = Math.abs(Math.floor(u) - i) + Math.abs(Math.floor(v) - j);
      steps > 0;
      steps--
    ) {
      const toColumn = du === 0 ? Infinity : (i + (du > 0 ? 1 : 0) - this.u) / du;
      const toRow = dv === 0 ? Infinity : (j + (dv > 0 ? 1 : 0) - this.v) / dv;
      if (toColumn < toRow) i += Math.sign(du);
      else j += Math.sign(dv);
      this.mark(i, j);
    }
    this.mark(Math.floor(u), Math.floor(v));
    this.u = u;
    this.v = v;
  }

  private mark(i: number, j: number): void {
    const { nx, ny } = this.pathlines;
    const cell = Math.min(ny - 1, Math.max(0, j)) * nx + Math.min(nx - 1, Math.max(0, i));
    if (this.lastPathlineIn[cell] === this.pathline) return;
    this.lastPathlineIn[cell] = this.pathline;
    this.sums.crossings[this.offset + cell]++;
  }
}

function addMoments(values: Float64Array, sums: Float64Array, squares: Float64Array): void {
  for (let cell = 0; cell < sums.length; cell++) {
    const value = values[cell];
    sums[cell] += value;
    squares[cell] += value * value;
  }
}
