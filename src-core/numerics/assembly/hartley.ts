import { scale, timesMinusI, transformLines } from './fft';

/**
 * Replaces x(k) by ((1 + i) x(k) + (1 - i) x(-k)) / 2. The DFT of that has the real kernel
 * cos + sin, so it no longer mixes the lanes.
 */
function foldOpposites<T>(data: usize, width: i32, height: i32): void {
  for (let row = 0; row <= height >> 1; row++) {
    const oppositeRow = row === 0 ? 0 : height - row;
    const columns = row === oppositeRow ? (width >> 1) + 1 : width;
    let column = 0;
    do {
      const oppositeColumn = column === 0 ? 0 : width - column;
      const here = data + ((<usize>(row * width + column)) << 4);
      const opposite = data + ((<usize>(oppositeRow * width + oppositeColumn)) << 4);
      const a = scale<T>(v128.load(here), 0.5);
      const b = scale<T>(v128.load(opposite), 0.5);
      const sum = v128.add<T>(a, b);
      const turned = timesMinusI<T>(v128.sub<T>(a, b));
      v128.store(here, v128.sub<T>(sum, turned));
      v128.store(opposite, v128.add<T>(sum, turned));
    } while (++column < columns);
  }
}

/**
 * The unnormalised two-dimensional Hartley transform of every lane, in place, for one complex FFT
 * to two lanes. Only the first `columns` columns of the result are computed.
 */
function hartley<T>(
  data: usize,
  width: i32,
  height: i32,
  columns: i32,
  rowTwiddles: usize,
  columnTwiddles: usize,
  scratch: usize,
): void {
  const rowBytes = (<usize>width) << 4;
  foldOpposites<T>(data, width, height);
  transformLines<T>(data, width, 16, height, rowBytes, rowTwiddles, scratch);
  transformLines<T>(data, height, rowBytes, columns, 16, columnTwiddles, scratch);
}

export function hartleyPairs(
  data: usize,
  width: i32,
  height: i32,
  columns: i32,
  rowTwiddles: usize,
  columnTwiddles: usize,
  scratch: usize,
): void {
  hartley<f64>(data, width, height, columns, rowTwiddles, columnTwiddles, scratch);
}

export function hartleyQuads(
  data: usize,
  width: i32,
  height: i32,
  columns: i32,
  rowTwiddles: usize,
  columnTwiddles: usize,
  scratch: usize,
): void {
  hartley<f32>(data, width, height, columns, rowTwiddles, columnTwiddles, scratch);
}
