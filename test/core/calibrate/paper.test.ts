// Kitanidis and Lee (2014), section 6. They do not give their field or its observation points, so
// these are ours: the mound is as high as their remark on the noise implies. The unknown is ln K.
import { range } from 'd3-array';
import { inverse, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { DataSystem } from '../../../src-core/calibrate/data-system';
import { HeadModel } from '../../../src-core/calibrate/head-model';
import { explainedBy } from '../../../src-core/calibrate/linear-heads';
import { LowRankPrior } from '../../../src-core/calibrate/low-rank';
import { fitByPcga } from '../../../src-core/calibrate/pcga';
import { LocalPcgaOperators } from '../../../src-core/calibrate/pcga-operators';
import { dot, transposed } from '../../../src-core/numerics/dense';
import { combinations, innerProducts } from '../../../src-core/numerics/products';
import { calibrationModelOf } from '../../../src-core/project/heads';
import { normals } from '../../support/normals';
import { head, noflow, strip } from '../../support/projects';

const CELLS = 100;
const RECHARGE = 1e-5;
/** An unknown drift is the limit of components with a vast deviation. */
const VAST = 300;
const x = range(CELLS).map((k) => (k + 0.5) / CELLS);
const observed = range(20).map((k) => 5 * k + 2);
const truth = x.map((at) => -15 + 0.8 * Math.sin(7 * at) + 0.4 * Math.cos(16 * at) + 0.5 * at);
const start = x.map(() => -15);

const drift = new Matrix(x.map((at) => [1, at]));
function projected(kernel, X = drift) {
  const P = Matrix.eye(CELLS).sub(X.mmul(inverse(X.transpose().mmul(X))).mmul(X.transpose()));
  return P.mmul(new Matrix(x.map((a) => x.map((b) => kernel(Math.abs(a - b)))))).mmul(P);
}
const Q = projected((lag) => 200 * lag ** 3);
const rowsOf = (matrix) => matrix.to2DArray().map((row) => Float64Array.from(row));
const priorOf = (matrix) =>
  new LowRankPrior(
    CELLS,
    new LocalPcgaOperators({ multiply: (rows) => combinations(rows, rowsOf(matrix)) }),
  );
const relativeGap = (ours, theirs) => Matrix.sub(ours, theirs).norm() / theirs.norm();

/** The same finite volumes, summed along the line with no solver. */
function textbookHeads(lnK) {
  const halves = lnK.map((value) => Math.exp(-value) / CELLS / 2);
  const resistances = range(CELLS + 1).map((face) => (halves[face - 1] ?? 0) + (halves[face] ?? 0));
  const gained = resistances.map((_, face) => (RECHARGE * face) / CELLS);
  const inflow = -dot(gained, resistances) / resistances.reduce((a, b) => a + b);
  let level = 1;
  const heads = x.map((_, cell) => (level -= (inflow + gained[cell]) * resistances[cell]));
  return observed.map((cell) => heads[cell]);
}

/** Their equations 7, 8, 12 and 15, with a whole Jacobian by differences. */
function textbook(data, noise) {
  const n = observed.length;
  let s = start;
  let system, sides;
  for (let step = 0; step < 40; step++) {
    const columns = x.map((_, cell) => {
      const [up, down] = [1e-5, -1e-5].map((change) =>
        textbookHeads(s.with(cell, s[cell] + change)),
      );
      return up.map((value, k) => (value - down[k]) / 2e-5);
    });
    const H = new Matrix(columns).transpose();
    system = Matrix.zeros(n + 2, n + 2)
      .setSubMatrix(
        H.mmul(Q)
          .mmul(H.transpose())
          .add(Matrix.eye(n, n, noise ** 2)),
        0,
        0,
      )
      .setSubMatrix(H.mmul(drift), 0, n)
      .setSubMatrix(H.mmul(drift).transpose(), n, 0);
    sides = new Matrix([...H.mmul(Q).to2DArray(), ...drift.transpose().to2DArray()]);
    const [simulated, linear] = [textbookHeads(s), H.mmul(Matrix.columnVector(s)).getColumn(0)];
    const right = Matrix.columnVector([
      ...data.map((value, k) => value - simulated[k] + linear[k]),
      0,
      0,
    ]);
    const next = sides.transpose().mmul(solve(system, right)).getColumn(0);
    s = s.map((value, cell) => value + (step < 15 ? 0.3 : 1) * (next[cell] - value));
  }
  return { estimate: s, correction: sides.transpose().mmul(solve(system, sides)) };
}

async function pcga(data, noise, rank) {
  const project = {
    ...strip(),
    domain: { x: [0, 1], y: [0, 1] },
    boundaries: { west: head(1), east: head(1), south: noflow, north: noflow },
    recharge: RECHARGE,
    boreholes: observed.map((cell) => ({ name: `${cell}`, x: x[cell], y: 0.5, head: 0 })),
  };
  const model = new HeadModel(calibrationModelOf(project), { nx: CELLS, ny: 1 });
  const toLog10 = (values) => values.map((value) => value / Math.LN10);
  const vague = rowsOf(drift.transpose().mul(VAST));
  const components = [...vague, ...(await priorOf(Q).first(rank))];
  const responses = (field) => model.responses(toLog10(field), components.map(toLog10));
  const variances = new Float64Array(data.length).fill(noise ** 2);
  const { field } = await fitByPcga(
    {
      data: Float64Array.from(data),
      variances,
      mean: Float64Array.from(start),
      simulate: (lnK) => model.heads(toLog10(lnK)),
      components: async () => components,
      responses: async (lnK) => responses(lnK),
    },
    { leastRank: components.length, mostRank: components.length },
  );
  const B = transposed(responses(field));
  const system = new DataSystem(data.length).factorise(innerProducts(B, B), variances);
  const gram = (rows) => new Matrix(rows).transpose().mmul(new Matrix(rows));
  return {
    estimate: [...field],
    correction: gram(explainedBy(system, combinations(B, components))).sub(gram(vague)),
  };
}

async function compare(noise, rank) {
  const scores = normals(observed.length, 1);
  const data = textbookHeads(truth).map((value, k) => value + noise * scores[k]);
  const [ours, theirs] = [await pcga(data, noise, rank), textbook(data, noise)];
  const column = ({ estimate }) => Matrix.columnVector(estimate);
  return {
    estimate: relativeGap(column(ours), column(theirs)),
    correction: relativeGap(ours.correction, theirs.correction),
  };
}

describe("on the paper's one-dimensional problem", () => {
  it('20 components are within 0.2% of the textbook estimate, and 0.5% of its correction', async () => {
    const { estimate, correction } = await compare(0.004, 20);
    expect(estimate).toBeLessThan(0.002);
    expect(correction).toBeLessThan(0.005);
  });

  it('12 are worse, unless the noise is ten times larger', async () => {
    const [many, few, noisy] = [
      await compare(0.004, 20),
      await compare(0.004, 12),
      await compare(0.04, 12),
    ];
    expect(few.estimate).toBeGreaterThan(many.estimate);
    expect(noisy.estimate).toBeLessThan(few.estimate);
  });

  it.each([
    ['-|x|', projected((lag) => -lag, Matrix.ones(CELLS, 1)), 2.35e-3],
    ['|x|^3', Q, 2.4e-5],
  ])('the randomised spectrum of %s falls as the exact one does', async (_, covariance, ratio) => {
    const components = await priorOf(covariance).first(48);
    const variance = (k) => dot(components[k], components[k]);
    expect(variance(20) / variance(0) / ratio).toBeCloseTo(1, 1);
  });

  it('the components end where the rank of the covariance does', async () => {
    const components = await priorOf(projected((lag) => Math.cos(9 * lag))).first(48);
    expect(components.length).toBe(2);
  });
});
