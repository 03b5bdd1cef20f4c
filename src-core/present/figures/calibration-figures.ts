// The calibration to heads, and the rock that controls the travel time.
import type { Controls } from '../../calibrate/first-order';
import type { FitSummary } from '../../calibrate/fit-findings';
import type { CalibrationView } from '../../calibrate/posterior';
import { boxHeight, boxWidth } from '../../grid/geometry';
import type { Project } from '../../project/schema';
import { headRange, LINEARISED } from '../../wording/calibration';
import {
  centredScale,
  ColourScale,
  correlationScale,
  DEVIATION,
  headResidualScale,
  LOG10_T,
} from '../drawing/colour-scale';
import type { XY } from '../drawing/drawing';
import { deferred } from './deferred';
import { rasterTable, type Figure, type Naming } from './figure';
import { aroundSite, mapPanels } from './map-figures';

/** A residual this many times its error is named. */
const NAMED_Z = 3;

export function calibratedFigure(project: Project, view: () => CalibrationView): Figure {
  const caption =
    'The likeliest log₁₀ T, given both its measurements and the heads, with the heads and the paths that it gives. The standard deviation is that of a cell’s average, linearised about this field.';
  return deferred({ id: 'calibration', title: 'The calibrated field', caption }, () => {
    const { best, deviation } = view();
    const { log10T, contours, paths } = best;
    return {
      draw: mapPanels(project, [
        {
          heading: 'Best field',
          raster: log10T,
          scale: ColourScale.spanning(LOG10_T, 'viridis', log10T.values),
          contours,
          paths,
        },
        {
          heading: 'Standard deviation',
          raster: deviation,
          scale: ColourScale.spanning(DEVIATION, 'cividis', [0], deviation.values),
        },
      ]),
      data: () =>
        rasterTable({
          'calibrated log10 T (m2/s)': log10T,
          'its standard deviation': deviation,
          'head (m)': best.heads,
        }),
    };
  });
}

export function residualsFigure(project: Project, summary: FitSummary): Figure {
  const { heads } = summary;
  const domain = headRange(summary);
  const against = (key: 'before' | 'simulated'): XY[] =>
    heads.map((one) => [one.observed, one[key]]);
  const markers = heads.map(({ name, x, y, residual, z }) => ({
    x,
    y,
    value: residual,
    label: Math.abs(z) > NAMED_Z ? name : '',
  }));
  return {
    id: 'head-residuals',
    title: 'Measured and simulated heads',
    caption: `Heads in the kriged field and in the calibrated one, against those measured. The map shows what remains: simulated less measured. Any residual over ${NAMED_Z} times its error is named.`,
    draw: mapPanels(project, [
      {
        heading: 'Heads',
        x: { title: 'Measured head (m)', domain },
        y: { title: 'Simulated head (m)', domain },
        series: [
          { label: 'Equal', points: domain.map((end): XY => [end, end]), style: 2 },
          { label: 'Kriged', points: against('before'), isScatter: true, style: 1 },
          { label: 'Calibrated', points: against('simulated'), isScatter: true, style: 0 },
        ],
      },
      { heading: 'Residuals', scale: headResidualScale(heads), markers },
    ]),
    data: () => ({
      columns: [
        'borehole',
        'x (m)',
        'y (m)',
        'measured head (m)',
        'its error (m)',
        'error of the grid (m)',
        'head in the kriged field (m)',
        'head in the calibrated field (m)',
      ],
      rows: heads.map(({ name, x, y, observed, error, gridError, before, simulated }) => [
        name,
        x,
        y,
        observed,
        error,
        gridError,
        before,
        simulated,
      ]),
    }),
  };
}

export function controlsFigure(project: Project, controls: () => Controls, naming: Naming): Figure {
  const about = {
    id: `controls${naming.id}`,
    title: `The rock that controls the travel time${naming.title}`,
    caption: `The sensitivity is the derivative of log₁₀ years by log₁₀ T, for each square kilometre of rock. The correlation also weighs what is unknown there. Blue rock speeds the journey if it is more permeable, and red rock slows it. ${LINEARISED}`,
  };
  return deferred(about, () => {
    const { gradient, correlation } = controls();
    const cellArea = (boxWidth(gradient.box) * boxHeight(gradient.box)) / gradient.values.length;
    const raster = {
      ...gradient,
      values: gradient.values.map((value) => (1e6 * value) / cellArea),
    };
    return {
      draw: mapPanels(project, [
        {
          heading: 'Sensitivity',
          box: aroundSite(project),
          raster,
          scale: centredScale('Sensitivity (per km²)', raster.values),
        },
        { heading: 'Correlation', raster: correlation, scale: correlationScale(correlation) },
      ]),
      data: () =>
        rasterTable({
          'sensitivity (per km2)': raster,
          'correlation with log10 years': correlation,
        }),
    };
  });
}
