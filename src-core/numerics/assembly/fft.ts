// A self-sorting (Stockham) mixed-radix FFT. A complex number is one v128, (real, imaginary).
// A twiddle factor w takes two: (Re w, Re w) and (-Im w, Im w).

const TWIDDLE_BYTES: usize = 32;
/** Lines transformed together: four complex numbers fill a cache line. */
const BATCH: i32 = 4;

function swapLanes(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

export function timesMinusI(z: v128): v128 {
  return v128.xor(swapLanes(z), f64x2(0, -0.0));
}

function scale(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

function storeRotated(target: usize, z: v128, twiddle: usize): void {
  const direct = f64x2.mul(z, v128.load(twiddle));
  v128.store(target, f64x2.add(direct, f64x2.mul(swapLanes(z), v128.load(twiddle, 16))));
}

// Each butterfly reads at x + k gap, and writes at y + k run after rotating by the twiddle k w.

function butterfly2(x: usize, gap: usize, y: usize, run: usize, table: usize, w: usize): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  v128.store(y, f64x2.add(a, b));
  inline.always(storeRotated(y + run, f64x2.sub(a, b), table + w));
}

function butterfly3(x: usize, gap: usize, y: usize, run: usize, table: usize, w: usize): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  const c = v128.load(x + 2 * gap);
  const sum = f64x2.add(b, c);
  const even = f64x2.sub(a, scale(sum, 0.5));
  const odd = scale(timesMinusI(f64x2.sub(b, c)), 0.8660254037844386); // sin(2 pi / 3)
  v128.store(y, f64x2.add(a, sum));
  inline.always(storeRotated(y + run, f64x2.add(even, odd), table + w));
  inline.always(storeRotated(y + 2 * run, f64x2.sub(even, odd), table + 2 * w));
}

function butterfly4(x: usize, gap: usize, y: usize, run: usize, table: usize, w: usize): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  const c = v128.load(x + 2 * gap);
  const d = v128.load(x + 3 * gap);
  const evenSum = f64x2.add(a, c);
  const evenDifference = f64x2.sub(a, c);
  const oddSum = f64x2.add(b, d);
  const oddDifference = timesMinusI(f64x2.sub(b, d));
  v128.store(y, f64x2.add(evenSum, oddSum));
  inline.always(storeRotated(y + run, f64x2.add(evenDifference, oddDifference), table + w));
  inline.always(storeRotated(y + 2 * run, f64x2.sub(evenSum, oddSum), table + 2 * w));
  inline.always(storeRotated(y + 3 * run, f64x2.sub(evenDifference, oddDifference), table + 3 * w));
}

// Cosines and sines of one and two fifths of a turn.
const COS_1: f64 = 0.30901699437494745;
const COS_2: f64 = -0.8090169943749475;
const SIN_1: f64 = 0.9510565162951535;
const SIN_2: f64 = 0.5877852522924731;

function butterfly5(x: usize, gap: usize, y: usize, run: usize, table: usize, w: usize): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  const c = v128.load(x + 2 * gap);
  const d = v128.load(x + 3 * gap);
  const e = v128.load(x + 4 * gap);
  const outerSum = f64x2.add(b, e);
  const innerSum = f64x2.add(c, d);
  const outerDifference = timesMinusI(f64x2.sub(b, e));
  const innerDifference = timesMinusI(f64x2.sub(c, d));
  const even1 = f64x2.add(a, f64x2.add(scale(outerSum, COS_1), scale(innerSum, COS_2)));
  const even2 = f64x2.add(a, f64x2.add(scale(outerSum, COS_2), scale(innerSum, COS_1)));
  const odd1 = f64x2.add(scale(outerDifference, SIN_1), scale(innerDifference, SIN_2));
  const odd2 = f64x2.sub(scale(outerDifference, SIN_2), scale(innerDifference, SIN_1));
  v128.store(y, f64x2.add(a, f64x2.add(outerSum, innerSum)));
  inline.always(storeRotated(y + run, f64x2.add(even1, odd1), table + w));
  inline.always(storeRotated(y + 2 * run, f64x2.add(even2, odd2), table + 2 * w));
  inline.always(storeRotated(y + 3 * run, f64x2.sub(even2, odd2), table + 3 * w));
  inline.always(storeRotated(y + 4 * run, f64x2.sub(even1, odd1), table + 4 * w));
}

/** Transforms `lines` interleaved lines from x, with y as spare. Returns where the result is. */
function transformBatch(x: usize, y: usize, length: i32, lines: i32, table: usize): usize {
  let run = (<usize>lines) << 4;
  let twiddleStep = TWIDDLE_BYTES;
  while (length > 1) {
    const radix = length % 4 === 0 ? 4 : length % 2 === 0 ? 2 : length % 3 === 0 ? 3 : 5;
    length /= radix;
    const gap = <usize>length * run;
    for (let group: usize = 0; group < <usize>length; group++) {
      const w = group * twiddleStep;
      let from = x + group * run;
      let to = y + group * run * radix;
      const end = from + run;
      if (radix === 4) {
        for (; from < end; from += 16, to += 16) butterfly4(from, gap, to, run, table, w);
      } else if (radix === 2) {
        for (; from < end; from += 16, to += 16) butterfly2(from, gap, to, run, table, w);
      } else if (radix === 3) {
        for (; from < end; from += 16, to += 16) butterfly3(from, gap, to, run, table, w);
      } else {
        for (; from < end; from += 16, to += 16) butterfly5(from, gap, to, run, table, w);
      }
    }
    run *= radix;
    twiddleStep *= radix;
    const written = y;
    y = x;
    x = written;
  }
  return x;
}

/**
 * The forward DFT, in place, of `count` lines that start `lineStep` bytes apart and whose elements
 * lie `step` bytes apart. `scratch` holds 8 `length` complex numbers.
 */
export function transformLines(
  data: usize,
  length: i32,
  step: usize,
  count: i32,
  lineStep: usize,
  table: usize,
  scratch: usize,
): void {
  const spare = scratch + ((<usize>(length * BATCH)) << 4);
  for (let first = 0; first < count; first += BATCH) {
    const lines = min(BATCH, count - first);
    const start = data + <usize>first * lineStep;
    const end = start + <usize>length * step;
    const batchBytes = <usize>lines * lineStep;

    let packed = scratch;
    for (let element = start; element < end; element += step) {
      for (let line: usize = 0; line < batchBytes; line += lineStep, packed += 16) {
        v128.store(packed, v128.load(element + line));
      }
    }
    packed = transformBatch(scratch, spare, length, lines, table);
    for (let element = start; element < end; element += step) {
      for (let line: usize = 0; line < batchBytes; line += lineStep, packed += 16) {
        v128.store(element + line, v128.load(packed));
      }
    }
  }
}
