// Finite volumes on a grid framed by one ring of ghost cells: (nx + 2) x (ny + 2) pairs.
// Face arrays hold the east faces of all these cells, then their north faces.
import { addPair, multiplyAdd } from './panel';

/** 1.5 2^52: adding it rounds to an integer, which is left in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;
export const LOG2_OF_10: f64 = 3.321928094887362;

/** 2^x for |x| < 1000: a Taylor series in the fraction, by Estrin's scheme, good to 1e-14. */
export function exp2(x: v128): v128 {
  const rounded = f64x2.add(x, f64x2.splat(ROUNDER));
  const fraction = f64x2.sub(x, f64x2.sub(rounded, f64x2.splat(ROUNDER)));
  const t = f64x2.mul(fraction, f64x2.splat(Math.LN2));
  const t2 = f64x2.mul(t, t);
  const t4 = f64x2.mul(t2, t2);
  const low = multiplyAdd(linear(1, 1, t), t2, linear(1 / 2.0, 1 / 6.0, t));
  const middle = multiplyAdd(linear(1 / 24.0, 1 / 120.0, t), t2, linear(1 / 720.0, 1 / 5040.0, t));
  const top = linear(1 / 3628800.0, 1 / 39916800.0, t);
  const high = multiplyAdd(linear(1 / 40320.0, 1 / 362880.0, t), t2, top);
  const series = multiplyAdd(low, t4, multiplyAdd(middle, t4, high));
  return i64x2.add(series, i64x2.shl(rounded, 52));
}

function linear(constant: f64, slope: f64, t: v128): v128 {
  return f64x2.add(f64x2.splat(constant), f64x2.mul(f64x2.splat(slope), t));
}

