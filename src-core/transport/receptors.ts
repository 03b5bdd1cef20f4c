// What ends a particle's journey, as one small number.
import { distance, distanceToBoundary, polygonContains, type Point } from '../grid/geometry';
import type { Arrival } from './tracker';
import type { TransportModel } from './transport-model';

export const BOUNDARY = 0;
export const STALLED = 1;
const FIRST_WELL = 2;

export interface Receptor {
  readonly name: string;
  readonly kind: 'boundary' | 'well' | 'stalled';
}

export function receptorOf({ outcome, well }: Arrival): number {
  if (outcome === 'captured') return FIRST_WELL + well;
  return outcome === 'exited' ? BOUNDARY : STALLED;
}

/** Every receptor, by its number, and whether a particle can be expected to end there. */
export function receptorsOf({ wells, site }: TransportModel): (Receptor & { isOpen: boolean })[] {
  return [
    { name: 'Site boundary', kind: 'boundary', isOpen: true },
    { name: 'Stalled', kind: 'stalled', isOpen: false },
    ...wells.map((well) => ({
      name: well.name,
      kind: 'well' as const,
      isOpen: well.rate < 0 && polygonContains(site, well),
    })),
  ];
}

/** The distance (m) from a point to the nearest place where a journey can end. */
export function clearanceOf({ wells, site }: TransportModel, point: Point): number {
  const toWells = wells
    .filter(({ rate }) => rate < 0)
    .map((well) => distance(well, point) - (well.radius ?? 0));
  return Math.min(distanceToBoundary(site, point), ...toWells);
}

export const RING_PARTICLES = 8;

/** Points evenly round a release. They are turned so that no two line up along an axis or a diagonal. */
export function ringAround({ x, y }: Point, radius: number): Point[] {
  return Array.from({ length: RING_PARTICLES }, (_, k) => {
    const angle = (2 * Math.PI * (k + 0.25)) / RING_PARTICLES;
    return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) };
  });
}
