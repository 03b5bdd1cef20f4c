import type { FlowModel } from '../flow/flow-model';
import type { Formula, Point, Polygon } from '../grid/geometry';

/** A flow problem, and the particles to follow through it. Positions are local here too. */
export interface TransportModel extends FlowModel {
  /** Thickness x porosity x retardation (m). A flow per metre, over this, is a velocity. */
  readonly poreVolumePerArea: Formula;
  /** A pathline ends where it first leaves this polygon. */
  readonly site: Polygon;
  readonly releases: readonly (Point & { readonly name: string })[];
  /** The travel time that is counted for a particle that stalls. */
  readonly horizonYears: number;
}
