// Four sums of the same plane waves, averaged over the cells of a rectilinear grid and taken at points.
import {
  createWorkspace,
  float32,
  float64,
  QUAD,
  quads,
  roundUp,
  wideQuads,
  type ArraySpec,
} from './kernels';

/** Waves are added this many at a time, so that their tables stay in cache. */
export const WAVE_BLOCK = 64;
const ROW_BYTES = 2 * WAVE_BLOCK * Float32Array.BYTES_PER_ELEMENT;

export interface Waves {
  /** Wave vectors, in turns a metre. Their number is a multiple of `WAVE_BLOCK`. */
  readonly east: Float64Array;
  readonly north: Float64Array;
  /** Two quads a wave: for each four waves, those of their cosines and then those of their sines. */
  readonly amplitudes: Float32Array;
}

export class WaveSums {
  /** Wide quads. */
  readonly atPoints: Float64Array;
  private readonly columns: number;
  private readonly rows: number;
  private readonly workspace;

  constructor(
    private readonly xEdges: Float64Array,
    private readonly yEdges: Float64Array,
    private readonly points: readonly { readonly x: number; readonly y: number }[],
  ) {
    this.columns = roundUp(xEdges.length - 1, QUAD);
    this.rows = roundUp(yEdges.length - 1, 2);
    const table = (rows: number): ArraySpec<Float32Array> => float32(2 * WAVE_BLOCK * rows);
    this.workspace = createWorkspace({
      east: float64(WAVE_BLOCK),
      north: float64(WAVE_BLOCK),
      amplitudes: quads(2 * WAVE_BLOCK),
      turned: quads(4 * WAVE_BLOCK),
      byColumn: table(this.columns),
      byRow: table(this.rows),
      byPoint: table(roundUp(points.length, QUAD)),
      cells: wideQuads(this.columns * this.rows),
      atPoints: wideQuads(points.length),
    });
    this.atPoints = this.workspace.atPoints;
  }

  /** Writes the cells' averages as wide quads, and leaves the points' values in `atPoints`. */
  evaluate(waves: Waves, target: Float64Array): void {
    const { cells, atPoints, east, north, amplitudes } = this.workspace;
    cells.fill(0);
    atPoints.fill(0);
    for (let first = 0; first < waves.east.length; first += WAVE_BLOCK) {
      const end = first + WAVE_BLOCK;
      east.set(waves.east.subarray(first, end));
      north.set(waves.north.subarray(first, end));
      amplitudes.set(waves.amplitudes.subarray(2 * QUAD * first, 2 * QUAD * end));
      this.addToCells();
      this.addToPoints();
    }
    const [length, stride] = [QUAD * (this.xEdges.length - 1), QUAD * this.columns];
    for (let j = 0; j < this.yEdges.length - 1; j++)
      target.set(cells.subarray(j * stride, j * stride + length), j * length);
  }

  private addToCells(): void {
    const { kernels, cells, byColumn, byRow, east, north, amplitudes, turned } = this.workspace;
    this.tabulateAxis(byColumn, east.byteOffset, this.xEdges);
    this.tabulateAxis(byRow, north.byteOffset, this.yEdges);
    kernels.addWaves(
      cells.byteOffset,
      byColumn.byteOffset,
      this.columns,
      byRow.byteOffset,
      this.rows,
      amplitudes.byteOffset,
      WAVE_BLOCK,
      turned.byteOffset,
    );
  }

  private tabulateAxis(table: Float32Array, wavenumbers: number, edges: Float64Array): void {
    const { kernels } = this.workspace;
    for (let k = 0, row = table.byteOffset; k < edges.length - 1; k++, row += ROW_BYTES) {
      const centre = (edges[k] + edges[k + 1]) / 2;
      kernels.tabulateWaves(
        row,
        wavenumbers,
        wavenumbers,
        WAVE_BLOCK,
        centre,
        0,
        edges[k + 1] - edges[k],
      );
    }
  }

  private addToPoints(): void {
    const { kernels, atPoints, byPoint, east, north, amplitudes } = this.workspace;
    let row = byPoint.byteOffset;
    for (const { x, y } of this.points) {
      kernels.tabulateWaves(row, east.byteOffset, north.byteOffset, WAVE_BLOCK, x, y, 0);
      row += ROW_BYTES;
    }
    const terms = 2 * WAVE_BLOCK;
    kernels.addProduct(
      atPoints.byteOffset,
      byPoint.byteOffset,
      terms,
      this.points.length,
      amplitudes.byteOffset,
      terms,
    );
  }
}
