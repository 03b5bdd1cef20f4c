import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseEsriAscii } from '../../src-core/io/formats/esri-ascii';
import { sandbox } from '../support/cli';
import { fixture, head, noflow, rawStrip, readFixture } from '../support/projects';

const cli = sandbox();
const raster = (name) => parseEsriAscii(readFileSync(cli.path(name), 'utf8'));
const project = cli.write('strip.json', rawStrip());

describe('run', () => {
  it('gives the independent answer for WIPP, 4.857 ± 0.002, within its error', () => {
    const { converged, releases, levels } = cli.json(
      'run',
      '--example',
      'wipp',
      '--maps',
      'maps',
      '--out',
      'wipp.result.json',
    );
    const { log10Years, quantileIntervalYears } = releases[0];
    expect(converged).toBe(true);
    expect(log10Years.rmse).toBeLessThanOrEqual(0.01);
    expect(Math.abs(log10Years.mean - 4.857)).toBeLessThan(2 * log10Years.rmse);
    expect(levels.reduce((sum, level) => sum + level.mean, log10Years.extrapolation)).toBeCloseTo(
      log10Years.mean,
      12,
    );
    for (const [key, years] of [
      ['0.05', 27_000],
      ['0.5', 69_000],
      ['0.95', 224_000],
    ]) {
      expect(quantileIntervalYears[key][0]).toBeLessThan(years);
      expect(quantileIntervalYears[key][1]).toBeGreaterThan(years);
    }

    expect(readdirSync(cli.path('maps'))).toHaveLength(5);
    expect(Math.max(...raster('maps/path-probability-1.asc').values)).toBe(1);
    const stored = JSON.parse(readFileSync(cli.path('wipp.result.json'), 'utf8'));
    expect(stored).toMatchObject({
      version: cli.run('--version').stdout.trim(),
      state: { job: { seed: 1 } },
    });
    expect(stored.state.job.project.boreholes).toHaveLength(39);
  });

  it('describes the answer in years, and keeps control characters out of the terminal', () => {
    const named = cli.write(
      'named.json',
      rawStrip({ releases: [{ name: 'Pit\u001b[2J', x: 250, y: 310 }] }),
    );
    const { stdout } = cli.run('run', named, '--tolerance', '0.05');
    expect(stdout).toMatch(/Half arrive within +\d+(\.\d)? years/);
    expect(stdout).not.toContain('\u001b');
  });

  it('runs plain Monte Carlo for exactly the samples asked, and can add to them', () => {
    const plain = ['run', project, '--method', 'mc', '--grid', '20x12', '--no-antithetic'];
    const first = cli.json(...plain, '--samples', '101', '--out', 'plain.json');
    expect(first.levels).toMatchObject([{ nx: 20, ny: 12, samples: 101 }]);
    expect(first.releases[0].outcomes.exited).toBe(101);
    expect(first.releases[0].log10Years.bias).toBeNull();
    expect(cli.json('run', '--resume', 'plain.json', '--samples', '300')).toEqual(
      cli.json(...plain, '--samples', '300'),
    );
  });

  it('gives its best result and exit code 3 when the tolerance needs too much memory', () => {
    const { status, stdout, stderr } = cli.run(
      'run',
      '--example',
      'wipp',
      '--tolerance',
      '1e-4',
      '--memory',
      '100',
      '--json',
    );
    expect([status, JSON.parse(stdout).converged]).toEqual([3, false]);
    expect(stderr).toMatch(/would not fit in the memory allowed/);
  });

  it.skipIf(process.platform === 'win32')('keeps its samples on Ctrl-C', async () => {
    const child = cli.start(
      'run',
      project,
      '--method',
      'mc',
      '--grid',
      '64x64',
      '--samples',
      '1e7',
      '--json',
    );
    let stdout = '';
    child.stdout.on('data', (chunk) => (stdout += chunk));
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([3, null]);

    const kept = JSON.parse(stdout).levels[0].samples;
    const resumed = cli.json(
      'run',
      '--resume',
      'stopped-run.result.json',
      '--samples',
      `${kept + 10}`,
    );
    expect(resumed).toMatchObject({ converged: true, levels: [{ samples: kept + 10 }] });
  });
});

