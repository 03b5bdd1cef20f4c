// A self-sorting (Stockham) mixed-radix FFT. A v128 holds (real, imaginary): once if T is
// f64, and twice, for two separate transforms, if T is f32.
// A twiddle factor w takes two: (Re w, Re w) and (-Im w, Im w).

const TWIDDLE_BYTES: usize = 32;
/** Lines transformed together: four vectors fill a cache line. */
const BATCH: i32 = 4;
const SIN_THIRD: f64 = 0.8660254037844386;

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

function storeRotated<T>(target: usize, z: v128, twiddle: usize, isRotated: bool): void {
  if (!isRotated) {
    v128.store(target, z);
    return;
  }
  const direct = v128.mul<T>(z, v128.load(twiddle));
  v128.store(target, v128.add<T>(direct, v128.mul<T>(swapParts<T>(z), v128.load(twiddle, 16))));
}

// Each butterfly reads at x + k gap, and writes at y + k run after rotating by the twiddle k w.

function butterfly2<T>(
  x: usize,
  gap: usize,
  y: usize,
  run: usize,
  table: usize,
  w: usize,
  isRotated: bool,
): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  v128.store(y, v128.add<T>(a, b));
  inline.always(storeRotated<T>(y + run, v128.sub<T>(a, b), table + w, isRotated));
}

function butterfly3<T>(
  x: usize,
  gap: usize,
  y: usize,
  run: usize,
  table: usize,
  w: usize,
  isRotated: bool,
): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  const c = v128.load(x + 2 * gap);
  const sum = v128.add<T>(b, c);
  const even = v128.sub<T>(a, scale<T>(sum, 0.5));
  const odd = scale<T>(timesMinusI<T>(v128.sub<T>(b, c)), SIN_THIRD);
  v128.store(y, v128.add<T>(a, sum));
  inline.always(storeRotated<T>(y + run, v128.add<T>(even, odd), table + w, isRotated));
  inline.always(storeRotated<T>(y + 2 * run, v128.sub<T>(even, odd), table + 2 * w, isRotated));
}

function butterfly4<T>(
  x: usize,
  gap: usize,
  y: usize,
  run: usize,
  table: usize,
  w: usize,
  isRotated: bool,
): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  const c = v128.load(x + 2 * gap);
  const d = v128.load(x + 3 * gap);
  const evenSum = v128.add<T>(a, c);
  const evenDifference = v128.sub<T>(a, c);
  const oddSum = v128.add<T>(b, d);
  const oddDifference = timesMinusI<T>(v128.sub<T>(b, d));
  v128.store(y, v128.add<T>(evenSum, oddSum));
  inline.always(
    storeRotated<T>(y + run, v128.add<T>(evenDifference, oddDifference), table + w, isRotated),
  );
  inline.always(
    storeRotated<T>(y + 2 * run, v128.sub<T>(evenSum, oddSum), table + 2 * w, isRotated),
  );
  inline.always(
    storeRotated<T>(
      y + 3 * run,
      v128.sub<T>(evenDifference, oddDifference),
      table + 3 * w,
      isRotated,
    ),
  );
}

// Cosines and sines of one and two fifths of a turn.
const COS_1: f64 = 0.30901699437494745;
const COS_2: f64 = -0.8090169943749475;
const SIN_1: f64 = 0.9510565162951535;
const SIN_2: f64 = 0.5877852522924731;

function butterfly5<T>(
  x: usize,
  gap: usize,
  y: usize,
  run: usize,
  table: usize,
  w: usize,
  isRotated: bool,
): void {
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
  inline.always(storeRotated<T>(y + run, v128.add<T>(even1, odd1), table + w, isRotated));
  inline.always(storeRotated<T>(y + 2 * run, v128.add<T>(even2, odd2), table + 2 * w, isRotated));
  inline.always(storeRotated<T>(y + 3 * run, v128.sub<T>(even2, odd2), table + 3 * w, isRotated));
  inline.always(storeRotated<T>(y + 4 * run, v128.sub<T>(even1, odd1), table + 4 * w, isRotated));
}

