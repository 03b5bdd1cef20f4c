// A self-sorting (Stockham) mixed-radix FFT. A v128 holds (real, imaginary): once if T is
// f64, and twice, for two separate transforms, if T is f32.
// A twiddle factor w takes two: (Re w, Re w) and (-Im w, Im w).

const TWIDDLE_BYTES: usize = 32;
/** Lines transformed together: four vectors fill a cache line. */
const BATCH: i32 = 4;

function swapParts<T>(z: v128): v128 {
  if (sizeof<T>() === 4) return v128.shuffle<f32>(z, z, 1, 0, 3, 2);
  return v128.shuffle<f64>(z, z, 1, 0);
}

export function timesMinusI<T>(z: v128): v128 {
  const imaginarySigns = sizeof<T>() === 4 ? f32x4(0, -0.0, 0, -0.0) : f64x2(0, -0.0);
  return v128.xor(swapParts<T>(z), imaginarySigns);
}

export function scale<T>(z: v128, factor: f64): v128 {
  return v128.mul<T>(z, v128.splat<T>(<T>factor));
}

function storeRotated<T>(target: usize, z: v128, twiddle: usize): void {
  const direct = v128.mul<T>(z, v128.load(twiddle));
  v128.store(target, v128.add<T>(direct, v128.mul<T>(swapParts<T>(z), v128.load(twiddle, 16))));
}

// Each butterfly reads at x + k gap, and writes at y + k run after rotating by the twiddle k w.

function butterfly2<T>(x: usize, gap: usize, y: usize, run: usize, table: usize, w: usize): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  v128.store(y, v128.add<T>(a, b));
  inline.always(storeRotated<T>(y + run, v128.sub<T>(a, b), table + w));
}

function butterfly3<T>(x: usize, gap: usize, y: usize, run: usize, table: usize, w: usize): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  const c = v128.load(x + 2 * gap);
  const sum = v128.add<T>(b, c);
  const even = v128.sub<T>(a, scale<T>(sum, 0.5));
  const odd = scale<T>(timesMinusI<T>(v128.sub<T>(b, c)), 0.8660254037844386); // sin(2 pi / 3)
  v128.store(y, v128.add<T>(a, sum));
  inline.always(storeRotated<T>(y + run, v128.add<T>(even, odd), table + w));
  inline.always(storeRotated<T>(y + 2 * run, v128.sub<T>(even, odd), table + 2 * w));
}

function butterfly4<T>(x: usize, gap: usize, y: usize, run: usize, table: usize, w: usize): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  const c = v128.load(x + 2 * gap);
  const d = v128.load(x + 3 * gap);
  const evenSum = v128.add<T>(a, c);
  const evenDifference = v128.sub<T>(a, c);
  const oddSum = v128.add<T>(b, d);
  const oddDifference = timesMinusI<T>(v128.sub<T>(b, d));
  v128.store(y, v128.add<T>(evenSum, oddSum));
  inline.always(storeRotated<T>(y + run, v128.add<T>(evenDifference, oddDifference), table + w));
  inline.always(storeRotated<T>(y + 2 * run, v128.sub<T>(evenSum, oddSum), table + 2 * w));
  inline.always(
    storeRotated<T>(y + 3 * run, v128.sub<T>(evenDifference, oddDifference), table + 3 * w),
  );
}

// Cosines and sines of one and two fifths of a turn.
const COS_1: f64 = 0.30901699437494745;
const COS_2: f64 = -0.8090169943749475;
const SIN_1: f64 = 0.9510565162951535;
const SIN_2: f64 = 0.5877852522924731;

function butterfly5<T>(x: usize, gap: usize, y: usize, run: usize, table: usize, w: usize): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  const c = v128.load(x + 2 * gap);
  const d = v128.load(x + 3 * gap);
  const e = v128.load(x + 4 * gap);
  const outerSum = v128.add<T>(b, e);
  const innerSum = v128.add<T>(c, d);
  const outerDifference = timesMinusI<T>(v128.sub<T>(b, e));
  const innerDifference = timesMinusI<T>(v128.sub<T>(c, d));
  const even1 = v128.add<T>(a, v128.add<T>(scale<T>(outerSum, COS_1), scale<T>(innerSum, COS_2)));
  const even2 = v128.add<T>(a, v128.add<T>(scale<T>(outerSum, COS_2), scale<T>(innerSum, COS_1)));
  const odd1 = v128.add<T>(scale<T>(outerDifference, SIN_1), scale<T>(innerDifference, SIN_2));
  const odd2 = v128.sub<T>(scale<T>(outerDifference, SIN_2), scale<T>(innerDifference, SIN_1));
  v128.store(y, v128.add<T>(a, v128.add<T>(outerSum, innerSum)));
  inline.always(storeRotated<T>(y + run, v128.add<T>(even1, odd1), table + w));
  inline.always(storeRotated<T>(y + 2 * run, v128.add<T>(even2, odd2), table + 2 * w));
  inline.always(storeRotated<T>(y + 3 * run, v128.sub<T>(even2, odd2), table + 3 * w));
  inline.always(storeRotated<T>(y + 4 * run, v128.sub<T>(even1, odd1), table + 4 * w));
}

/** Transforms `lines` interleaved lines from x, with y as spare. Returns where the result is. */
function transformBatch<T>(x: usize, y: usize, length: i32, lines: i32, table: usize): usize {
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
        for (; from < end; from += 16, to += 16) butterfly4<T>(from, gap, to, run, table, w);
      } else if (radix === 2) {
        for (; from < end; from += 16, to += 16) butterfly2<T>(from, gap, to, run, table, w);
      } else if (radix === 3) {
        for (; from < end; from += 16, to += 16) butterfly3<T>(from, gap, to, run, table, w);
      } else {
        for (; from < end; from += 16, to += 16) butterfly5<T>(from, gap, to, run, table, w);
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
 * lie `step` bytes apart. `scratch` holds 8 `length` vectors.
 */
export function transformLines<T>(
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
    packed = transformBatch<T>(scratch, spare, length, lines, table);
    for (let element = start; element < end; element += step) {
      for (let line: usize = 0; line < batchBytes; line += lineStep, packed += 16) {
        v128.store(element + line, v128.load(packed));
      }
    }
  }
}
