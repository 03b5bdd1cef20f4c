import type { Side } from '../../src-core/project/constants';
import type { Boundary } from '../../src-core/project/schema';

export const BOUNDARY_NAMES: Record<Boundary['type'], string> = {
  head: 'Fixed head',
  flux: 'Fixed inflow',
  leaky: 'Leaky',
  noflow: 'No flow',
};

export const SIDE_NAMES: Record<Side, string> = {
  west: 'West',
  east: 'East',
  south: 'South',
  north: 'North',
};
