import { expect, it } from 'vitest';
import {
  doWindowsSuit,
  fitWindows,
  WINDOW_CELLS,
} from '../../../src-core/geostat/borehole-windows';
import { createFieldModel } from '../../../src-core/geostat/field-model';
import { createLattice } from '../../../src-core/geostat/lattice';
import { cellLags } from '../../../src-core/geostat/lattice-covariance';
import { strip } from '../../support/projects';

const WIDTH = Math.sqrt(WINDOW_CELLS);
const boreholes = [
  [212, 133],
  [500, 300],
  [777.7, 421.3],
  [905, 95],
  [503, 595],
].map(([x, y], k) => ({ name: `${k}`, x, y, log10T: -4 }));

function siteWith(covariance) {
  const project = strip({
    boreholes,
    field: { mean: -4, covariance: { variance: 1, length: 500, ...covariance } },
  });
  return {
    model: createFieldModel(project),
    lattice: createLattice(project.domain, { nx: 120, ny: 72 }, 'cell'),
  };
}

it.each([
  { model: 'exponential' },
  { model: 'exponential', minorLength: 150, azimuth: 35 },
  { model: 'matern', smoothness: 1.5, length: 200 },
  { model: 'stable', smoothness: 1.4 },
])('the misfit that is reported is close to the worst over all cells: %o', (covariance) => {
  const { model, lattice } = siteWith(covariance);
  const { nx, ny } = lattice;
  const basis = new Float64Array(nx * ny * boreholes.length);
  const windows = fitWindows(model, lattice, basis);
  const lags = cellLags(model.covariance, lattice);
  expect(windows.size).toBeGreaterThanOrEqual(3);
  for (const [borehole, { west, south, weights, misfit }] of windows) {
    let worst = 0;
    for (let cell = 0; cell < nx * ny; cell++) {
      const [i, j] = [west - (cell % nx), south - Math.floor(cell / nx)];
      const simulated = weights.reduce(
        (sum, weight, k) =>
          sum + weight * lags.values[lags.at(i + (k % WIDTH), j + Math.floor(k / WIDTH))],
        0,
      );
      worst = Math.max(worst, Math.abs(simulated - basis[cell * boreholes.length + borehole]));
    }
    expect(misfit).toBeLessThanOrEqual(1e-6);
    expect(worst).toBeLessThan(1.25 * misfit);
  }
});

it.each([
  ['exponential', true],
  ['gaussian', false],
  ['spherical', false],
  ['separable', false],
])('windows suit the %s model: %s', (name, suits) => {
  const { model, lattice } = siteWith({ model: name });
  expect(doWindowsSuit(model.covariance, lattice)).toBe(suits);
});
