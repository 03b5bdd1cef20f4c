import { describe, expect, it } from 'vitest';
import { Covariance } from '../../../../src-core/geostat/covariance/covariance';
import {
  averageCovariance,
  footprintPoints,
} from '../../../../src-core/geostat/covariance/measurement';
import { CellCovariance } from '../../../../src-core/geostat/kriging/cell-covariance';
import { conditionalLaw } from '../../../../src-core/geostat/kriging/conditional-law';
import { krigeAt } from '../../../../src-core/geostat/mapping/kriged-maps';
import { pointTargets } from '../../../../src-core/geostat/mapping/targets';
import { planEmbedding } from '../../../../src-core/geostat/simulation/embedding-search';
import { FieldSampler } from '../../../../src-core/geostat/simulation/field-sampler';
import { everyCell } from '../../../../src-core/grid/blocks';
import { createLattice } from '../../../../src-core/grid/lattice';
import { fieldModelOf, surveyOf } from '../../../../src-core/project/survey';
import { ensembleOf, predict, worstScore } from '../../../support/ensembles';
import { strip } from '../../../support/projects';
import { places, wavy } from '../../../support/surveys';

const covariance = {
  model: 'exponential',
  variance: 0.3,
  length: 300,
  minorLength: 150,
  azimuth: 60,
};
const boreholes = [
  { name: 'Wide', x: 400, y: 300, log10T: -3, testRadius: 120 },
  { name: 'Point', x: 430, y: 330, log10T: -4.5 },
  { name: 'Noisy', x: 800, y: 40, log10T: -4.4, log10TError: 0.2, testRadius: 70 },
];
const projectWith = (more = []) =>
  strip({ boreholes: [...boreholes, ...more], field: { mean: 'constant', covariance } });

describe('a pumping test', () => {
  it("has nearly the variance of a disc's average", () => {
    // For a radius far below the length, it falls by the mean distance in a disc, 128 r / 45 pi.
    const model = new Covariance({ model: 'exponential', variance: 1, length: 1e4 });
    const disc = { x: 0, y: 0, radius: 10 };
    const fall = (1 - averageCovariance(model, disc, disc)) * 1e3;
    expect(Math.abs(fall / (128 / 45 / Math.PI) - 1)).toBeLessThan(0.03);
  });

  it('fixes the average of the kriged map over its disc, and leaves its centre uncertain', () => {
    const points = footprintPoints({ x: 400, y: 300, radius: 120 });
    const { mean, variance } = krigeAt(surveyOf(projectWith()), pointTargets(points));
    expect(mean.reduce((a, b) => a + b) / points.length).toBeCloseTo(-3, 7);
    expect(variance[0]).toBeGreaterThan(0.02);
    const { kriging } = fieldModelOf(projectWith());
    expect(variance[3]).toBeCloseTo(predict(kriging, points[3]).variance, 7);
  });

  const many = wavy(places(12, 4)).map((borehole) => ({ ...borehole, testRadius: 30 }));
  it.each([
    ['rows', { nx: 20, ny: 12 }, [], false],
    [
      'a distant test',
      { nx: 20, ny: 12 },
      [{ name: 'Far', x: 2600, y: 300, log10T: -5, testRadius: 200 }],
      false,
    ],
    ['windows', { nx: 60, ny: 36 }, many, true],
  ])('is honoured by embedded fields, through %s', (_, shape, more, hasWindows) => {
    const model = fieldModelOf(projectWith(more));
    const lattice = createLattice(model.domain, shape, 'cell');
    const sampler = new FieldSampler(model, lattice, planEmbedding(model, shape, 'cell'));
    const product = new CellCovariance(model, shape);
    const cellAt = (x, y) => Math.floor(y / lattice.dy) * shape.nx + Math.floor(x / lattice.dx);
    const cells = [
      cellAt(400, 300),
      cellAt(330, 260),
      cellAt(470, 340),
      cellAt(800, 40),
      cellAt(990, 300),
    ];
    const columns = product.multiply(
      cells.map((cell) => product.mean.map((_, k) => Number(k === cell))),
    );
    expect(sampler.exactness.windowedBoreholes > 0).toBe(hasWindows);
    expect(
      worstScore(ensembleOf(sampler, cells, 6000), (a, b) => columns[a][cells[b]]),
    ).toBeLessThan(4);
    for (const cell of cells) {
      expect(sampler.mean[cell]).toBeCloseTo(product.mean[cell], 4);
    }
  });
});

it("FFT products with the cells' conditional covariance match the whole matrix", () => {
  const model = fieldModelOf(projectWith());
  const shape = { nx: 13, ny: 7 };
  const product = new CellCovariance(model, shape);
  const law = conditionalLaw(model, product.lattice, everyCell(shape));
  const units = Array.from(law.mean, (_, cell) => law.mean.map((_, k) => Number(k === cell)));
  product.multiply(units).forEach((row, cell) => {
    const expected = new Float64Array(cell + 1);
    law.covariance(cell, expected);
    expected.forEach((value, k) => expect(row[k]).toBeCloseTo(value, 8));
    expect(product.mean[cell]).toBeCloseTo(law.mean[cell], 10);
  });
});
