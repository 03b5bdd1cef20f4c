// A value that was measured at a point, or over a disc.
import type { Point } from '../../grid/geometry';

/** A point, or with a radius (m) a disc. */
export type Footprint = Point & { readonly radius?: number };

export interface Measurement extends Footprint {
  readonly name: string;
  /** Its place in the project's list. */
  readonly borehole: number;
  readonly value: number;
  readonly errorVariance: number;
}
