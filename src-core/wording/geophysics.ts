import { formatSignificant } from '../base/number-format';
import type { WorkingUnits } from '../base/working-units';
import type { ComparedSolver } from '../geophysics/names';
import type { SurveyStage } from '../geophysics/processing';
import type { StoredSurvey } from '../project/geophysics-schema';
import type { TextTable } from './text-table';

// A geophysical survey in words, for the report, the app and the terminal.

export const SOLVER_TITLES: Record<ComparedSolver, string> = {
  convolutional: 'Convolutional',
  classical: 'Classical',
  wiener: 'Wiener',
  deconvolution: 'Plain deconvolution',
};

export const SURVEY_STAGES: Record<SurveyStage, string> = {
  damping: 'Choosing the damping',
  fitting: 'Fitting the layer',
  stability: 'Testing its stability',
};

export const GEOPHYSICS_CAVEAT =
  'The readings are taken as already reduced, and as all at one level. The maps are least sure near the survey’s edge. They can guide drilling, but are never turned into transmissivity, and no run uses them.';

export function describeGeophysics(survey: StoredSurvey, { length }: WorkingUnits): string {
  const {
    file,
    kind,
    readings,
    solver,
    depth,
    damping,
    misfit,
    heldOutMiss,
    largestMisfit,
    up,
    regionalHeight,
    direction,
  } = survey;
  const [below, above, regional] = [depth, up, regionalHeight].map((metres) =>
    length.format(metres, 3),
  );
  return [
    `${file}: ${readings.toLocaleString('en-US')} ${kind} readings, fitted by an equivalent layer ${below} below them (Takahashi and others).`,
    `Solver: ${SOLVER_TITLES[solver]}, with a damping of ${damping.toExponential(0)}.`,
    `It takes out noise of about ${formatSignificant(misfit, 2)}, and misses a reading that it was not shown by ${formatSignificant(heldOutMiss, 2)}, in the readings’ unit.`,
    largestMisfit !== undefined &&
      `The reading that it changes most moves by ${formatSignificant(largestMisfit, 2)}. Sharp peaks are flattened: less damping keeps more of them, and more noise.`,
    direction && 'The maps are reduced to the pole, which assumes no remanence.',
    `The continued field is ${up > 0 ? `${above} above` : 'at the level of'} the readings, and the regional field ${regional} above them. The residual is their difference.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const STABILITY_CAPTION =
  'Noise of 1% to 10% of the peak anomaly is added to the readings. The less that changes the layer, the more stable is the solver. More damping lowers a line, and smooths the map.';

export function stabilityTable({ stability }: StoredSurvey): TextTable {
  return {
    caption: 'Stability: the layer’s relative change, over that of the readings.',
    head: ['Solver', 'Slope'],
    rows: stability.map(({ solver, slope }) => [SOLVER_TITLES[solver], formatSignificant(slope)]),
    firstNumeric: 1,
  };
}
