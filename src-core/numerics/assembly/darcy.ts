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
    for (const end = log10T + ((<usize>nx) << 4); log10T < end; log10T += 16, at += 16) {
      const value = v128.load(log10T);
      largest = f64x2.pmax(largest, f64x2.abs(value));
      v128.store(at, exp2(f64x2.mul(value, f64x2.splat(-LOG2_OF_10))));
    }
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
    for (let i: usize = 0; i <= <usize>nx; i++) {
      const cell = j * rowBytes + (i << 4);
      const width = v128.load64_splat(widths + (i << 3));
      const widthBeside = v128.load64_splat(widths + (i << 3), 8);
      const here = v128.load(resistivities + cell);
      const beside = v128.load(resistivities + cell, 16);
      const above = v128.load(resistivities + cell + rowBytes);
      const eastward = multiplyAdd(f64x2.mul(here, width), beside, widthBeside);
      const northward = multiplyAdd(f64x2.mul(here, height), above, heightAbove);
      v128.store(faces + cell, f64x2.div(f64x2.add(height, height), eastward));
      v128.store(northFaces + cell, f64x2.div(f64x2.add(width, width), northward));
    }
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

/** The fall in head to a neighbour. Head and correction are differenced apart to keep the digits. */
function headDrop(head: usize, correction: usize, offset: usize): v128 {
  const coarse = f64x2.sub(v128.load(head), v128.load(head + offset));
  return f64x2.add(coarse, f64x2.sub(v128.load(correction), v128.load(correction + offset)));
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
  for (let j: usize = 0; j <= <usize>ny; j++) {
    let westFlow = f64x2.splat(0);
    for (let i: usize = 0; i <= <usize>nx; i++) {
      const cell = j * rowBytes + (i << 4);
      const eastDrop = inline.always(headDrop(heads + cell, corrections + cell, 16));
      const northDrop = inline.always(headDrop(heads + cell, corrections + cell, rowBytes));
      const eastFlow = f64x2.mul(v128.load(conductances + cell), eastDrop);
      const northFlow = f64x2.mul(v128.load(conductances + north + cell), northDrop);
      v128.store(flows + cell, eastFlow);
      v128.store(flows + north + cell, northFlow);
      if (i > 0 && j > 0) {
        const southFlow = v128.load(flows + north + cell - rowBytes);
        const net = f64x2.add(f64x2.sub(westFlow, eastFlow), f64x2.sub(southFlow, northFlow));
        const gain = f64x2.add(net, v128.load(sources + cell));
        const across = f64x2.add(f64x2.abs(westFlow), f64x2.abs(eastFlow));
        const along = f64x2.add(f64x2.abs(southFlow), f64x2.abs(northFlow));
        const limit = f64x2.mul(allowed, f64x2.add(across, along));
        v128.store(gains + cell, gain);
        total = f64x2.add(total, f64x2.abs(gain));
        excess = f64x2.pmax(excess, f64x2.sub(f64x2.abs(gain), limit));
      }
      westFlow = eastFlow;
    }
  }
  v128.store(totals, total);
  v128.store(totals, excess, 16);
}
