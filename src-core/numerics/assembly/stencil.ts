function tap(centre: usize, distance: usize, weight: v128): v128 {
  return f64x2.mul(weight, f64x2.add(v128.load(centre - distance), v128.load(centre + distance)));
}

/**
 * A symmetric nine-point filter over float64 values `stride` apart, whose weights run from the
 * centre outwards. target[k] is centred on source[k + 4 stride], so the two may be the same array.
 */
export function convolve(
  target: usize,
  source: usize,
  count: i32,
  stride: i32,
  weights: usize,
): void {
  const step = (<usize>stride) << 3;
  const w0 = v128.load64_splat(weights);
  const w1 = v128.load64_splat(weights, 8);
  const w2 = v128.load64_splat(weights, 16);
  const w3 = v128.load64_splat(weights, 24);
  const w4 = v128.load64_splat(weights, 32);
  let k: usize = 0;
  do {
    const centre = source + k + 4 * step;
    let sum = inline.always(tap(centre, 4 * step, w4));
    sum = f64x2.add(sum, inline.always(tap(centre, 3 * step, w3)));
    sum = f64x2.add(sum, inline.always(tap(centre, 2 * step, w2)));
    sum = f64x2.add(sum, inline.always(tap(centre, step, w1)));
    v128.store(target + k, f64x2.add(sum, f64x2.mul(w0, v128.load(centre))));
  } while ((k += 16) < (<usize>count) << 3);
}
