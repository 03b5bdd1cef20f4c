import { timesMinusI, transformLines } from './fft';

/**
 * Replaces x(k) by ((1 + i) x(k) + (1 - i) x(-k)) / 2. The DFT of that has the real kernel
 * cos + sin, so it no longer mixes the two lanes.
 */
function foldOpposites(data: usize, width: i32, height: i32): void {
  const half = f64x2.splat(0.5);
  for (let row = 0; row <= height >> 1; row++) {
    const oppositeRow = row === 0 ? 0 : height - row;
    const columns = row === oppositeRow ? (width >> 1) + 1 : width;
    for (let column = 0; column < columns; column++) {
      const oppositeColumn = column === 0 ? 0 : width - column;
      const here = data + ((<usize>(row * width + column)) << 4);
      const opposite = data + ((<usize>(oppositeRow * width + oppositeColumn)) << 4);
      const a = f64x2.mul(v128.load(here), half);
      const b = f64x2.mul(v128.load(opposite), half);
      const sum = f64x2.add(a, b);
      const turned = timesMinusI(f64x2.sub(a, b));
      v128.store(here, f64x2.sub(sum, turned));
      v128.store(opposite, f64x2.add(sum, turned));
    }
  }
}

/**
 * The unnormalised two-dimensional Hartley transform of both lanes, in place, for the price of one
 * complex FFT. Only the first `columns` columns of the result are computed.
 */
export function hartley(
  data: usize,
  width: i32,
  height: i32,
  columns: i32,
  rowTwiddles: usize,
  columnTwiddles: usize,
  scratch: usize,
): void {
  const rowBytes = (<usize>width) << 4;
  foldOpposites(data, width, height);
  transformLines(data, width, 16, height, rowBytes, rowTwiddles, scratch);
  transformLines(data, height, rowBytes, columns, 16, columnTwiddles, scratch);
}
