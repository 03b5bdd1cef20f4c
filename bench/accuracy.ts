// Whether the error bar can be trusted, and the paper's findings as Seepline measures them.
// Name sections to run only those.
import { createJob } from '../src-core/estimate/job';
import { Sampler } from '../src-core/estimate/sampler';
import {
  levelStatistics,
  standardError,
  valuesOf,
  type LevelStatistics,
} from '../src-core/estimate/statistics';
import { exampleProject } from '../src-core/project/examples';
import { printTable, runSeepline } from './processes';

/** From an independent SciPy program, level by level up to 512 x 512: 4.857 +- 0.002. */
const REFERENCE = {
  mean: 4.857,
  quantileYears: { '0.05': 27_000, '0.5': 69_000, '0.95': 224_000 },
};
const SEEDS = 40;
const TOLERANCE = 0.02;

async function seeds(): Promise<void> {
  const releases = [];
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { summary } = await runSeepline(
      '--example',
      'wipp',
      '--tolerance',
      `${TOLERANCE}`,
      '--seed',
      `${seed}`,
    );
    releases.push(summary.releases[0]);
  }
  const rms = (values: number[]): string =>
    (Math.hypot(...values) / Math.sqrt(values.length)).toFixed(4);
  const rows = [
    ['Measure', 'Value'],
    [
      'Root mean square distance from the reference',
      rms(releases.map(({ log10Years }) => log10Years.mean - REFERENCE.mean)),
    ],
    [
      'Root mean square of the reported errors',
      rms(releases.map(({ log10Years }) => log10Years.rmse)),
    ],
  ];
  for (const key of ['0.05', '0.5', '0.95'] as const) {
    const years = REFERENCE.quantileYears[key];
    const covering = releases.filter(
      ({
        quantileIntervalYears: {
          [key]: [low, high],
        },
      }) => low <= years && years <= high,
    );
    rows.push([`Intervals that hold the ${key} quantile`, `${covering.length} of ${SEEDS}`]);
  }
  printTable(`WIPP over ${SEEDS} seeds at tolerance ${TOLERANCE}`, rows);
}

/** The paper's grids, 16 x 16 to 256 x 256, and the samples taken on each. */
const PAPER_SAMPLES = [5000, 5000, 5000, 3000, 1000];

function paperLevels(options: { antithetic: boolean; unconditional: boolean }): LevelStatistics[] {
  const job = { ...createJob(exampleProject('wipp'), options), coarsest: { nx: 16, ny: 16 } };
  const sampler = new Sampler(job);
  return PAPER_SAMPLES.map((count, level) =>
    levelStatistics(valuesOf(job, sampler.sample({ level, first: 0, count }), 0)),
  );
}

function paper(): void {
  const plain = paperLevels({ antithetic: false, unconditional: false });
  const unconditional = paperLevels({ antithetic: false, unconditional: true });
  const antithetic = paperLevels({ antithetic: true, unconditional: false });
  const rows = [
    ['Grid', 'E[Y]', 'V[Q]', 'V[Y]', 'Unconditional V[Q]', 'V[Y]', 'Antithetic V[Q]', 'V[Y]'],
  ];
  antithetic.forEach(({ correction }, level) => {
    const variances = [plain, unconditional, antithetic].flatMap((levels) =>
      [levels[level].fine, levels[level].correction].map(
        (moments) => moments?.variance.toPrecision(2) ?? '',
      ),
    );
    const mean = correction
      ? `${correction.mean.toFixed(4)} ± ${standardError(correction).toFixed(4)}`
      : '';
    rows.push([`${16 * 2 ** level} x ${16 * 2 ** level}`, mean, ...variances]);
  });
  printTable("WIPP on the paper's grids", rows);
}

const wanted = process.argv.slice(2);
for (const [name, section] of Object.entries({ seeds, paper })) {
  if (wanted.length === 0 || wanted.includes(name)) await section();
}
