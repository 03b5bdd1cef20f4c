import { createFieldModel } from '../geostat/kriging/field-model';
import { cellFields } from '../geostat/simulation/cell-fields';
import type { Raster } from '../grid/raster';
import { drawNormals } from '../numerics/random';
import { RUN_DEFAULTS } from '../project/constants';
import type { Project } from '../project/schema';
import type { Job } from '../run/job/job';
import type { Calibration } from './calibration';
import { createConditioner } from './conditioners';
import { misfitOf } from './fit-summary';
import { HeadModel } from './head-model';
import { headsOf, observationsOf } from './observations';

const STREAMS = { fields: 4004, noise: 4005 };

export interface HonouringRealisation {
  readonly log10T: Raster;
  /** The root mean square (m) by which its heads, solved afresh, miss the measured ones. */
  readonly misfit: number;
  readonly isSettled: boolean;
}

/** Independent realisations on a calibration's grid, counted from 0. */
export function honouringRealisations(
  project: Project,
  calibration: Calibration,
  options: { readonly heads: NonNullable<Job['heads']>; readonly seed?: number },
): (index: number) => HonouringRealisation {
  const { grid } = calibration;
  const seed = options.seed ?? project.run?.seed ?? RUN_DEFAULTS.seed;
  const conditioning = { calibration, level: 0, isLinear: options.heads === 'linear' };
  const conditioner = createConditioner(project, grid, conditioning);
  const fields = cellFields(createFieldModel(project), grid, { seed, stream: STREAMS.fields });
  const model = new HeadModel(project, grid);
  const observed = headsOf(observationsOf(project));
  return (index) => {
    const scores = drawNormals(observed.length, { seed, stream: STREAMS.noise }, index);
    const [{ fine, isSettled }] = conditioner.honour(0, [fields(index)], [scores]);
    const log10T = { ...grid, box: project.domain, values: fine };
    return { log10T, misfit: misfitOf(observed, model.heads(fine)).rms, isSettled };
  };
}
