import { describe, expect, it } from 'vitest';
import { Covariance } from '../../../../src-core/geostat/covariance/covariance';
import { WaveSet } from '../../../../src-core/geostat/covariance/wave-set';
import { conditionalLaw } from '../../../../src-core/geostat/kriging/conditional-law';
import { WaveSampler } from '../../../../src-core/geostat/simulation/wave-sampler';
import { gridFromEdges } from '../../../../src-core/grid/grid';
import { createLattice } from '../../../../src-core/grid/lattice';
import { meshGrid } from '../../../../src-core/grid/mesh';
import { coarsenByArea } from '../../../../src-core/grid/nesting';
import { fieldModelOf } from '../../../../src-core/project/survey';
import { ensembleOf, worstScore } from '../../../support/ensembles';
import { strip } from '../../../support/projects';

const MODELS = [
  { model: 'exponential' },
  { model: 'gaussian' },
  { model: 'spherical' },
  { model: 'separable' },
  { model: 'matern', smoothness: 0.3 },
  { model: 'matern', smoothness: 2.5 },
  { model: 'stable', smoothness: 0.6 },
  { model: 'stable', smoothness: 1.7 },
] as const;
const SHAPE = { variance: 1.5, length: 400, minorLength: 150, azimuth: 35 };

it.each(MODELS)('the waves of %o have its covariance', (kind) => {
  const covariance = new Covariance({ ...SHAPE, ...kind });
  const { east, north, shares } = new WaveSet(covariance, 200_000, 100).draw([0.3, 0.5, 0.7, 0.9]);
  for (const [x, y] of [
    [3, 1],
    [40, -25],
    [90, 160],
    [-300, 20],
    [500, 700],
  ]) {
    const mean = shares.reduce(
      (sum, share, m) => sum + share * Math.cos(2 * Math.PI * (east[m] * x + north[m] * y)),
      0,
    );
    expect(Math.abs(mean - covariance.at(x, y) / SHAPE.variance)).toBeLessThan(0.004);
  }
});

const boreholes = [
  { name: 'A', x: 212, y: 133, log10T: -3.2 },
  { name: 'B', x: 231, y: 140, log10T: -3.4, log10TError: 0.1 },
  { name: 'Test', x: 777, y: 421, log10T: -5.1, testRadius: 60 },
  { name: 'Far', x: 2600, y: -400, log10T: -6 },
];
const modelWith = (kind) =>
  fieldModelOf(strip({ boreholes, field: { mean: 'linear', covariance: { ...SHAPE, ...kind } } }));

describe('conditional fields on cells of very different sizes', () => {
  const blocks = {
    columns: Uint32Array.of(0, 8, 10, 11, 12, 15, 50),
    rows: Uint32Array.of(0, 6, 7, 9, 30),
  };
  const edges = (cells) => Float64Array.from(cells, (cell: number) => 20 * cell);
  const grid = gridFromEdges({ x: 0, y: 0 }, edges(blocks.columns), edges(blocks.rows));

  it.each(MODELS.slice(0, 4))(
    'have the mean and covariance of kriging under %o, and not one 10% off',
    (kind) => {
      const model = modelWith(kind);
      const law = conditionalLaw(
        model,
        createLattice(model.domain, { nx: 50, ny: 30 }, 'cell'),
        blocks,
      );
      const rows = Array.from(law.mean, (_, cell) => {
        const row = new Float64Array(cell + 1);
        law.covariance(cell, row);
        return row;
      });
      const sampler = new WaveSampler(model, grid, { scale: 500 });
      law.mean.forEach((mean, cell) =>
        expect(Math.abs(sampler.mean[cell] - mean)).toBeLessThan(3e-3),
      );
      const ensemble = ensembleOf(sampler, undefined, 12_000);
      expect(worstScore(ensemble, (a, b) => rows[a][b])).toBeLessThan(4.5);
      expect(worstScore(ensemble, (a, b) => 1.1 * rows[a][b])).toBeGreaterThan(4.5);
    },
  );

  it('are the averages of those on the next level of a mesh', () => {
    const model = modelWith(MODELS[0]);
    const mesh = { foci: [{ x: [200, 230], y: [130, 140], cell: [2, 2] }], growth: 0.8 } as const;
    const [coarse, fine] = [0, 1].map((level) => {
      const grid = meshGrid(mesh, model.domain, level);
      const sampler = new WaveSampler(model, grid, { scale: 30 });
      return {
        grid,
        values: sampler.write(new Float64Array(sampler.cells), { seed: 3, stream: 1 }, 5),
      };
    });
    expect(fine.grid.xEdges.filter((_, k) => k % 2 === 0)).toEqual(coarse.grid.xEdges);
    const means = new Float64Array(coarse.values.length);
    coarsenByArea(fine.values, fine.grid, means);
    means.forEach((mean, cell) => expect(Math.abs(mean - coarse.values[cell])).toBeLessThan(2e-3));
  });
});
