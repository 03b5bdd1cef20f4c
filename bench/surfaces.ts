// Each method of fitting a surface beside its paper's figures, and the spline's time and memory as it grows.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extent, median, range } from 'd3-array';
import { LOG_WEIGHTS } from '../src-core/surfaces/methods/shepard';
import { inFolder, printTable, runPeer, timeSeepline } from './processes';
import * as problems from './published-surfaces';

const SEEDS = range(1, 21);
const { power, gamma, delta } = LOG_WEIGHTS;
const { f1, f2 } = problems.ON_SPHERE;

function figures(values: readonly number[]): string {
  return values
    .map((value) => (value < 0.001 ? value.toExponential(1) : value.toPrecision(3)))
    .join(', ');
}

function overSeeds(errors: readonly number[]): string {
  return `${figures([median(errors) ?? NaN])} (${extent(errors)
    .map((error) => error?.toPrecision(2))
    .join(' to ')})`;
}

function* publishedRows(): Generator<string[]> {
  for (const count of [1000, 5000, 10_000, 25_000])
    yield [
      `Fast spline, ${count}: delta, largest, gradient, % stored, steps`,
      figures(Object.values(problems.fastSpline(count))),
    ];
  for (const [name, example] of Object.entries({
    '6.1': problems.shiftedExact,
    '6.2': problems.shiftedNoisy,
  })) {
    const pairs = SEEDS.map(example);
    yield [
      `Yoon ${name}: shifted; thin-plate`,
      [0, 1].map((k) => overSeeds(pairs.map((pair) => pair[k]))).join('; '),
    ];
  }
  for (const [name, kind, truth, weights] of [
    ['Global Shepard, f1', 'global', f1, [power(2), power(3.5), gamma(3.1), delta(5.5)]],
    ['Global Shepard, f2', 'global', f2, [power(2), power(3.7), gamma(3.5), delta(6.2)]],
    ['Local Shepard, f1', 'local', f1, [power(2), power(2.6), gamma(2.6), delta(7.6)]],
  ] as const)
    yield [name, figures(weights.map((weight) => problems.shepard(kind, truth, weight)))];
  for (const count of [1000, 4000, 16_000])
    yield [
      `Local hybrid, ${count}: degrees -1 to 2`,
      figures([-1, 0, 1, 2].map((degree) => problems.localHybrid(count, degree))),
    ];
  for (const problem of problems.ZHOU_CASES)
    yield [
      `Zhou, ${problem.count} values with a noise of ${problem.noise}`,
      overSeeds(SEEDS.map((seed) => problems.regularised(problem, seed))),
    ];
}

export function surfaces(): void {
  printTable("Surfaces on their papers' problems", [['Problem', 'Seepline'], ...publishedRows()]);
}

/** As whole processes. SciPy's dense solve takes only the smallest. */
export async function splines(): Promise<void> {
  const rows = [['Points', 'Seconds', 'Over 10,000', 'Peak memory (MB)', 'SciPy (s)']];
  await inFolder(async (folder) => {
    let first: number | undefined;
    for (const count of [10_000, 30_000, 100_000]) {
      const table = join(folder, 'franke.csv');
      const points = problems.randomInSquare(count, -0.1, 1.1, 1);
      writeFileSync(
        table,
        [
          'x (m),y (m),f',
          ...points.map((point) => [1e4 * point.x, 1e4 * point.y, problems.franke(point)]),
        ].join('\n'),
      );
      const options = [
        '--column',
        'f',
        '--method',
        'thin-plate',
        '--grid',
        '200x200',
        '--out',
        join(folder, 'f.asc'),
      ];
      const { seconds, peakBytes } = await timeSeepline('surface', table, ...options);
      const peer =
        first === undefined ? await runPeer<{ seconds: number }>('spline', table) : undefined;
      first ??= seconds;
      rows.push([
        `${count}`,
        seconds.toFixed(1),
        (seconds / first).toFixed(1),
        (peakBytes / 1e6).toFixed(0),
        peer?.seconds.toFixed(1) ?? '',
      ]);
    }
  });
  printTable('A thin-plate spline through random points, onto 200 x 200 cells', rows);
}
