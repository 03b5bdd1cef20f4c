import { HeadModel } from '../../src-core/calibrate/head-model';
import { cellFields } from '../../src-core/geostat/simulation/cell-fields';
import { calibrationModelOf } from '../../src-core/project/heads';
import { fieldModelOf } from '../../src-core/project/survey';
import { normals } from './normals';
import { strip } from './projects';
import { places } from './surveys';

/** The strip, with synthetic heads from one of its own realisations. */
export function stripWithHeads({ count = 12, error = 0.05, seed = 1, ...changes } = {}) {
  const grid = { nx: 160, ny: 96 };
  const piezometers = places(count, seed).map((place, k) => ({
    name: `P${k}`,
    ...place,
    head: 0,
    headError: error,
  }));
  const site = strip({ ...changes, boreholes: [...piezometers, ...(changes.boreholes ?? [])] });
  const heads = new HeadModel(calibrationModelOf(site), grid).heads(
    cellFields(fieldModelOf(site), grid, { seed, stream: 0 })(0),
  );
  const noise = normals(count, seed, 9);
  return {
    ...site,
    boreholes: site.boreholes.map((one, k) =>
      k < count ? { ...one, head: heads[k] + error * noise[k] } : one,
    ),
  };
}
