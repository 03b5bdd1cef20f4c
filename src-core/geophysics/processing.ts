// From gravity or magnetic readings to maps: denoised, continued upward, and less the regional field.

import { max, mean, sum } from 'd3-array';
import { polygonContains, polygonHull } from 'd3-polygon';
import { InputError } from '../base/errors';
import { caution, serious, type Warning } from '../base/warnings';
import { boxAround, boxHeight, boxWidth, distance, type Point } from '../grid/geometry';
import { createLattice, latticePoint } from '../grid/lattice';
import { Neighbours } from '../grid/neighbours';
import type { Raster } from '../grid/raster';
import { dot, plus } from '../numerics/dense';
import { drawNormals } from '../numerics/random';
import { shuffledIndices } from '../numerics/shuffle';
import { FIXED_SEED, STREAMS } from '../numerics/streams';
import type { Reading } from '../surfaces/fitter';
import { PlaneFitter } from '../surfaces/plane';
import { EquivalentLayer, type Solve } from './equivalent-layer';
import { COMPARED_SOLVERS, type ComparedSolver, type LayerSolver, type SurveyKind } from './names';
import { AT_THE_POLE, dipole, pointMass, type Direction } from './sources';

export interface SurveySettings {
  readonly kind: SurveyKind;
  /** Heights (m) above the readings: of the map, and of the field that is taken as regional. */
  readonly up: number;
  readonly regionalHeight?: number;
  readonly solver?: LayerSolver;
  readonly depth?: number;
  readonly damping?: number;
  /** That of the Earth's field. With it, a magnetic map is reduced to the pole. */
  readonly direction?: Direction;
}

export interface Stability {
  readonly solver: ComparedSolver;
  /** The paper's kappa: the sources' relative change for each relative change in the readings. */
  readonly slope: number;
  readonly points: [readings: number, sources: number][];
}

export interface ProcessedSurvey extends Required<Omit<SurveySettings, 'direction'>> {
  readonly direction?: Direction;
  readonly readings: number;
  /** Root mean square misses: of the readings, and of a tenth of them that a trial fit was not shown. */
  readonly misfit: number;
  readonly heldOutMiss: number;
  /** The largest miss of a reading, which shows how far a sharp peak is flattened. */
  readonly largestMisfit?: number;
  readonly continued: Raster;
  readonly regional: Raster;
  readonly stability: Stability[];
  readonly warnings: readonly Warning[];
}

const LEAST_READINGS = 30;
const DAMPINGS = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];
/** As shares of the peak anomaly. */
const NOISES = [0.01, 0.04, 0.07, 0.1];
/** The regional field's usual height, as a share of the survey's shorter side. */
const REGIONAL_SHARE = 0.1;
/** The classical solver joins the stability plot unasked only where it is quick. */
const QUICK_CLASSICAL = 1000;
/** Nearer the magnetic equator than this, reduction to the pole draws streaks. */
const LOW_INCLINATION = 20;

export function processSurvey(
  readings: readonly Reading[],
  settings: SurveySettings,
  onStage?: (stage: SurveyStage) => void,
): ProcessedSurvey {
  const { kind, up, solver = 'convolutional', direction } = settings;
  if (readings.length < LEAST_READINGS)
    throw new InputError(`a survey needs at least ${LEAST_READINGS} readings.`);
  if (!(up >= 0)) throw new InputError('a field can be continued only upward.');
  if (Math.abs(direction?.inclination ?? 0) > 90)
    throw new InputError('an inclination lies between -90 and 90 degrees.');
  if (direction && kind !== 'magnetic')
    throw new InputError('only a magnetic survey has an inclination and a declination.');
  const box = boxAround(readings);
  const {
    regionalHeight = Number(
      (up + REGIONAL_SHARE * Math.min(boxWidth(box), boxHeight(box))).toPrecision(2),
    ),
  } = settings;
  const background = backgroundOf(readings);
  if (regionalHeight <= up) throw new InputError('the regional field must be higher than the map.');

  const data = Float64Array.from(readings, (one) => one.value - background(one));
  const layer = new EquivalentLayer(
    readings,
    direction ? dipole(direction) : pointMass,
    settings.depth,
  );
  if (layer.depth < 2 * layer.lattice.dx)
    throw new InputError(
      `the layer must lie at least ${(2 * layer.lattice.dx).toPrecision(2)} m down, which is two cells, or its sources show.`,
    );
  const during = (stage: SurveyStage): void => void (layer.onStep = () => onStage?.(stage));
  during('damping');
  const { damping, heldOutMiss } = chooseDamping(
    layer,
    data,
    settings.damping ? [settings.damping] : DAMPINGS,
  );
  during('fitting');
  const solve = layer.solver(solver, damping);
  const sources = solve(data);

  const isSurveyed = surveyedGround(readings, layer.depth);
  const mapAt = (height: number): Raster => {
    const raster = layer.fieldAt(sources, height, direction && dipole(AT_THE_POLE));
    const lattice = createLattice(raster.box, raster, 'centre');
    const values = raster.values.map((value, cell) => {
      const centre = latticePoint(lattice, cell);
      return isSurveyed(centre) ? value + background(centre) : NaN;
    });
    return { ...raster, values };
  };
  during('stability');
  const compared = COMPARED_SOLVERS.filter(
    (name) => name !== 'classical' || name === solver || readings.length <= QUICK_CLASSICAL,
  );
  const rootMeanSquare = (values: Float64Array): number =>
    Math.sqrt(dot(values, values) / values.length);
  const denoised = layer.predict(sources);
  const misses = plus(denoised, data, -1);
  const misfit = rootMeanSquare(misses);
  return {
    kind,
    up,
    regionalHeight,
    solver,
    direction,
    depth: layer.depth,
    damping,
    readings: readings.length,
    misfit,
    heldOutMiss,
    largestMisfit: misses.reduce((most, miss) => Math.max(most, Math.abs(miss)), 0),
    continued: mapAt(up),
    regional: mapAt(regionalHeight),
    stability: compared.map((name) =>
      stabilityOf(name, name === solver ? solve : layer.solver(name, damping), denoised),
    ),
    warnings: [
      ...(Math.max(misfit, heldOutMiss) > rootMeanSquare(data) / 2
        ? [serious({ code: 'layer-misfit' })]
        : []),
      ...(direction && Math.abs(direction.inclination) < LOW_INCLINATION
        ? [caution({ code: 'low-inclination' })]
        : []),
    ],
  };
}

