// Speed and memory, as ratios to a peer in the same run. Name sections to run only those.
import { earlySpeed } from './early/early';
import { largeMaps, sliders } from './large/kriged-maps';
import { largeSurveys } from './large/lattice';
import { checksSpeed } from './meshfree/checks';
import { zonesSpeed } from './zones/zones';
import { cpus } from 'node:os';
import { median, range } from 'd3-array';
import { FlowSolver } from '../src-core/flow/flow-solver';
import { simulateFields } from '../src-core/geostat/simulation/simulate';
import { uniformGrid } from '../src-core/grid/grid';
import { LANES } from '../src-core/numerics/kernels';
import { exampleProject } from '../src-core/project/examples';
import { flowModelOf } from '../src-core/project/models';
import { fieldModelOf } from '../src-core/project/survey';
import type { Summary } from '../src-core/run/planning/summary-format';
import { aquiferSpeed } from './aquifers/speed';
import { cluster } from './cluster';
import { kriging } from './kriging';
import { modflow } from './modflow';
import { ordinarySpeed } from './ordinary';
import { printTable, runPeer, runSeepline, type Timed } from './processes';
import { profile } from './profile';
import { fewWellsSpeed } from './ranges/speed';
import { release } from './release';
import { boreholes, large } from './scale';
import { splines } from './surfaces';
import { bestMilliseconds, threeFigures } from './timing';

const SIZES = [32, 64, 128, 256, 512];
const TOLERANCE = '0.005';
/** A run's length varies severalfold with its seed. */
const SEEDS = range(1, 32).map(String);

/** Assembly, factorisation, flows and balance for real WIPP fields: the best of a second's solves. */
function solveMilliseconds(n: number): number {
  const project = exampleProject('wipp');
  const shape = { nx: n, ny: n };
  const solver = new FlowSolver(flowModelOf(project), uniformGrid(project.domain, shape));
  const simulation = simulateFields(fieldModelOf(project), shape, 1);
  const inputs = [0, 1].map((lane) => ({ log10T: simulation.realisation(lane).values }));
  return bestMilliseconds(() => solver.solve(...inputs)) / LANES;
}

async function solves(): Promise<void> {
  const rows = [['Grid', 'Seepline', 'Banded Cholesky', 'SuperLU', 'Ratio to the better']];
  for (const n of SIZES) {
    const [{ banded, superlu }] = await runPeer<{ banded: number; superlu: number }[]>(
      'solve',
      `${n}`,
    );
    const ours = solveMilliseconds(n);
    const times = [ours, banded, superlu].map(threeFigures);
    rows.push([`${n} x ${n}`, ...times, (Math.min(banded, superlu) / ours).toFixed(1)]);
  }
  printTable('Milliseconds for one flow solve, on one thread', rows);
}

function wipp(threads: number, ...args: string[]): Promise<Timed<Summary>> {
  return runSeepline('--example', 'wipp', '--threads', `${threads}`, ...args);
}

async function multilevel(): Promise<void> {
  const peer = await runPeer<{ mean: number; seconds: number }>('mlmc', TOLERANCE);
  const rows = [
    ['Program', 'Mean log10 years', 'Seconds', 'Ratio', 'Peak memory'],
    ['SciPy', peer.mean.toFixed(4), peer.seconds.toFixed(1), '1', ''],
  ];
  const times: number[] = [];
  for (const seed of SEEDS) {
    const {
      findings: summary,
      seconds,
      peakBytes,
    } = await wipp(1, '--tolerance', TOLERANCE, '--seed', seed);
    times.push(seconds);
    rows.push([
      `Seepline, seed ${seed}`,
      summary.releases[0].log10Years.mean.toFixed(4),
      seconds.toFixed(2),
      (peer.seconds / seconds).toFixed(1),
      `${(peakBytes / 1e6).toFixed(0)} MB`,
    ]);
  }
  const typical = median(times) ?? NaN;
  rows.push([
    'Seepline, the median',
    '',
    typical.toFixed(2),
    (peer.seconds / typical).toFixed(1),
    '',
  ]);
  printTable(`WIPP at tolerance ${TOLERANCE}, on one thread`, rows);
}

/** Two separate one-thread runs at once show what the machine's second core is worth. */
async function threads(): Promise<void> {
  const rows = [
    ['Run', 'One thread (s)', 'Two threads (s)', 'Speed-up', "Machine's limit", 'Peak memory'],
  ];
  for (const args of [
    '--tolerance 0.01',
    `--tolerance ${TOLERANCE}`,
    '--tolerance 0.002',
    '--method mc --grid 64x64 --samples 20000',
  ]) {
    const one = await wipp(1, ...args.split(' '));
    const two = await wipp(2, ...args.split(' '));
    const both = await Promise.all([wipp(1, ...args.split(' ')), wipp(1, ...args.split(' '))]);
    rows.push([
      `\`${args}\``,
      one.seconds.toFixed(2),
      two.seconds.toFixed(2),
      (one.seconds / two.seconds).toFixed(2),
      (one.seconds / both[0].seconds + one.seconds / both[1].seconds).toFixed(2),
      `${(two.peakBytes / 1e6).toFixed(0)} MB`,
    ]);
  }
  printTable('WIPP on two threads, whole process', rows);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
const wanted = process.argv.slice(2);
for (const [name, section] of Object.entries({
  solves,
  modflow,
  aquifers: aquiferSpeed,
  multilevel,
  release,
  threads,
  cluster,
  ordinary: ordinarySpeed,
  fewWells: fewWellsSpeed,
  zones: zonesSpeed,
  early: earlySpeed,
  checks: checksSpeed,
  boreholes,
  large,
  kriging,
  profile,
  splines,
  largeSurveys,
  sliders,
  largeMaps,
})) {
  if (wanted.length === 0 || wanted.includes(name)) await section();
}