it('solve prints what MODFLOW 6 found, and writes its heads', () => {
  const folder = 'modflow/well-field';
  const found = cli.json(
    'solve',
    fixture(`${folder}/project.json`),
    '--field',
    fixture(`${folder}/log10_T.asc`),
    '--heads',
    'heads.asc',
  );
  const expected = JSON.parse(readFixture(`${folder}/expected.json`)).releases;
  expect(found.releases.map(({ outcome }) => outcome)).toEqual(
    expected.map(({ outcome }) => outcome),
  );
  expect(found.releases[2].travelTimeYears).toBeCloseTo(expected[2].travelTimeYears, 4);
  expect(found.balanceError).toBeLessThan(1e-9);
  expect(raster('heads.asc').values[100]).toBeCloseTo(
    parseEsriAscii(readFixture(`${folder}/heads.asc`)).values[100],
    6,
  );
});

it('simulate writes realisations that depend on the seed and not on the count', () => {
  const simulate = (count, seed, out) =>
    cli
      .json('simulate', project, '--grid', '7x5', '--count', count, '--seed', seed, '--out', out)
      .files.map(raster);
  const three = simulate('3', '4', 'a');
  expect(simulate('1', '4', 'b')).toEqual([three[0]]);
  expect(new Set([...three, ...simulate('1', '5', 'c')].map(({ values }) => values[0])).size).toBe(
    4,
  );
  expect(cli.json('solve', project, '--field', 'a/realisation-0003.asc').releases[0].outcome).toBe(
    'exited',
  );
});

describe('bad input gets exit code 2 and one line that names the cause', () => {
  const bad = (name, changes) => cli.write(name, rawStrip(changes));
  const small = cli.write(
    'small.asc',
    'ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 900\n-4',
  );
  const boundaries = { west: head('ln(300 - y)'), east: head(0), south: noflow, north: noflow };

  it.each([
    [['run', 'absent.json'], /absent.json: cannot read it: there is no such file/],
    [['run', cli.write('cut.json', '{"format": 1,')], /cut.json: line 1/],
    [
      ['run', bad('outside.json', { releases: [{ name: 'Pit', x: 1, y: 1 }] })],
      /outside.json: releases\[0\].*"Pit"/,
    ],
    [
      ['run', bad('nan.json', { boundaries })],
      /nan.json: boundaries.west.value: the formula has no finite value/,
    ],
    [['run', project, '--tolerance', '-1'], /--tolerance.*above 0/],
    [['run', project, '--grid', '8x8'], /go with --method mc/],
    [['run', project, '--memory', '1'], /needs about \d+ MB/],
    [['run', project, '--out', project], /would be overwritten/],
    [['run', '--resume', project], /not a Seepline result/],
    [['run'], /give a project file/],
    [['run', cli.write('wells.csv', 'x,y,T\n1,2,3')], /wells.csv: this is a table.*seepline init/],
    [['solve', project, '--field', small], /small.asc: the raster does not cover the domain/],
    [['simulate', project, '--grid', '10', '--out', 'x'], /columns x rows/],
  ])('%j', (args, message) => {
    const { status, stdout, stderr } = cli.run(...args);
    expect({ status, stdout, lines: stderr.trim().split('\n') }).toEqual({
      status: 2,
      stdout: '',
      lines: [expect.stringMatching(message)],
    });
  });
});

it('suggests the command that a mistyped one resembles', () => {
  const { status, stderr } = cli.run('reprot', project, '--out', 'x.pdf');
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/unknown command 'reprot'\s+.*report/),
  ]);
});