/** Writes 1 / T into the framed grid from unframed log10 T. Returns the largest |log10 T|. */
export function setResistivities(target: usize, log10T: usize, nx: i32, ny: i32): f64 {
  let largest = f64x2.splat(0);
  for (let j = 1; j <= ny; j++) {
    let at = target + ((<usize>(j * (nx + 2) + 1)) << 4);
    const end = log10T + ((<usize>nx) << 4);
    do {
      const value = v128.load(log10T);
      largest = f64x2.pmax(largest, f64x2.abs(value));
      v128.store(at, inline.always(exp2(f64x2.mul(value, f64x2.splat(-LOG2_OF_10)))));
      at += 16;
    } while ((log10T += 16) < end);
  }
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** A face's conductance is its length over the resistances of the two half cells in series. */
export function assembleConductances(
  faces: usize,
  resistivities: usize,
  widths: usize,
  heights: usize,
  nx: i32,
  ny: i32,
): void {
  const rowBytes = (<usize>(nx + 2)) << 4;
  const northFaces = faces + rowBytes * <usize>(ny + 2);
  for (let j: usize = 0; j <= <usize>ny; j++) {
    const height = v128.load64_splat(heights + (j << 3));
    const heightAbove = v128.load64_splat(heights + (j << 3), 8);
    const end = (j + 1) * rowBytes - 16;
    let cell = j * rowBytes;
    let column = widths;
    do {
      const width = v128.load64_splat(column);
      const widthBeside = v128.load64_splat(column, 8);
      const here = v128.load(resistivities + cell);
      const beside = v128.load(resistivities + cell, 16);
      const above = v128.load(resistivities + cell + rowBytes);
      const eastward = multiplyAdd(f64x2.mul(here, width), beside, widthBeside);
      const northward = multiplyAdd(f64x2.mul(here, height), above, heightAbove);
      v128.store(faces + cell, f64x2.div(f64x2.add(height, height), eastward));
      v128.store(northFaces + cell, f64x2.div(f64x2.add(width, width), northward));
      column += 8;
    } while ((cell += 16) < end);
  }
}

export function copyInnerCells(target: usize, source: usize, nx: i32, ny: i32): void {
  for (let j = 1; j <= ny; j++) {
    const row = (<usize>(j * (nx + 2) + 1)) << 4;
    memory.copy(target + row, source + row, (<usize>nx) << 4);
  }
}

function addInflow(gain: usize, conductance: usize, head: usize): void {
  addPair(gain, f64x2.mul(v128.load(conductance), v128.load(head)));
}

/** Writes each cell's net gain of water while every inner head is zero, which is the right-hand side. */
export function startGains(
  gains: usize,
  sources: usize,
  conductances: usize,
  heads: usize,
  nx: i32,
  ny: i32,
): void {
  const rowBytes = (<usize>(nx + 2)) << 4;
  const north = conductances + rowBytes * <usize>(ny + 2);
  const lastRow = rowBytes * <usize>ny;
  copyInnerCells(gains, sources, nx, ny);
  for (let row = rowBytes; row <= lastRow; row += rowBytes) {
    const last = row + rowBytes - 32;
    addInflow(gains + row + 16, conductances + row, heads + row);
    addInflow(gains + last, conductances + last, heads + last + 16);
  }
  for (let column: usize = 16; column < rowBytes - 16; column += 16) {
    const last = lastRow + column;
    addInflow(gains + rowBytes + column, north + column, heads + column);
    addInflow(gains + last, north + last, heads + last + rowBytes);
  }
}

/** Writes and returns the flow to the neighbour `offset` bytes on. Head and correction are differenced apart to keep the digits. */
function flowThrough(
  flow: usize,
  conductance: usize,
  head: usize,
  correction: usize,
  offset: usize,
): v128 {
  const coarse = f64x2.sub(v128.load(head), v128.load(head + offset));
  const fine = f64x2.sub(v128.load(correction), v128.load(correction + offset));
  const value = f64x2.mul(v128.load(conductance), f64x2.add(coarse, fine));
  v128.store(flow, value);
  return value;
}

/**
 * Writes the flow through every face and each cell's net gain of water. `totals` gets two pairs:
 * the sum of |gain|, and the most by which a |gain| exceeds `tolerance` times the cell's flows.
 */
export function balanceCells(
  flows: usize,
  gains: usize,
  totals: usize,
  conductances: usize,
  heads: usize,
  corrections: usize,
  sources: usize,
  nx: i32,
  ny: i32,
  tolerance: f64,
): void {
  const rowBytes = (<usize>(nx + 2)) << 4;
  const north = rowBytes * <usize>(ny + 2);
  const allowed = f64x2.splat(tolerance);
  let total = f64x2.splat(0);
  let excess = f64x2.splat(0);
  for (let cell: usize = 16; cell < rowBytes - 16; cell += 16)
    flowThrough(
      flows + north + cell,
      conductances + north + cell,
      heads + cell,
      corrections + cell,
      rowBytes,
    );
  for (let row = rowBytes; row < north - rowBytes; row += rowBytes) {
    const end = row + rowBytes - 16;
    let west = flowThrough(flows + row, conductances + row, heads + row, corrections + row, 16);
    let cell = row + 16;
    do {
      const east = inline.always(
        flowThrough(flows + cell, conductances + cell, heads + cell, corrections + cell, 16),
      );
      const northward = inline.always(
        flowThrough(
          flows + north + cell,
          conductances + north + cell,
          heads + cell,
          corrections + cell,
          rowBytes,
        ),
      );
      const south = v128.load(flows + north - rowBytes + cell);
      const net = f64x2.add(f64x2.sub(west, east), f64x2.sub(south, northward));
      const gain = f64x2.add(net, v128.load(sources + cell));
      const across = f64x2.add(f64x2.abs(west), f64x2.abs(east));
      const along = f64x2.add(f64x2.abs(south), f64x2.abs(northward));
      const limit = f64x2.mul(allowed, f64x2.add(across, along));
      v128.store(gains + cell, gain);
      total = f64x2.add(total, f64x2.abs(gain));
      excess = f64x2.pmax(excess, f64x2.sub(f64x2.abs(gain), limit));
      west = east;
    } while ((cell += 16) < end);
  }
  v128.store(totals, total);
  v128.store(totals, excess, 16);
}
