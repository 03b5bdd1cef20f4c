import type { RowWriter } from './cholesky';
import { semidefiniteRoot } from './dense';
import { createWorkspace, float32, QUAD, quads, roundUp, wideQuads } from './kernels';
import { fillNormals, RANDOM_LAYOUT, type RandomStream } from './random';

/** Rows of the triangle that one call multiplies. */
const BAND = 32;

/** Normal vectors with a given covariance matrix, four at a time, as R u with R R^T that matrix. */
export class CorrelatedNormals {
  /** The largest error in a covariance. */
  readonly misfit: number;
  /** The variables in an order that makes R triangular. */
  private readonly order: Int32Array;
  private readonly stride: number;
  private readonly workspace;

  /** A variable that the others fix to within a variance of `tolerance` gets no noise of its own. */
  constructor(size: number, covariance: RowWriter, tolerance: number) {
    const { rows, order, misfit } = semidefiniteRoot(size, covariance, tolerance);
    this.misfit = misfit;
    this.order = order;
    this.stride = roundUp(rows.at(0)?.length ?? 0, QUAD);
    this.workspace = createWorkspace({
      ...RANDOM_LAYOUT,
      root: float32(roundUp(size, QUAD) * this.stride),
      noise: quads(this.stride),
      sums: wideQuads(size),
    });
    order.forEach((variable, row) => {
      this.workspace.root.set(rows[variable].subarray(0, row + 1), row * this.stride);
    });
  }

  /** The normals in u. */
  get rank(): number {
    return this.stride;
  }

  /** The columns of R, one after another. */
  columns(): Float32Array {
    const { order, stride } = this;
    const columns = new Float32Array(stride * order.length);
    order.forEach((variable, row) => {
      for (let k = 0; k < stride; k++)
        columns[k * order.length + variable] = this.workspace.root[row * stride + k];
    });
    return columns;
  }

  /** u, as quads that the next call overwrites. */
  noise(stream: RandomStream, draw: number, part: number): Float32Array {
    fillNormals(this.workspace, this.workspace.noise, stream, draw, part);
    return this.workspace.noise;
  }

  /** Adds a draw to the wide quads of `target`, from its `first` on. */
  addTo(
    target: Float64Array,
    first: number,
    stream: RandomStream,
    draw: number,
    part: number,
  ): void {
    const { order, stride, workspace } = this;
    const { kernels, root, sums } = workspace;
    const noise = this.noise(stream, draw, part);
    sums.fill(0);
    for (let row = 0; row < order.length; row += BAND) {
      kernels.addProduct(
        sums.byteOffset + row * QUAD * sums.BYTES_PER_ELEMENT,
        root.byteOffset + row * stride * root.BYTES_PER_ELEMENT,
        stride,
        Math.min(BAND, order.length - row),
        noise.byteOffset,
        Math.min(stride, row + BAND),
      );
    }
    for (let row = 0; row < order.length; row++) {
      const at = QUAD * (first + order[row]);
      for (let lane = 0; lane < QUAD; lane++) target[at + lane] += sums[QUAD * row + lane];
    }
  }
}
