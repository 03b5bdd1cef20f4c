import { InputError } from '../../base/errors';
import { remembered } from '../../base/memoise';
import { boxHeight, boxWidth, extendBox, type Box, type Point } from '../../grid/geometry';
import type { FieldSpec, Project } from '../../project/schema';
import { measurementsOf } from '../../project/survey';
import { Covariance } from '../covariance/covariance';
import type { Measurement } from '../covariance/measurement';
import { footprintPoints, SampledPoints } from '../covariance/pumping-tests';
import { Kriging } from './kriging';

/** The law of log10 T over a domain, whatever grid it is drawn on. */
export interface FieldModel {
  readonly domain: Box;
  readonly covariance: Covariance;
  /** Its first `nearCount` measurements lie in `region`; the rest are distant. */
  readonly kriging: Kriging;
  readonly nearCount: number;
  /** Where the field is drawn to simulate those near ones. */
  readonly sampled: SampledPoints;
  /** The domain, widened to hold the boreholes close to it. The embedding is exact here. */
  readonly region: Box;
  /** What the field varies about, before the kriged part is added. */
  baseline(point: Point): number;
}

/** Boreholes outside the domain may enlarge the embedded region by this factor in area. */
const MAX_REGION_GROWTH = 2.25;

export function fieldOf({ field }: Pick<Project, 'field'>): FieldSpec {
  if (field) return field;
  throw new InputError(
    'field: is missing. Add the mean and covariance of log10 T, or run `seepline fit`.',
  );
}

// With thousands of boreholes, a model takes seconds to make.
const conditionalModel = remembered((project: Project) => buildModel(project, false));
const unconditionalModel = remembered((project: Project) => buildModel(project, true));

/** With `unconditional`, boreholes serve only to estimate a mean that is not given. */
export function createFieldModel(project: Project, unconditional: boolean = false): FieldModel {
  return unconditional ? unconditionalModel(project) : conditionalModel(project);
}

function buildModel(project: Project, unconditional: boolean): FieldModel {
  const { domain } = project;
  const field = fieldOf(project);
  const covariance = new Covariance(field.covariance);
  const measurements = measurementsOf(project);
  const isMeanKnown = typeof field.mean === 'number';

  if (unconditional || (isMeanKnown && covariance.variance === 0)) {
    const trend = new Kriging(covariance, isMeanKnown ? [] : measurements, field.mean);
    const kriging = new Kriging(covariance, [], 0);
    const baseline = (point: Point): number => trend.trendAt(point);
    const sampled = new SampledPoints([], covariance.nugget);
    return { domain, covariance, kriging, nearCount: 0, sampled, region: domain, baseline };
  }
  const { near, distant, region } = splitByDistance(domain, measurements);
  const kriging = new Kriging(covariance, [...near, ...distant], field.mean);
  const baseline = (): number => kriging.offset;
  const sampled = new SampledPoints(near, covariance.nugget);
  return { domain, covariance, kriging, nearCount: near.length, sampled, region, baseline };
}

function splitByDistance(
  domain: Box,
  measurements: readonly Measurement[],
): { near: Measurement[]; distant: Measurement[]; region: Box } {
  const area = (box: Box): number => boxWidth(box) * boxHeight(box);
  const holding = (box: Box, one: Measurement): Box => footprintPoints(one).reduce(extendBox, box);
  const growth = (one: Measurement): number => area(holding(domain, one));
  const near: Measurement[] = [];
  const distant: Measurement[] = [];
  let region = domain;
  for (const measurement of measurements.toSorted((a, b) => growth(a) - growth(b))) {
    const widened = holding(region, measurement);
    if (area(widened) <= MAX_REGION_GROWTH * area(domain)) {
      near.push(measurement);
      region = widened;
    } else {
      distant.push(measurement);
    }
  }
  return { near, distant, region };
}
