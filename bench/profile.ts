// Where a sample's time goes, and how near the kernels come to the processor's 128-bit peak.
import asc from 'assemblyscript/asc';
import { FlowSolver } from '../src-core/flow/flow-solver';
import { uniformGrid } from '../src-core/grid/grid';
import { Cholesky } from '../src-core/numerics/cholesky';
import { stepsOf } from '../src-core/numerics/fronts';
import { hartleyLayout, HartleyTransform } from '../src-core/numerics/hartley';
import {
  createWorkspace,
  float32,
  float64,
  instantiate,
  QUAD,
  quads,
  wideQuads,
} from '../src-core/numerics/kernels';
import { fillNormals, RANDOM_LAYOUT } from '../src-core/numerics/random';
import { flowModelOf } from '../src-core/project/models';
import { createJob } from '../src-core/run/job/create-job';
import { Sampler } from '../src-core/run/sampling/sampler';
import { printTable } from './processes';
import { SITES } from './sites';
import { bestMilliseconds, threeFigures } from './timing';

const LEVELS = 5;
const STREAM = { seed: 1, stream: 0 };

function stages(): void {
  const sampler = new Sampler(createJob(SITES.wipp));
  const rows = [['Grid', 'Set-up', 'One sample', 'Field', 'Solves', 'Tracking and maps']];
  for (let level = 0; level < LEVELS; level++) {
    const began = performance.now();
    const { solver } = sampler.flow(level);
    sampler.inputs.fieldsOf(level);
    const setUp = performance.now() - began;
    const count = Math.max(QUAD, 256 >> (2 * level));
    let next = 0;
    const perSample = (work: (first: number) => void): number =>
      bestMilliseconds(() => work((next += count))) / count;
    const whole = perSample((first) => sampler.sample({ level, first, count }));
    const drawing = perSample((first) => {
      for (let sample = first; sample < first + count; sample++) {
        sampler.inputs.draw(level, sample, true);
      }
    });
    const solvers = level > 0 ? [solver, sampler.flow(level - 1).solver] : [solver];
    const solving = perSample(() => {
      for (let sample = 0; sample < count; sample++) {
        for (const one of solvers) one.solve(...one.inputs);
      }
    });
    const shares = [drawing, solving, whole - drawing - solving].map((part) => part / whole);
    rows.push([
      `${solver.grid.nx} x ${solver.grid.ny}`,
      ...[setUp, whole].map(threeFigures),
      ...shares.map((share) => `${(100 * share).toFixed(0)}%`),
    ]);
  }
  printTable("Milliseconds on WIPP's levels, on one thread", rows);
}

/** Independent chains of as many multiplications as additions. */
async function bareArithmetic(): Promise<Kernel> {
  // A multiplication takes the longer, so it needs more chains to keep its units busy.
  const chains = Array.from({ length: 8 }, (_, k) => k);
  const [rounds, repeats] = [1e6, 4];
  const step = chains.map(
    (k) => `p${k} = f64x2.mul(p${k}, one); s${k >> 1} = f64x2.add(s${k >> 1}, one);`,
  );
  const { binary, error } = await asc.compileString(
    `export function spin(x: f64): f64 {
      const one = f64x2.splat(x);
      ${chains.map((k) => `let p${k} = f64x2.splat(x + ${k}); let s${k} = f64x2.splat(x - ${k});`).join('\n')}
      for (let round = 0; round < ${rounds}; round++) { ${step.join('\n').repeat(repeats)} }
      return ${chains.map((k) => `f64x2.extract_lane(f64x2.add(p${k}, s${k}), 0)`).join(' + ')};
    }`,
    { optimizeLevel: 3, enable: ['simd'], runtime: 'stub' },
  );
  if (!binary) throw error;
  const { spin } = instantiate<{ spin(x: number): number }>(binary);
  const operations = 2 * chains.length * repeats * rounds;
  return { name: 'Arithmetic in registers', operations, run: () => spin(1) };
}

/** `operations` counts the 128-bit arithmetic that the method needs, and no loads or shuffles. */
interface Kernel {
  readonly name: string;
  readonly operations: number;
  readonly run: () => void;
}

function flowSolve(n: number): Kernel {
  const solver = new FlowSolver(
    flowModelOf(SITES.wipp),
    uniformGrid(SITES.wipp.domain, { nx: n, ny: n }),
  );
  const log10T = new Float64Array(n * n).fill(-5);
  const operations = 2 * stepsOf(solver.network.arrays.plan, solver.network.fronts);
  return { name: `Flow solve, ${n} x ${n}`, operations, run: () => solver.solve({ log10T }) };
}

function fieldKernels(): Kernel[] {
  const torus = { width: 600, height: 720 };
  const nodes = torus.width * torus.height;
  const [rows, columns] = [640, 640];
  const workspace = createWorkspace({
    ...hartleyLayout(torus),
    ...RANDOM_LAYOUT,
    noise: quads(nodes),
    field: quads(nodes),
    narrow: float32(rows * columns),
    wide: float64(rows * columns),
    source: wideQuads(columns),
    target: wideQuads(rows),
  });
  const { kernels, noise, field, narrow, wide, source, target } = workspace;
  narrow.fill(1);
  wide.fill(1);
  const transform = new HartleyTransform<Float32Array>(torus, workspace);
  const size = 2000;
  return [
    {
      name: 'Normal numbers',
      // For sixteen of them: 150 operations of Threefry, and 100 of Box and Muller's transform.
      operations: (250 * QUAD * nodes) / 16,
      run: () => fillNormals(workspace, noise, STREAM, 0, 0),
    },
    {
      name: 'Float32 FFT, 600 x 720',
      // The usual 5 N log2 N real operations, two to a vector.
      operations: 2.5 * nodes * Math.log2(nodes),
      run: () => transform.apply(field),
    },
    {
      name: 'Float32 product',
      operations: 2 * rows * columns,
      run: () =>
        kernels.addProduct(
          target.byteOffset,
          narrow.byteOffset,
          columns,
          rows,
          noise.byteOffset,
          columns,
        ),
    },
    {
      name: 'Float64 product',
      operations: 4 * rows * columns,
      run: () =>
        kernels.subtractProduct(
          target.byteOffset,
          wide.byteOffset,
          columns,
          rows,
          source.byteOffset,
          columns,
        ),
    },
    {
      name: `Dense Cholesky, ${size} rows`,
      operations: size ** 3 / 6,
      run: () =>
        new Cholesky(size, (row, values) => (values.fill(1)[row] = 2), { smallestPivot: 0 }),
    },
  ];
}

export async function profile(): Promise<void> {
  stages();
  const kernels = [await bareArithmetic(), ...[64, 128, 512].map(flowSolve), ...fieldKernels()];
  const rates = kernels.map(({ operations, run }) => operations / bestMilliseconds(run));
  // The bare loop need not be scheduled perfectly, so the peak is the best that anything reaches.
  const peak = Math.max(...rates);
  const rows = kernels.map(({ name }, k) => [
    name,
    (rates[k] / 1e6).toFixed(1),
    `${((100 * rates[k]) / peak).toFixed(0)}%`,
  ]);
  printTable(`Kernels beside a peak of ${(peak / 1e6).toFixed(1)} vector operations a nanosecond`, [
    ['Kernel', 'Operations a nanosecond', 'Of the peak'],
    ...rows,
  ]);
}
