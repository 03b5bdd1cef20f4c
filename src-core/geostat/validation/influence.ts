// A borehole's Lagrange function (Schaback 2011, section 2.1): its weight in the estimate at each place,
// which is the kriged surface through a 1 at that borehole and a 0 at every other.
import { everyCell } from '../../grid/blocks';
import { boxHeight, boxWidth, type Box } from '../../grid/geometry';
import { createLattice, mapLattice } from '../../grid/lattice';
import type { Raster } from '../../grid/raster';
import type { FieldModel } from '../kriging/field-model';
import { fillKrigingBasis } from '../kriging/kriging-basis';
import type { Survey } from '../kriging/survey';
import { Kriger } from '../mapping/kriger';
import { latticeTargets } from '../mapping/targets';

/** All zero for a borehole that is not used. */
export function lagrangeFunction(survey: Survey, borehole: number, box: Box): Raster {
  const lattice = mapLattice(box);
  const { values } = new Kriger(survey, { weightOf: borehole }).at(latticeTargets(lattice)).mean;
  return { nx: lattice.nx, ny: lattice.ny, box, values };
}

/**
 * Each borehole's area of influence (m2), by its place in the project's list: the integral of its
 * Lagrange function over the domain. One that others screen can have a small negative area.
 */
export function areasOfInfluence(model: FieldModel): Map<number, number> {
  const { kriging, domain } = model;
  const whole = createLattice(domain, { nx: 1, ny: 1 }, 'cell');
  const weights = new Float64Array(kriging.size);
  fillKrigingBasis(model, whole, everyCell(whole), weights, kriging.size);
  kriging.solve(weights);
  const area = boxWidth(domain) * boxHeight(domain);
  return new Map(kriging.measurements.map(({ borehole }, k) => [borehole, area * weights[k]]));
}
