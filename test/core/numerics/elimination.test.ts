// The sparse elimination, beside its own equations, on grids of every small shape.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CellNetwork } from '../../../src-core/flow/network';
import { normals } from '../../support/normals';

/** A network of random rates, and a function that gives each cell's net outflow at given potentials. */
function randomNetwork(nx, ny, kind, seed) {
  const network = new CellNetwork({ nx, ny }, { kind, isUpscaled: false, hasCrossFlows: false });
  const rates = kind === 'faces' ? network.arrays.conductances : network.arrays.rates;
  rates.set(normals(rates.length, seed).map((score) => 10 ** score));
  const [width, framed] = [nx + 2, (nx + 2) * (ny + 2)];
  const cells = Array.from(
    { length: nx * ny },
    (_, k) => (1 + Math.floor(k / nx)) * width + 1 + (k % nx),
  );
  const isInner = new Set(cells);
  const rate = (from, to, lane) => {
    const block = (Math.abs(to - from) === 1 ? 0 : 1) + (kind === 'directed' && to < from ? 3 : 0);
    return rates[2 * (block * framed + Math.min(from, to)) + lane];
  };
  const outflow = (potentials, cell, lane, isTransposed) => {
    const at = (one) => (isInner.has(one) ? potentials[2 * one + lane] : 0);
    let net = kind === 'faces' ? 0 : rates[2 * (2 * framed + cell) + lane] * at(cell);
    for (const other of [cell - 1, cell + 1, cell - width, cell + width])
      net +=
        rate(cell, other, lane) * at(cell) -
        (isTransposed ? rate(cell, other, lane) : rate(other, cell, lane)) * at(other);
    return net;
  };
  return { network, cells, outflow };
}

function expectSolved(nx, ny, kind, seed) {
  const { network, cells, outflow } = randomNetwork(nx, ny, kind, seed);
  const { gains } = network.arrays;
  const solves = [
    [() => network.factoriseAndRespond(), false],
    [() => network.respond(), false],
    [() => network.respond(true), true],
  ] as const;
  for (const [k, [solve, isTransposed]] of solves.entries()) {
    const sources = normals(gains.length, seed + k + 1);
    gains.set(sources);
    solve();
    const misses = cells.flatMap((cell) =>
      [0, 1].map((lane) =>
        Math.abs(outflow(gains, cell, lane, isTransposed) - sources[2 * cell + lane]),
      ),
    );
    const scale = cells.reduce(
      (most, cell) => Math.max(most, Math.abs(gains[2 * cell]), Math.abs(gains[2 * cell + 1])),
      1,
    );
    expect(misses.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-10 * scale);
  }
}

it('balances every cell of any network, and of its transpose', () => {
  const side = fc.integer({ min: 1, max: 40 });
  fc.assert(
    fc.property(
      side,
      side,
      fc.constantFrom('faces', 'leaky', 'directed'),
      fc.nat(1e6),
      expectSolved,
    ),
    { numRuns: 150 },
  );
});

it.each([
  [70_000, 1],
  [2, 70_000],
  [150, 130],
])('and on %i x %i cells', (nx, ny) => expectSolved(nx, ny, 'leaky', 1));
