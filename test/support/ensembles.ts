import { averageCovariance } from '../../src-core/geostat/covariance/measurement';
import { dot } from '../../src-core/numerics/dense';

/** One array of errors for each cell. */
export function ensembleOf(sampler, cells = [...sampler.mean.keys()], count = 20_000) {
  const ensemble = cells.map(() => new Float64Array(count));
  const field = new Float64Array(sampler.cells);
  for (let sample = 0; sample < count; sample++) {
    sampler.write(field, { seed: 5, stream: 0 }, sample);
    cells.forEach((cell, k) => (ensemble[k][sample] = field[cell] - sampler.mean[cell]));
  }
  return ensemble;
}

/** The bordered system's estimate of a new point value, and its variance, which includes the nugget. */
export function predict(kriging, point) {
  const { covariance, measurements, coefficients, trend } = kriging;
  const basis = coefficients.map((_, k) =>
    k < measurements.length
      ? averageCovariance(covariance, point, measurements[k])
      : trend.term(k - measurements.length, point),
  );
  const weights = basis.slice();
  kriging.solve(weights);
  const variance = covariance.variance + covariance.nugget - dot(basis, weights);
  return { mean: trend.offset + dot(coefficients, basis), variance };
}

/** The kriging formula for the covariance of two points' errors. */
export function krigingCovariance({ kriging, covariance }, points, hasNugget = true) {
  const count = kriging.measurements.length;
  const bases = points.map((point) =>
    Float64Array.from(kriging.coefficients, (_, k) =>
      k < count
        ? covariance.at(point.x - kriging.measurements[k].x, point.y - kriging.measurements[k].y)
        : kriging.trend.term(k - count, point),
    ),
  );
  const weights = bases.map((basis) => basis.slice());
  weights.forEach((values) => kriging.solve(values));
  return (a, b) =>
    covariance.at(points[a].x - points[b].x, points[a].y - points[b].y) +
    (a === b && hasNugget ? covariance.nugget : 0) -
    dot(bases[a], weights[b]);
}

/** The largest miss of a mean or a covariance, in standard errors. */
export function worstScore(ensemble, expected) {
  const count = ensemble[0].length;
  let worst = 0;
  ensemble.forEach((errors, a) => {
    worst = Math.max(
      worst,
      Math.abs(errors.reduce((x, y) => x + y)) / Math.sqrt(count * expected(a, a)),
    );
    for (let b = 0; b <= a; b++) {
      const deviation = Math.sqrt((expected(a, a) * expected(b, b) + expected(a, b) ** 2) / count);
      worst = Math.max(
        worst,
        Math.abs(dot(errors, ensemble[b]) / count - expected(a, b)) / deviation,
      );
    }
  });
  return worst;
}
