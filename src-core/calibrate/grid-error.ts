// A grid's head at a borehole is not the real one: it misses the rock within its cells, and the cone
// round a well. A fit that ignored this would bend the field to explain it, so it joins the heads' errors.
import { cellFields } from '../geostat/simulation/cell-fields';
import type { GridShape } from '../grid/grid';
import { coarsen, doubled } from '../grid/nesting';
import { plus } from '../numerics/dense';
import { FIXED_SEED, STREAMS } from '../numerics/streams';
import { HeadModel } from './head-model';
import type { CalibrationModel } from './observations';

const REALISATIONS = 48;
const STREAM = { seed: FIXED_SEED, stream: STREAMS.gridError };
/** Each halving of the cells divides the error by between 2 and 4. This is what it does at WIPP. */
export const ERROR_DECAY = 2.4;

/** The error (m) at each observation, from how heads change between this grid and one half as fine. */
export function measureGridErrors(problem: CalibrationModel, { nx, ny }: GridShape): Float64Array {
  const half = { nx: Math.ceil(nx / 2), ny: Math.ceil(ny / 2) };
  const fields = cellFields(problem.prior, doubled(half), STREAM);
  const [fine, coarse] = [doubled(half), half].map((shape) => new HeadModel(problem, shape));
  const squares = new Float64Array(fine.gauges.terms.length);
  for (let index = 0; index < REALISATIONS; index++) {
    const field = fields(index);
    const change = plus(fine.heads(field), coarse.heads(coarsen(field, half)), -1);
    change.forEach((value, k) => (squares[k] += value ** 2 / REALISATIONS));
  }
  // The changes still to come are a geometric series.
  return squares.map((square) => Math.sqrt(square) / (ERROR_DECAY - 1));
}
