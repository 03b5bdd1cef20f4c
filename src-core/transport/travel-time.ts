import { SECONDS_PER_YEAR } from '../base/units';
import { distance, type Point } from '../grid/geometry';
import type { Arrival } from './tracker';
import type { TransportModel } from './transport-model';

/** A particle released in the very cell that captures it is given the time of radial flow. */
export function log10Years(model: TransportModel, arrival: Arrival): number {
  return Math.log10(arrival.years > 0 ? arrival.years : radialFlowYears(model, arrival));
}

/** The time of radial flow to the nearest pumping well: pi r^2 b n R / |Q|. */
function radialFlowYears({ wells, poreVolumePerArea }: TransportModel, from: Point): number {
  const pumping = wells.filter(({ rate }) => rate < 0);
  const well = pumping.reduce((a, b) => (distance(a, from) <= distance(b, from) ? a : b));
  const volume = Math.PI * distance(well, from) ** 2 * poreVolumePerArea(well.x, well.y);
  return volume / -well.rate / SECONDS_PER_YEAR;
}
