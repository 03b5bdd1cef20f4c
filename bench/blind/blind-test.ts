// Runs on random sites, scored against a second program. The rules were tuned on sites 1 to 14 alone.
import { mean, range, sum } from 'd3-array';
import type { Summary } from '../../src-main/library';
import { printTable, runProject } from '../processes';
import { describeSite, randomSite } from './random-sites';
import stored from './references.json';
import { secondOpinion, type Opinion } from './second-opinion';

const TOLERANCE = 0.02;
/** Set $FIRST_SITE for forty others. Each reference that is not stored takes up to a few minutes. */
const SITES = range(40).map((k) => Number(process.env.FIRST_SITE ?? 1001) + k);
const REFERENCES = stored as unknown as Record<number, Opinion | undefined>;

interface Score {
  readonly converged: boolean;
  /** The error over the stated one, and over that and the reference's together. */
  readonly ratio: number;
  readonly fairRatio: number;
  readonly holdsChance: boolean;
}

function scoreOf(
  { converged, releases: [release] }: Summary,
  { log10Years, captured }: Opinion,
): Score {
  const error = release.log10Years.mean - log10Years[0];
  const [low, high] = release.receptors?.[0].interval ?? [NaN, NaN];
  const crossing = 1 - captured[0];
  return {
    converged,
    ratio: error / release.log10Years.rmse,
    fairRatio: error / Math.hypot(release.log10Years.rmse, log10Years[1]),
    holdsChance: crossing >= low - captured[1] && crossing <= high + captured[1],
  };
}

export async function blind(): Promise<void> {
  const site = [
    'Site',
    'Domain / site',
    'Model',
    'Path / length',
    'Anisotropy',
    'Variance',
    'Boreholes',
    'Wells',
  ];
  const rows = [
    [...site, 'Reference', 'Run', 'Error / stated', 'Captured', 'Run', 'Seconds', 'Warnings'],
  ];
  const scores: Score[] = [];
  for (const number of SITES) {
    const project = randomSite(number);
    const reference = REFERENCES[number] ?? secondOpinion(project);
    const { findings, seconds } = await runProject(project, '--tolerance', `${TOLERANCE}`);
    const [{ log10Years, receptors = [] }] = findings.releases;
    const score = scoreOf(findings, reference);
    const withError = ([value, error]: readonly number[]): string =>
      `${value.toFixed(3)} ± ${error.toFixed(3)}`;
    scores.push(score);
    rows.push([
      `${number}`,
      ...describeSite(project),
      withError(reference.log10Years),
      withError([log10Years.mean, log10Years.rmse]),
      score.ratio.toFixed(1),
      withError(reference.captured),
      `${(1 - receptors[0].probability).toFixed(3)}${score.holdsChance ? '' : ' (missed)'}`,
      seconds.toFixed(1),
      (findings.warningDetails ?? []).map(({ code }) => code).join(', '),
    ]);
    console.error(rows[rows.length - 1].join('  '));
  }
  printTable(`Random sites at tolerance ${TOLERANCE}`, rows);
  const spread = (key: 'ratio' | 'fairRatio'): string[] => [
    Math.sqrt(mean(scores, (score) => score[key] ** 2) ?? NaN).toFixed(2),
    Math.max(...scores.map((score) => Math.abs(score[key]))).toFixed(1),
  ];
  printTable('In all', [
    [
      'Converged',
      'RMS of error / stated',
      'Largest',
      "With the reference's error",
      'Largest',
      'Chances held',
    ],
    [
      `${sum(scores, ({ converged }) => Number(converged))}`,
      ...spread('ratio'),
      ...spread('fairRatio'),
      `${sum(scores, ({ holdsChance }) => Number(holdsChance))}`,
    ],
  ]);
}
