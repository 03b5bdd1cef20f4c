import { once } from '../../base/memoise';
import { boxHeight, boxWidth, extendBox, type Box } from '../../grid/geometry';
import { Covariance } from '../covariance/covariance';
import { footprintPoints, type Measurement } from '../covariance/measurement';
import type { FieldSpec } from '../covariance/spec';
import { DenseSystem } from './dense-system';

/** Boreholes outside the domain may enlarge the embedded region by this factor in area. */
const MAX_REGION_GROWTH = 2.25;

/** Measurements of log10 T in and around a domain, and the model that they follow. */
export class Survey {
  readonly covariance: Covariance;
  readonly layout = once(() => splitByDistance(this.domain, this.measurements));
  /** The one factor that fields and maps both use. The near measurements come first in it. */
  readonly system = once(() => {
    const { near, distant } = this.layout();
    return new DenseSystem(this.covariance, [...near, ...distant]);
  });

  constructor(
    readonly domain: Box,
    readonly field: FieldSpec,
    readonly measurements: readonly Measurement[],
  ) {
    this.covariance = new Covariance(field.covariance);
  }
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
