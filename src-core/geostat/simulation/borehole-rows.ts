// The boreholes' share in each of the torus's normals (Dietrich and Newsam 1996, section 3):
//   K = (H R12)^T / (M s),
// with R12 their covariances with the M nodes, H the Hartley transform and s the amplitudes.
// It is exact for every model, but each borehole takes a row as long as the torus.
import type { Point } from '../../grid/geometry';
import { LANES } from '../../numerics/kernels';
import type { Circulant } from '../covariance/circulant';

/** Writes K into `rows`, each as long as `amplitudes`. Two boreholes share a transform. */
export function fillBoreholeRows(
  rows: Float32Array,
  circulant: Circulant,
  amplitudes: Float32Array,
  boreholes: readonly Point[],
): void {
  const { data, torus, transform } = circulant;
  const nodes = torus.width * torus.height;
  for (let first = 0; first < boreholes.length; first += LANES) {
    const pair = boreholes.slice(first, first + LANES);
    pair.forEach((borehole, lane) => circulant.layBorehole(borehole, lane));
    transform.apply(data);
    for (let lane = 0; lane < pair.length; lane++) {
      const row = (first + lane) * amplitudes.length;
      for (let k = 0; k < nodes; k++) {
        if (amplitudes[k] > 0) rows[row + k] = data[LANES * k + lane] / (nodes * amplitudes[k]);
      }
    }
  }
}
