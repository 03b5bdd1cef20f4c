// Whether the parameters' 90% intervals hold the truth 90% of the time.
import { range } from 'd3-array';
import { practicalRange } from '../src-core/geostat/covariance/shape';
import type { CovarianceSpec } from '../src-core/geostat/covariance/spec';
import { fitField } from '../src-core/geostat/fitting/fit';
import { Posterior } from '../src-core/geostat/fitting/posterior';
import type { Point } from '../src-core/grid/geometry';
import { measurementsOf } from '../src-core/project/survey';
import { printTable } from './processes';
import { SITES } from './sites';
import { randomPoints, simulatedSurvey } from './surveys';

const SURVEYS = 200;
const MEAN = -5;

const scattered =
  (count: number) =>
  (seed: number): Point[] =>
    randomPoints({ x: [0, 10_000], y: [0, 10_000] }, count, seed);
const CASES: [name: string, places: (seed: number) => Point[], truth: CovarianceSpec][] = [
  [
    "WIPP's 39 places and model",
    () => SITES.wipp.boreholes ?? [],
    { model: 'exponential', variance: 6.4791, length: 12_390 },
  ],
  [
    '60 in 10 km, exponential 1 km',
    scattered(60),
    { model: 'exponential', variance: 1, length: 1000 },
  ],
  [
    '40 in 10 km, exponential 3 km',
    scattered(40),
    { model: 'exponential', variance: 1, length: 3000 },
  ],
  [
    '100 in 10 km, spherical 3 km, nugget',
    scattered(100),
    { model: 'spherical', variance: 0.5, length: 3000, nugget: 0.1 },
  ],
];

export function coverage(): void {
  const rows = CASES.map(([name, places, truth]) => {
    const held = range(SURVEYS).map((seed) => {
      const measurements = measurementsOf({
        boreholes: simulatedSurvey(places(seed), MEAN, truth, seed),
      });
      // The posterior takes only the shape from this model, so it is not told the sill or the length.
      const { mean, variance, length } = new Posterior(
        { mean: 'constant', covariance: truth },
        measurements,
      ).summarise();
      const options = {
        model: truth.model,
        trend: 'constant',
        nugget: truth.nugget !== undefined,
      } as const;
      const [low, high] = fitField(measurements, options).intervals.practicalRange;
      const holds = (ends: readonly number[], value: number): boolean =>
        ends[0] <= value && value <= ends[1];
      return [
        holds(mean.interval, MEAN),
        holds(variance.interval, truth.variance),
        holds(length.interval, truth.length),
        holds([low ?? 0, high ?? Infinity], practicalRange(truth)),
      ];
    });
    return [
      name,
      ...range(4).map(
        (k) => `${((100 * held.filter((one) => one[k]).length) / SURVEYS).toFixed(1)}%`,
      ),
    ];
  });
  printTable(`90% intervals that hold the truth, in ${SURVEYS} synthetic surveys each`, [
    ['Survey', 'Mean', 'Partial sill', 'Length', "The fit's practical range"],
    ...rows,
  ]);
}
