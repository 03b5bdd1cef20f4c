// A run as the window sees it: plain data, with all the arithmetic already done.
import { viewCalibration, type CalibrationView } from '../src-core/calibrate/posterior';
import { exitsOf, type Exits } from '../src-core/estimate/exits';
import type { Summary } from '../src-core/estimate/findings';
import type { Job } from '../src-core/estimate/job';
import { estimateMaps, type Maps } from '../src-core/estimate/maps';
import { estimateMeans, provisionalError } from '../src-core/estimate/mean-estimate';
import { isUnfinished, usableLevels } from '../src-core/estimate/run-state';
import type { GridShape } from '../src-core/flow/grid';
import { SAMPLING_SCHEME, type StoredResult } from '../src-core/formats/result-file';
import { contourLines, type Contour } from '../src-core/preview/contours';
import { HEAD_CONTOURS } from '../src-core/preview/snapshot';
import type { Project } from '../src-core/project/schema';
import { describeStage } from '../src-core/report/finding';
import type { Progress } from './run';

export interface RunView {
  /** The text of its result file. */
  readonly result: string;
  readonly project: Project;
  readonly summary: Summary;
  readonly version: string;
  readonly inputHash: string;
  /** Whether it was stopped before its end. */
  readonly isUnfinished: boolean;
  readonly canContinue: boolean;
  readonly maps: Maps | undefined;
  readonly meanHeadContours: readonly Contour[];
  /** One for each release. */
  readonly exits: readonly Exits[];
  /** Where it honours heads: its job, from which such realisations can be drawn, and its calibration. */
  readonly honouring?: { readonly job: Job; readonly calibration: CalibrationView };
}

export function viewOf(
  result: string,
  { state, summary, version, inputHash, scheme }: StoredResult,
): RunView {
  const { job, levels } = state;
  const maps = estimateMaps(
    job,
    levels.map((level) => level?.samples.maps),
  );
  return {
    result,
    project: job.project,
    summary,
    version,
    inputHash,
    isUnfinished: isUnfinished(state),
    canContinue: scheme <= SAMPLING_SCHEME,
    maps,
    meanHeadContours: maps ? contourLines(maps.headMean, HEAD_CONTOURS) : [],
    exits: job.project.releases.map((_, release) => exitsOf(state, release)),
    honouring: job.conditioning && {
      job,
      calibration: viewCalibration(job.project, job.conditioning.calibration),
    },
  };
}

export interface LiveView {
  /** Which of a run's stages it is, where there are several. Otherwise it is empty. */
  readonly stage: string;
  /** The share of the foreseen work that is done. */
  readonly share: number;
  /** Of mean log10 years, for each release. Empty before the first samples. */
  readonly estimates: readonly { readonly mean: number; readonly error: number }[];
  readonly levels: readonly (GridShape & { readonly samples: number; readonly foreseen: number })[];
}

export function liveViewOf({ state, ladder, costDone, costLeft }: Progress): LiveView {
  const samples = usableLevels(state).map((level) => level.samples);
  const means = samples.length > 0 ? estimateMeans(state.job, ladder, samples).releases : [];
  return {
    stage: describeStage(state),
    share: costDone / (costDone + costLeft),
    estimates: means.map((estimate) => ({
      mean: estimate.mean,
      error: provisionalError(estimate),
    })),
    levels: (state.round?.targets ?? []).map((_, level) => ({
      nx: ladder[level].nx,
      ny: ladder[level].ny,
      samples: state.levels[level]?.samples.count ?? 0,
      foreseen: state.round?.forecast[level] ?? 0,
    })),
  };
}
