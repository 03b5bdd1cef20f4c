// Running maps. They keep sums and never an ensemble, so their memory does not grow with a run.
//
// Every realisation on the map grid or a finer one counts once, averaged onto the map grid. They
// are plain averages and not multilevel sums, so no variance or probability can be negative.
import type { GridShape } from '../flow/grid';
import type { Raster } from '../formats/raster';
import { boundingBox, boxHeight, boxWidth, type Box } from '../geometry/polygon';
import { levelShape, type Job } from './job';

export const MOMENT_SUMS = ['log10T', 'log10TSquared', 'head', 'headSquared'] as const;

export interface MapSums extends Readonly<Record<(typeof MOMENT_SUMS)[number], Float64Array>> {
  readonly realisations: number;
  /** For each release in turn, how many paths crossed each cell of the path grid. */
  readonly crossings: Uint32Array;
}

export interface Maps {
  readonly realisations: number;
  readonly log10TMean: Raster;
  readonly log10TVariance: Raster;
  readonly headMean: Raster;
  readonly headVariance: Raster;
  /** One for each release. */
  readonly pathProbability: readonly Raster[];
}

const LEAST_MAP_CELLS = 2500;
const PATH_CELLS_ACROSS = 64;

/** The level whose grid the moment maps use. */
export function mapLevel(job: Job): number {
  if (job.method === 'mc') return 0;
  return Math.max(
    0,
    Math.ceil(Math.log2(LEAST_MAP_CELLS / (job.coarsest.nx * job.coarsest.ny)) / 2),
  );
}

/** Paths stay within the site, so their grid covers only that. */
export function pathGrid({ project }: Job): GridShape & { box: Box } {
  const box = boundingBox(project.site);
  const size = Math.max(boxWidth(box), boxHeight(box)) / PATH_CELLS_ACROSS;
  const cells = (length: number): number => Math.max(1, Math.round(length / size));
  return { box, nx: cells(boxWidth(box)), ny: cells(boxHeight(box)) };
}

export function emptyMapSums(job: Job, realisations: number): MapSums {
  const { nx, ny } = levelShape(job, mapLevel(job));
  const paths = pathGrid(job);
  return {
    realisations,
    log10T: new Float64Array(nx * ny),
    log10TSquared: new Float64Array(nx * ny),
    head: new Float64Array(nx * ny),
    headSquared: new Float64Array(nx * ny),
    crossings: new Uint32Array(job.project.releases.length * paths.nx * paths.ny),
  };
}

function added<A extends Float64Array | Uint32Array>(a: A, b: A): A {
  const sum = a.slice() as A;
  for (let k = 0; k < sum.length; k++) sum[k] += b[k];
  return sum;
}

export function addMapSums(a: MapSums | undefined, b: MapSums | undefined): MapSums | undefined {
  if (!a || !b) return a ?? b;
  return {
    realisations: a.realisations + b.realisations,
    log10T: added(a.log10T, b.log10T),
    log10TSquared: added(a.log10TSquared, b.log10TSquared),
    head: added(a.head, b.head),
    headSquared: added(a.headSquared, b.headSquared),
    crossings: added(a.crossings, b.crossings),
  };
}

/** The maps of a run so far, given each level's sums; nothing until some level has any. */
export function estimateMaps(job: Job, levels: readonly (MapSums | undefined)[]): Maps | undefined {
  const sums = levels.reduce(addMapSums, undefined);
  if (!sums) return undefined;
  const { realisations } = sums;
  const grid = { box: job.project.domain, ...levelShape(job, mapLevel(job)) };
  const mean = (sum: Float64Array): Raster => ({
    ...grid,
    values: sum.map((total) => total / realisations),
  });
  const variance = (sum: Float64Array, squares: Float64Array): Raster => ({
    ...grid,
    values: squares.map((total, k) =>
      Math.max(0, total / realisations - (sum[k] / realisations) ** 2),
    ),
  });
  const paths = pathGrid(job);
  const cells = paths.nx * paths.ny;
  return {
    realisations,
    log10TMean: mean(sums.log10T),
    log10TVariance: variance(sums.log10T, sums.log10TSquared),
    headMean: mean(sums.head),
    headVariance: variance(sums.head, sums.headSquared),
    pathProbability: job.project.releases.map((_, release) => {
      const counts = sums.crossings.subarray(release * cells, (release + 1) * cells);
      return { ...paths, values: Float64Array.from(counts, (count) => count / realisations) };
    }),
  };
}

/** The maps under the names of their files. Releases are numbered: their names may not suit a file. */
export function mapRasters(maps: Maps): Record<string, Raster> {
  return {
    'log10T-mean': maps.log10TMean,
    'log10T-variance': maps.log10TVariance,
    'head-mean': maps.headMean,
    'head-variance': maps.headVariance,
    ...Object.fromEntries(
      maps.pathProbability.map((raster, k) => [`path-probability-${k + 1}`, raster]),
    ),
  };
}