/** Two of three and three of two, in Good's (1958) order, which needs no twiddles between them. */
function butterfly6<T>(
  x: usize,
  gap: usize,
  y: usize,
  run: usize,
  table: usize,
  w: usize,
  isRotated: bool,
): void {
  const a = v128.load(x);
  const b = v128.load(x + gap);
  const c = v128.load(x + 2 * gap);
  const d = v128.load(x + 3 * gap);
  const e = v128.load(x + 4 * gap);
  const f = v128.load(x + 5 * gap);
  const sum0 = v128.add<T>(a, d);
  const difference0 = v128.sub<T>(a, d);
  const sum1 = v128.add<T>(c, f);
  const difference1 = v128.sub<T>(c, f);
  const sum2 = v128.add<T>(e, b);
  const difference2 = v128.sub<T>(e, b);

  let both = v128.add<T>(sum1, sum2);
  let even = v128.sub<T>(sum0, scale<T>(both, 0.5));
  let odd = scale<T>(timesMinusI<T>(v128.sub<T>(sum1, sum2)), SIN_THIRD);
  v128.store(y, v128.add<T>(sum0, both));
  inline.always(storeRotated<T>(y + 4 * run, v128.add<T>(even, odd), table + 4 * w, isRotated));
  inline.always(storeRotated<T>(y + 2 * run, v128.sub<T>(even, odd), table + 2 * w, isRotated));

  both = v128.add<T>(difference1, difference2);
  even = v128.sub<T>(difference0, scale<T>(both, 0.5));
  odd = scale<T>(timesMinusI<T>(v128.sub<T>(difference1, difference2)), SIN_THIRD);
  inline.always(
    storeRotated<T>(y + 3 * run, v128.add<T>(difference0, both), table + 3 * w, isRotated),
  );
  inline.always(storeRotated<T>(y + run, v128.add<T>(even, odd), table + w, isRotated));
  inline.always(storeRotated<T>(y + 5 * run, v128.sub<T>(even, odd), table + 5 * w, isRotated));
}

/** So many butterflies of one radix, whose first inputs are `fromStep` apart, and their first outputs `toStep`. */
function butterflies<T>(
  radix: i32,
  from: usize,
  fromStep: usize,
  count: usize,
  gap: usize,
  to: usize,
  toStep: usize,
  run: usize,
  table: usize,
  w: usize,
  isRotated: bool,
): void {
  const end = from + count * fromStep;
  if (radix === 4) {
    do {
      inline.always(butterfly4<T>(from, gap, to, run, table, w, isRotated));
      to += toStep;
    } while ((from += fromStep) < end);
  } else if (radix === 6) {
    do {
      inline.always(butterfly6<T>(from, gap, to, run, table, w, isRotated));
      to += toStep;
    } while ((from += fromStep) < end);
  } else if (radix === 2) {
    do {
      inline.always(butterfly2<T>(from, gap, to, run, table, w, isRotated));
      to += toStep;
    } while ((from += fromStep) < end);
  } else if (radix === 3) {
    do {
      inline.always(butterfly3<T>(from, gap, to, run, table, w, isRotated));
      to += toStep;
    } while ((from += fromStep) < end);
  } else {
    do {
      inline.always(butterfly5<T>(from, gap, to, run, table, w, isRotated));
      to += toStep;
    } while ((from += fromStep) < end);
  }
}

/** The fewest passes, with the costliest twiddles in the last, which has none. */
function radixOf(length: i32): i32 {
  if (length % 4 === 0 && (length % 3 !== 0 || length % 8 === 0 || length % 9 !== 0)) return 4;
  return length % 6 === 0 ? 6 : length % 2 === 0 ? 2 : length % 3 === 0 ? 3 : 5;
}

/**
 * Transforms a few lines. The first pass reads them where they lie, and the last, which has no twiddles, writes them
 * back. Between those they are interleaved in x and y in turn.
 */
function transformBatch<T>(
  data: usize,
  length: i32,
  step: usize,
  lines: usize,
  lineStep: usize,
  table: usize,
  x: usize,
  y: usize,
): void {
  let radix = radixOf(length);
  let groups = <usize>(length / radix);
  let run = lines << 4;
  if (groups === 1) {
    butterflies<T>(radix, data, lineStep, lines, step, data, lineStep, step, table, 0, false);
    return;
  }
  for (let group: usize = 0; group < groups; group++) {
    inline.always(
      butterflies<T>(
        radix,
        data + group * step,
        lineStep,
        lines,
        groups * step,
        x + group * run * radix,
        16,
        run,
        table,
        group * TWIDDLE_BYTES,
        true,
      ),
    );
  }

  for (let span = <usize>radix; ; span *= radix) {
    radix = radixOf(<i32>groups);
    groups /= radix;
    run = (span * lines) << 4;
    if (groups === 1) {
      for (let element: usize = 0; element < span; element++) {
        inline.always(
          butterflies<T>(
            radix,
            x + ((element * lines) << 4),
            16,
            lines,
            run,
            data + element * step,
            lineStep,
            span * step,
            table,
            0,
            false,
          ),
        );
      }
      return;
    }
    inline.always(
      butterflies<T>(radix, x, 16, span * lines, groups * run, y, 16, run, table, 0, false),
    );
    for (let group: usize = 1; group < groups; group++) {
      inline.always(
        butterflies<T>(
          radix,
          x + group * run,
          16,
          span * lines,
          groups * run,
          y + group * run * radix,
          16,
          run,
          table,
          group * span * TWIDDLE_BYTES,
          true,
        ),
      );
    }
    const written = y;
    y = x;
    x = written;
  }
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
  for (let first = 0; first < count && length > 1; first += BATCH) {
    transformBatch<T>(
      data + <usize>first * lineStep,
      length,
      step,
      <usize>min(BATCH, count - first),
      lineStep,
      table,
      scratch,
      spare,
    );
  }
}