export type SurveyStage = 'damping' | 'fitting' | 'stability';

export function residualOf({
  continued,
  regional,
}: Pick<ProcessedSurvey, 'continued' | 'regional'>): Raster {
  return { ...continued, values: plus(continued.values, regional.values, -1) };
}

/**
 * The plane through the survey's outermost readings. A layer's field dies away beyond it, so it cannot hold a level
 * or a tilt. A plane is harmonic, and is the same at any height.
 */
function backgroundOf(readings: readonly Reading[]): (point: Point) => number {
  const hull = polygonHull(readings.map(({ x, y }) => [x, y])) ?? [];
  const [east = 0, north = 0] = [mean(readings, ({ x }) => x), mean(readings, ({ y }) => y)];
  const inner = hull.map(([x, y]): [number, number] => [
    east + 0.9 * (x - east),
    north + 0.9 * (y - north),
  ]);
  const rim = readings.filter(({ x, y }) => inner.length < 3 || !polygonContains(inner, [x, y]));
  const [level, byX, byY] = new PlaneFitter(rim).fit(Float64Array.from(rim, ({ value }) => value));
  return ({ x, y }) => level + byX * x + byY * y;
}

/** Further from a reading than the layer is deep, nothing holds its sources. */
function surveyedGround(readings: readonly Point[], depth: number): (point: Point) => boolean {
  const neighbours = new Neighbours(readings);
  return (point) => distance(point, readings[neighbours.nearest(point, 1)[0]]) <= depth;
}

/** Lowers the damping for as long as that predicts hidden readings clearly better. */
function chooseDamping(
  layer: EquivalentLayer,
  data: Float64Array,
  dampings: readonly number[],
): { damping: number; heldOutMiss: number } {
  const hidden = new Set(shuffledIndices(data.length).slice(0, Math.ceil(data.length / 10)));
  let best = { damping: dampings[0], heldOutMiss: Infinity };
  let sources: Float64Array | undefined;
  for (const damping of dampings) {
    sources = layer.convolutional(data, damping, (reading) => !hidden.has(reading), sources);
    const predicted = layer.predict(sources);
    const heldOutMiss = Math.sqrt(mean(hidden, (k) => (predicted[k] - data[k]) ** 2) ?? NaN);
    if (heldOutMiss > 0.99 * best.heldOutMiss) break;
    best = { damping, heldOutMiss };
  }
  return best;
}

/** The paper's equations 27 to 29, with a line through the origin. The data should be free of noise. */
function stabilityOf(solver: ComparedSolver, solve: Solve, data: Float64Array): Stability {
  const [sources, peak] = [solve(data), max(data, Math.abs) ?? 0];
  const change = (from: Float64Array, to: Float64Array): number => {
    const difference = plus(to, from, -1);
    return Math.sqrt(dot(difference, difference) / (dot(from, from) || 1));
  };
  const points = NOISES.map((share, draw): [number, number] => {
    const noisy = plus(
      data,
      drawNormals(data.length, { seed: FIXED_SEED, stream: STREAMS.surveyNoise }, draw),
      share * peak,
    );
    return [change(data, noisy), change(sources, solve(noisy))];
  });
  return {
    solver,
    points,
    slope: sum(points, ([x, y]) => x * y) / (sum(points, ([x]) => x * x) || 1),
  };
}
