// What a fit minimises.
import { sum } from 'd3-array';
import { modelVariogram } from '../covariance/shape';
import { restrictedDeviance, type Likelihood } from './likelihood';
import type { Objective, SearchSpace } from './search-space';
import type { Variogram } from './variogram';

/** Without measurement errors R is proportional to the sill, whose best value then has a closed form. */
export function restrictedLikelihood(likelihood: Likelihood, space: SearchSpace): Objective {
  return (parameters) => {
    const evidence = likelihood.evaluate(space.specOf(parameters));
    if (!evidence || space.free.includes('logSill'))
      return { parameters, score: restrictedDeviance(evidence) };
    const factor = evidence.squares / likelihood.freedom;
    return {
      parameters: { ...parameters, logSill: parameters.logSill + Math.log(factor) },
      score: restrictedDeviance(likelihood.scaled(evidence, factor)),
    };
  };
}

/** Each bin counts by its pairs over its squared distance, as in gstat. The score is the sum's logarithm. */
export function weightedSquares(variogram: Variogram, space: SearchSpace): Objective {
  const groups = space.family.isAnisotropic
    ? variogram.directions
    : [{ azimuth: undefined, bins: variogram.bins }];
  const points = groups.flatMap(({ azimuth, bins }) =>
    bins
      .filter(({ distance }) => distance > 0)
      .map(({ pairs, distance, semivariance }) => ({
        azimuth,
        distance,
        value: semivariance - variogram.errorVariance,
        weight: pairs / distance ** 2,
      })),
  );
  return (parameters) => {
    const model = modelVariogram(space.specOf({ ...parameters, logSill: 0 }));
    const shape = points.map(({ distance, azimuth }) => model(distance, azimuth));
    const sill =
      sum(points, ({ weight, value }, k) => weight * value * shape[k]) /
      sum(points, ({ weight }, k) => weight * shape[k] ** 2);
    if (!(sill > 0) || points.length < space.dimension) return { parameters, score: Infinity };
    const squares = sum(points, ({ weight, value }, k) => weight * (value - sill * shape[k]) ** 2);
    return {
      parameters: { ...parameters, logSill: Math.log(sill) },
      score: Math.log(squares + Number.MIN_VALUE),
    };
  };
}
