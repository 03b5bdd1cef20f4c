// The Hartley transform H, with kernel cos + sin, is the real cousin of the DFT. It is its own
// inverse up to the factor width x height, and it diagonalises every symmetric circulant matrix.
import { float64, pairs, type Workspace } from './kernels';

export interface Torus {
  readonly width: number;
  readonly height: number;
}

/** The smallest length of at least `length` that the FFT takes: a product of 2s, 3s and 5s. */
export function nextFastLength(length: number): number {
  for (let candidate = Math.max(1, Math.ceil(length)); ; candidate++) {
    let rest = candidate;
    for (const prime of [2, 3, 5]) {
      while (rest % prime === 0) rest /= prime;
    }
    if (rest === 1) return candidate;
  }
}

type HartleyLayout = Record<
  'rowTwiddles' | 'columnTwiddles' | 'fftScratch',
  ReturnType<typeof float64>
>;

/** What a workspace must include to serve a `HartleyTransform`. */
export function hartleyLayout({ width, height }: Torus): HartleyLayout {
  return {
    rowTwiddles: float64(4 * width),
    columnTwiddles: float64(4 * height),
    fftScratch: pairs(8 * Math.max(width, height)),
  };
}

/** The transform of float64 pairs or of float32 quads, whichever it is first given. */
export class HartleyTransform<Data extends Float64Array | Float32Array = Float64Array> {
  private hasTwiddles = false;

  constructor(
    private readonly torus: Torus,
    private readonly workspace: Workspace<HartleyLayout>,
  ) {}

  /** Transforms every lane of `data` in place. Only its first `columns` columns come out right. */
  apply(data: Data, columns: number = this.torus.width): void {
    const { kernels, rowTwiddles, columnTwiddles, fftScratch } = this.workspace;
    const { width, height } = this.torus;
    const isSingle = data instanceof Float32Array;
    if (!this.hasTwiddles) {
      fillTwiddles(isSingle ? asFloat32(rowTwiddles) : rowTwiddles, width);
      fillTwiddles(isSingle ? asFloat32(columnTwiddles) : columnTwiddles, height);
      this.hasTwiddles = true;
    }
    (isSingle ? kernels.hartleyQuads : kernels.hartleyPairs)(
      data.byteOffset,
      width,
      height,
      columns,
      rowTwiddles.byteOffset,
      columnTwiddles.byteOffset,
      fftScratch.byteOffset,
    );
  }
}

function asFloat32({ buffer, byteOffset, length }: Float64Array): Float32Array {
  return new Float32Array(buffer, byteOffset, 2 * length);
}

function fillTwiddles(table: Float64Array | Float32Array, length: number): void {
  if (nextFastLength(length) !== length) throw new RangeError(`no FFT of length ${length}`);
  const lanes = table.length / length / 2;
  for (let k = 0; k < length; k++) {
    const angle = (2 * Math.PI * k) / length;
    for (let lane = 0; lane < lanes; lane++) {
      table[2 * k * lanes + lane] = Math.cos(angle);
      table[(2 * k + 1) * lanes + lane] = lane % 2 === 0 ? Math.sin(angle) : -Math.sin(angle);
    }
  }
}
