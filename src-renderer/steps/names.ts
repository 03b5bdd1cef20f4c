import type { Boundary } from '../../src-core/project/schema';

export const BOUNDARY_NAMES: Record<Boundary['type'], string> = {
  head: 'Fixed head',
  flux: 'Fixed inflow',
  leaky: 'Leaky',
  noflow: 'No flow',
};
