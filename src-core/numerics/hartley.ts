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

export class HartleyTransform {
  constructor(
    private readonly torus: Torus,
    private readonly workspace: Workspace<HartleyLayout>,
  ) {
    fillTwiddles(workspace.rowTwiddles, torus.width);
    fillTwiddles(workspace.columnTwiddles, torus.height);
  }

  /** Transforms both lanes of `data` in place. Only its first `columns` columns come out right. */
  apply(data: Float64Array, columns: number = this.torus.width): void {
    const { kernels, rowTwiddles, columnTwiddles, fftScratch } = this.workspace;
    kernels.hartley(
      data.byteOffset,
      this.torus.width,
      this.torus.height,
      columns,
      rowTwiddles.byteOffset,
      columnTwiddles.byteOffset,
      fftScratch.byteOffset,
    );
  }
}

function fillTwiddles(table: Float64Array, length: number): void {
  if (nextFastLength(length) !== length) throw new RangeError(`no FFT of length ${length}`);
  for (let k = 0; k < length; k++) {
    const angle = (2 * Math.PI * k) / length;
    table[4 * k] = table[4 * k + 1] = Math.cos(angle);
    table[4 * k + 2] = Math.sin(angle);
    table[4 * k + 3] = -Math.sin(angle);
  }
}
