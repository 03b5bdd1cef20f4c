// Unconditional values on a lattice and at off-grid boreholes, drawn together (Dietrich and Newsam
// 1996, section 3), in the real arithmetic of the Hartley transform H. With white noise u and v,
//   lattice:    z1 = H (s u),   s = sqrt(lambda / M)
//   boreholes:  z2 = K u + L v,  K = (H R12)^T / (M s),  L L^T = R22 - K K^T.
// A borehole that has a window takes its K u from the cells of z1 there, and stores no row of K.
import { range } from 'd3-array';
import { semidefiniteRoot, type SquareRoot } from '../numerics/dense';
import { hartleyLayout, HartleyTransform, type Torus } from '../numerics/hartley';
import { createWorkspace, float32, float64, LANES, pairs, roundUp } from '../numerics/kernels';
import { fillNormals, NORMAL_BLOCK, RANDOM_LAYOUT, type RandomStream } from '../numerics/random';
import { estimateFrom, type Window, type Windows } from './borehole-windows';
import type { Circulant } from './circulant';
import type { FieldModel } from './field-model';
import type { Lattice } from './lattice';

/** Eigenvalues below this share of the sill are rounding. Together they hold less than that share. */
const EIGENVALUE_FLOOR = 1e-9;
/** K is stored in float32, so R22 - K K^T is known to about this share of the sill. */
const WEIGHT_ROUNDING = 1e-7;

export const DRAW_PARTS = { torus: 0, nearBoreholes: 1, distantBoreholes: 2, nugget: 3 } as const;

export class Embedding {
  readonly torus: Torus;
  /** L */
  readonly remainder: SquareRoot;
  private readonly workspace;
  private readonly transform: HartleyTransform;
  /** For each near borehole: its window, or else its row of K. */
  private readonly sources: readonly (Window | number)[];
  /** The boreholes of K's rows. */
  private readonly weighed: readonly number[];
  /** M, padded to whole blocks of normals. */
  private readonly modes: number;

  /** `basis` has a row of kriging terms for each cell. R12 is written into it, but for `windows`. */
  constructor(
    model: FieldModel,
    private readonly lattice: Lattice,
    circulant: Circulant,
    eigenvalues: Float64Array,
    private readonly basis: Float64Array,
    readonly windows: Windows,
  ) {
    const { nearCount, covariance } = model;
    const weighed = range(nearCount).filter((borehole) => !windows.has(borehole));
    const rows = roundUp(weighed.length, LANES);
    this.torus = circulant.torus;
    this.weighed = weighed;
    this.sources = range(nearCount).map((k) => windows.get(k) ?? weighed.indexOf(k));
    this.modes = roundUp(eigenvalues.length, NORMAL_BLOCK);
    this.workspace = createWorkspace({
      ...hartleyLayout(this.torus),
      ...RANDOM_LAYOUT,
      field: pairs(this.modes),
      amplitudes: float64(this.modes),
      noise: float32(LANES * this.modes),
      weights: float32(rows * this.modes),
      gram: float64(rows * rows),
      projections: pairs(rows),
      boreholeNoise: float32(roundUp(LANES * nearCount, NORMAL_BLOCK)),
    });
    this.transform = new HartleyTransform(this.torus, this.workspace);

    const { kernels, amplitudes, weights, gram } = this.workspace;
    const floor = EIGENVALUE_FLOOR * covariance.variance;
    for (let k = 0; k < eigenvalues.length; k++) {
      if (eigenvalues[k] > floor) amplitudes[k] = Math.sqrt(eigenvalues[k] / eigenvalues.length);
    }
    for (let first = 0; first < weighed.length; first += LANES) this.weigh(model, circulant, first);

    kernels.gramMatrix(gram.byteOffset, weights.byteOffset, rows, this.modes);
    const explained = (i: number, j: number): number => {
      const [a, b] = [this.sources[i], this.sources[j]];
      if (typeof a !== 'number') return estimateFrom(a, lattice, basis, j, model.kriging.size);
      return typeof b === 'number' ? gram[a * rows + b] : explained(j, i);
    };
    const unexplained = (i: number, j: number): number =>
      model.kriging.measurementCovariance(i, j) - explained(Math.max(i, j), Math.min(i, j));
    const tolerance = WEIGHT_ROUNDING * covariance.variance;
    this.remainder = semidefiniteRoot(nearCount, unexplained, tolerance);
  }

  /** Writes two independent draws: pairs for the lattice, and one array a lane for the boreholes. */
  draw(
    stream: RandomStream,
    draw: number,
    cells: Float64Array,
    boreholes: readonly Float64Array[],
  ): void {
    const { workspace, modes, sources, lattice } = this;
    const { kernels, field, amplitudes, noise, weights, projections, boreholeNoise } = workspace;
    const { nx, ny } = lattice;

    fillNormals(workspace, noise, stream, draw, DRAW_PARTS.torus);
    kernels.scaleNoise(field.byteOffset, amplitudes.byteOffset, noise.byteOffset, modes);
    this.transform.apply(field, nx);
    for (let j = 0; j < ny; j++) {
      const from = LANES * j * this.torus.width;
      for (let k = 0; k < LANES * nx; k++) cells[LANES * j * nx + k] = field[from + k];
    }

    fillNormals(workspace, boreholeNoise, stream, draw, DRAW_PARTS.nearBoreholes);
    kernels.projectNoise(
      projections.byteOffset,
      weights.byteOffset,
      this.weighed.length,
      noise.byteOffset,
      modes,
    );
    for (let lane = 0; lane < LANES; lane++) {
      for (let borehole = 0; borehole < sources.length; borehole++) {
        const row = this.remainder.rows[borehole];
        const source = sources[borehole];
        let value =
          typeof source === 'number'
            ? projections[LANES * source + lane]
            : estimateFrom(source, lattice, cells, lane);
        for (let k = 0; k < row.length; k++) value += row[k] * boreholeNoise[LANES * k + lane];
        boreholes[lane][borehole] = value;
      }
    }
  }

  /** Fills the columns of R12 and the rows of K for two boreholes, which share one transform. */
  private weigh({ kriging }: FieldModel, circulant: Circulant, first: number): void {
    const { amplitudes, weights } = this.workspace;
    const { basis } = this;
    const { data } = circulant;
    const { nx, ny } = this.lattice;
    const { width, height } = this.torus;
    const boreholes = this.weighed.slice(first, first + LANES);
    const lanes = boreholes.length;

    for (let lane = 0; lane < lanes; lane++) {
      circulant.layBorehole(kriging.measurements[boreholes[lane]], lane);
      for (let j = 0; j < ny; j++) {
        for (let i = 0; i < nx; i++) {
          const term = (j * nx + i) * kriging.size + boreholes[lane];
          basis[term] = data[LANES * (j * width + i) + lane];
        }
      }
    }
    circulant.transform.apply(data);
    const nodes = width * height;
    for (let lane = 0; lane < lanes; lane++) {
      const row = (first + lane) * this.modes;
      for (let k = 0; k < nodes; k++) {
        if (amplitudes[k] > 0) weights[row + k] = data[LANES * k + lane] / (nodes * amplitudes[k]);
      }
    }
  }
}
