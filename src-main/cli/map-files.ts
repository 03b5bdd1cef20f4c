import { join } from 'node:path';
import { estimateMaps } from '../../src-core/estimate/maps';
import type { RunState } from '../../src-core/estimate/run-state';
import { formatEsriAscii } from '../../src-core/formats/esri-ascii';
import { writeAtomically } from '../files';

const MAP_DIGITS = 8;

/** Path maps are numbered in the order of the releases, whose names may not suit a file. */
export function writeMaps({ job, levels }: RunState, folder: string): void {
  const maps = estimateMaps(
    job,
    levels.map((level) => level?.samples.maps),
  );
  if (!maps) return console.error('warning: The run was stopped before it had any maps.');
  const rasters = Object.entries({
    'log10T-mean': maps.log10TMean,
    'log10T-variance': maps.log10TVariance,
    'head-mean': maps.headMean,
    'head-variance': maps.headVariance,
  });
  maps.pathProbability.forEach((raster, release) =>
    rasters.push([`path-probability-${release + 1}`, raster]),
  );
  for (const [name, raster] of rasters) {
    writeAtomically(join(folder, `${name}.asc`), formatEsriAscii(raster, MAP_DIGITS));
  }
}
