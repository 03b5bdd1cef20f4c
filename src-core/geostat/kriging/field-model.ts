import type { Box, Point } from '../../grid/geometry';
import type { Covariance } from '../covariance/covariance';
import { SampledPoints } from '../covariance/measurement';
import { DenseSystem } from './dense-system';
import { Kriging } from './kriging';
import type { Survey } from './survey';

/** The law of log10 T over a domain, whatever grid it is drawn on. */
export interface FieldModel {
  readonly domain: Box;
  readonly covariance: Covariance;
  /** The kriging system. Its first `nearCount` measurements lie in `region`; the rest are distant. */
  readonly kriging: Kriging;
  readonly nearCount: number;
  /** The points where the field is drawn to simulate those near ones. */
  readonly sampled: SampledPoints;
  /** The domain, widened to hold the boreholes close to it. The embedding is exact here. */
  readonly region: Box;
  /** What the field varies about, before the kriged part is added. */
  baseline(point: Point): number;
}

/** With `unconditional`, boreholes serve only to estimate a mean that is not given. */
export function createFieldModel(survey: Survey, unconditional: boolean = false): FieldModel {
  const { domain, field, covariance, measurements } = survey;
  const isMeanKnown = typeof field.mean === 'number';

  if (unconditional || (isMeanKnown && covariance.variance === 0)) {
    const used = isMeanKnown ? [] : measurements;
    const { trend, coefficients } = new Kriging(new DenseSystem(covariance, used), field.mean);
    const kriging = new Kriging(new DenseSystem(covariance, []), 0);
    const baseline = (at: Point): number => trend.valueAt(at, coefficients.subarray(used.length));
    const sampled = new SampledPoints([], covariance.nugget);
    return { domain, covariance, kriging, nearCount: 0, sampled, region: domain, baseline };
  }
  const { near, region } = survey.layout();
  const kriging = new Kriging(survey.system(), field.mean);
  const baseline = (): number => kriging.trend.offset;
  const sampled = new SampledPoints(near, covariance.nugget);
  return { domain, covariance, kriging, nearCount: near.length, sampled, region, baseline };
}
