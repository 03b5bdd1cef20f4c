import { cellFields } from '../geostat/simulation/cell-fields';
import type { Raster } from '../grid/raster';
import { drawNormals } from '../numerics/random';
import { STREAMS } from '../numerics/streams';
import type { Calibration } from './calibration';
import { createConditioner } from './conditioners';
import { misfitOf } from './fit-summary';
import { HeadModel } from './head-model';
import { headsOf, type CalibrationModel } from './observations';

export interface HonouringRealisation {
  readonly log10T: Raster;
  /** The root mean square residual (m) of its heads, solved afresh. */
  readonly misfit: number;
  readonly isSettled: boolean;
}

/** Independent realisations on a calibration's grid, counted from 0. */
export function honouringRealisations(
  problem: CalibrationModel,
  calibration: Calibration,
  { isLinear, seed }: { readonly isLinear: boolean; readonly seed: number },
): (index: number) => HonouringRealisation {
  const { grid } = calibration;

  const conditioner = createConditioner(problem, grid, { calibration, level: 0, isLinear });
  const fields = cellFields(problem.prior, grid, { seed, stream: STREAMS.calibratedFields });
  const model = new HeadModel(problem, grid);
  const observed = headsOf(problem.observations);
  return (index) => {
    const scores = drawNormals(
      observed.length,
      { seed, stream: STREAMS.calibratedHeadNoise },
      index,
    );
    const [{ fine, isSettled }] = conditioner.honour(0, [fields(index)], [scores]);
    const log10T = { ...grid, box: problem.flow.domain, values: fine };
    return { log10T, misfit: misfitOf(observed, model.heads(fine)).rms, isSettled };
  };
}
