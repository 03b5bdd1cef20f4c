// Large kriging, beside gstat in R.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { max } from 'd3-array';
import type { KrigingMethod } from '../src-core/geostat/mapping/kriged-maps';
import { parseEsriAscii } from '../src-core/io/formats/esri-ascii';
import type { Project } from '../src-core/project/schema';
import { fieldOf } from '../src-core/project/survey';
import { inFolder, ONE_THREAD, printTable, timeSeepline, type Timed } from './processes';
import { SITES, withWaves } from './sites';
import { randomPoints } from './surveys';

const PEER = fileURLToPath(new URL('gstat.R', import.meta.url));

function survey(count: number): Project {
  const { wipp } = SITES;
  const project = withWaves(wipp, randomPoints(wipp.domain, count, 1));
  return { ...project, field: { ...fieldOf(wipp), mean: 'constant' } };
}

async function krige(
  folder: string,
  project: Project,
  cells: number,
  ...flags: string[]
): Promise<Timed<{ method: KrigingMethod }> & { maps: Float64Array[] }> {
  const [path, ...files] = ['project.json', 'mean.asc', 'deviation.asc'].map((name) =>
    join(folder, name),
  );
  writeFileSync(path, JSON.stringify(project));
  const timed = await timeSeepline<{ method: KrigingMethod }>(
    'krige',
    path,
    '--grid',
    `${cells}x${cells}`,
    '--out',
    files[0],
    '--deviation',
    files[1],
    ...flags,
  );
  const [mean, deviation] = files.map((file) => parseEsriAscii(readFileSync(file, 'utf8')).values);
  return { ...timed, maps: [mean, deviation.map((value) => value ** 2)] };
}

function runGstat(
  folder: string,
  project: Project,
  cells: number,
): { seconds: number; maps: number[][] } | undefined {
  if (spawnSync('Rscript', ['-e', 'library(gstat)']).status !== 0) return undefined;
  const [input, output] = ['boreholes.csv', 'kriged.csv'].map((name) => join(folder, name));
  const { domain, boreholes = [] } = project;
  const { variance, length } = fieldOf(project).covariance;
  writeFileSync(
    input,
    ['x,y,log10T', ...boreholes.map(({ x, y, log10T }) => `${x},${y},${log10T}`), ''].join('\n'),
  );
  const numbers = [...domain.x, ...domain.y, cells, variance, length].map(String);
  const { stdout } = spawnSync('Rscript', [PEER, input, ...numbers, output], {
    env: ONE_THREAD,
    encoding: 'utf8',
  });
  const rows = readFileSync(output, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(',').map(Number));
  return { seconds: Number(stdout), maps: [0, 1].map((column) => rows.map((row) => row[column])) };
}

export function kriging(): Promise<void> {
  return inFolder(async (folder) => {
    const rows = [
      ['Job', 'Seconds', 'Ratio', 'Peak memory', 'Stated errors', 'Largest gaps from gstat'],
    ];
    const small = survey(2000);
    const peer = runGstat(folder, small, 256);
    if (peer) rows.push(['gstat, 2,000 onto 256 x 256', peer.seconds.toFixed(1), '1', '', '', '']);
    else console.log('\ngstat was not timed: it needs Rscript on the PATH, with that package.');
    for (const [name, project, cells, ...flags] of [
      ['Seepline, the same', small, 256],
      ['With `--exact`', small, 256, '--exact'],
      ['20,000 onto 1024 x 1024', survey(20_000), 1024],
    ] as const) {
      const { findings, seconds, peakBytes, maps } = await krige(folder, project, cells, ...flags);
      const rival = project === small ? peer : undefined;
      const gaps = rival?.maps.map(
        (theirs, k) => max(theirs, (value, cell) => Math.abs(value - maps[k][cell])) ?? NaN,
      );
      const pair = (errors: number[] = []): string =>
        errors.map((error) => error.toExponential(0)).join(', ');
      rows.push([
        name,
        seconds.toFixed(1),
        rival ? (rival.seconds / seconds).toFixed(0) : '',
        `${(peakBytes / 1e6).toFixed(0)} MB`,
        pair([findings.method.meanError, findings.method.varianceError]),
        pair(gaps),
      ]);
    }
    printTable(
      'Ordinary kriging with variances, on one thread. Errors are of the estimate and of the variance',
      rows,
    );
  });
}
