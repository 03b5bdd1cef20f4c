import { range, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { krigeAt } from '../../../../src-core/geostat/mapping/kriged-maps';
import { pointTargets } from '../../../../src-core/geostat/mapping/targets';
import { crossValidate } from '../../../../src-core/geostat/validation/cross-validation';
import {
  areasOfInfluence,
  lagrangeFunction,
} from '../../../../src-core/geostat/validation/influence';
import { leaveOneOut } from '../../../../src-core/geostat/validation/leave-one-out';
import { thinSurvey } from '../../../../src-core/geostat/validation/thinning';
import { rasterValueAt } from '../../../../src-core/grid/raster';
import { withExcluded } from '../../../../src-core/project/exclusions';
import { fieldModelOf, surveyOf } from '../../../../src-core/project/survey';
import { strip, wipp } from '../../../support/projects';
import { gstatRows, measured, places, simulated, wavy } from '../../../support/surveys';

const covariance = { model: 'exponential', variance: 1, length: 300 };
const field = { mean: 'constant', covariance };

it("leave-one-out in closed form matches gstat's", () => {
  const predictions = leaveOneOut({ ...wipp.field, mean: 'constant' }, measured(wipp.boreholes));
  expect(predictions.map(({ mean, variance }) => [mean, variance])).toEqual(
    gstatRows('leave-one-out').map(([, ...values]) =>
      values.map((value) => expect.closeTo(Number(value), 9)),
    ),
  );
});

it('and equals kriging with that borehole excluded, under a trend, a nugget and errors', () => {
  const boreholes = wavy(places(9)).map((borehole, k) => ({ ...borehole, log10TError: 0.05 * k }));
  const project = strip({
    boreholes,
    field: { mean: 'linear', covariance: { ...covariance, nugget: 0.1 } },
  });
  for (const { borehole, mean, variance, errorVariance } of leaveOneOut(
    project.field,
    measured(boreholes),
  )) {
    const kriged = krigeAt(
      surveyOf(withExcluded(project, [borehole])),
      pointTargets([boreholes[borehole]]),
    );
    expect([mean, variance - errorVariance]).toEqual(
      [kriged.mean[0], kriged.variance[0]].map((value) => expect.closeTo(value, 9)),
    );
  }
});

describe('the verdict', () => {
  const boreholes = simulated(places(90), covariance);
  const failures = (model, list) =>
    crossValidate(model, measured(list))
      .checks.filter(({ passed }) => !passed)
      .map(({ text }) => text)
      .join(' ');

  it('passes the true model in most surveys', () => {
    const verdicts = range(100).map(
      (seed) =>
        crossValidate(field, measured(simulated(places(40, seed), covariance, seed))).verdict,
    );
    expect(verdicts.filter(({ passed }) => passed).length).toBeGreaterThan(80);
  });

  it.each([
    [0.3, /too sure of itself/],
    [3, /overstates the uncertainty/],
  ])('faults a sill of %f', (variance, words) => {
    expect(failures({ ...field, covariance: { ...covariance, variance } }, boreholes)).toMatch(
      words,
    );
  });

  it('names a borehole in the wrong unit first, and passes once it is excluded', () => {
    const spoilt = boreholes.with(40, {
      ...boreholes[40],
      log10T: boreholes[40].log10T + Math.log10(86_400),
    });
    expect(crossValidate(field, measured(spoilt)).suspects[0].name).toBe('S40');
    expect(failures(field, withExcluded({ boreholes: spoilt }, [40]).boreholes)).toBe('');
  });
});

it('a Lagrange function is 1 at its borehole and 0 at the others, and its integral is the area of influence', () => {
  const project = strip({ boreholes: wavy(places(8)), field });
  const weights = lagrangeFunction(surveyOf(project), 2, project.domain);
  project.boreholes.forEach((borehole, k) =>
    expect(Math.abs(rasterValueAt(weights, borehole) - Number(k === 2))).toBeLessThan(0.06),
  );
  const areas = areasOfInfluence(fieldModelOf(project));
  expect(areas.get(2) / ((6e5 * sum(weights.values)) / weights.values.length)).toBeCloseTo(1, 3);
  expect(sum(areas.values())).toBeCloseTo(6e5, 3);
});

it('thinning keeps boreholes from which all the others are kriged to within the tolerance', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(-4, 'constant', 'linear'),
      fc.constantFrom(0.15, 0.4, 9),
      fc.nat(),
      (mean, tolerance, seed) => {
        const project = strip({ boreholes: wavy(places(300, seed)), field: { mean, covariance } });
        const { kept, dropped } = thinSurvey(project.field, measured(project.boreholes), tolerance);
        const rest = dropped.map((index) => project.boreholes[index]);
        const kriged = krigeAt(surveyOf(withExcluded(project, dropped)), pointTargets(rest));
        expect(new Set([...kept, ...dropped]).size).toBe(300);
        expect(kept.length).toBeLessThan(200);
        expect(
          rest.every(({ log10T }, k) => Math.abs(log10T - kriged.mean[k]) <= tolerance + 1e-9),
        ).toBe(true);
      },
    ),
    { numRuns: 10 },
  );
});
