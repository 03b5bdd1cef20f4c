// A run that shares an earlier one's random numbers, and the error bar of the change between them.

import { readFileSync } from 'node:fs';
import { deviation, mean } from 'd3-array';
import { expect, it } from 'vitest';
import { sandbox } from '../support/cli';
import { head, noflow, rawStrip } from '../support/projects';
import { lacks, outputOf } from '../support/tools';

const { run, json, write, path } = sandbox();
const variant = (name, changes) =>
  write(`${name}.json`, rawStrip({ run: { tolerance: 0.03 }, ...changes }));
const site = variant('site', {});
const jobOf = (name) => JSON.parse(readFileSync(path(name), 'utf8')).state.job;

it('finds that twice the gradient halves the time, with next to no error', () => {
  run('run', site, '--seed', '7', '--out', 'first.json');
  const steeper = variant('steeper', {
    boundaries: { west: head(30), east: head(10), south: noflow, north: noflow },
  });
  const [change] = json('run', steeper, '--like', 'first.json').changes;
  expect(change.mean).toBeCloseTo(-Math.log10(2), 5);
  expect(change.rmse).toBeLessThan(1e-5);
  expect(change.unpairedRmse).toBeGreaterThan(0.01);
  expect(run('run', steeper, '--like', 'first.json').stdout).toMatch(/changes by [-−]50\.0%/);
});

it('gives the effect of a little recharge an error bar that is smaller, and that other seeds bear out', () => {
  const wet = variant('wet', { recharge: 1e-10 });
  const changes = [1, 2, 3, 4, 5, 6].map((seed) => {
    run('run', site, '--seed', `${seed}`, '--out', 'dry.json');
    return json('run', wet, '--like', 'dry.json').changes[0];
  });
  const stated = mean(changes, ({ rmse }) => rmse);
  expect(stated).toBeLessThan(mean(changes, ({ unpairedRmse }) => unpairedRmse) / 4);
  expect(deviation(changes, (change) => change.mean)).toBeLessThan(1.8 * stated);
  expect(deviation(changes, (change) => change.mean)).toBeGreaterThan(stated / 10);
});

it('keeps the earlier grids only where they serve the edited project', () => {
  run('run', site, '--out', 'first.json');
  const pumped = variant('pumped', { wells: [{ name: 'W', x: 300, y: 310, rate: -1e-3 }] });
  run('run', pumped, '--out', 'own.json');
  run('run', pumped, '--like', 'first.json', '--out', 'like.json');
  const [first, own, like] = ['first.json', 'own.json', 'like.json'].map(jobOf);
  expect(own.mesh).not.toEqual(first.mesh);
  expect(like.mesh).toEqual(own.mesh);
});

it('says when measured heads make the rock absorb a new stress', () => {
  const boreholes = [300, 500, 700].map((x) => ({ name: `H${x}`, x, y: 300, head: 20 - x / 100 }));
  const changed = (changes) =>
    run('run', variant('edited', { boreholes, ...changes }), '--like', 'fitted.json').stdout;
  run('run', variant('measured', { boreholes }), '--out', 'fitted.json');
  expect(changed({ recharge: 1e-10 })).toMatch(/changes by[^]*fitted again/);
  expect(changed({ aquifer: { thickness: 10, porosity: 0.3 } })).toMatch(/\+50\.0%\.\n\n/);
});

it('keeps to the earlier use of the heads, and says when the two runs differ in it', () => {
  const boreholes = [300, 500, 700].map((x) => ({ name: `H${x}`, x, y: 300, head: 20 - x / 100 }));
  run('run', variant('measured', { boreholes }), '--heads', 'ignore', '--out', 'ignored.json');
  const like = ['run', variant('edited', { boreholes, recharge: 1e-10 }), '--like', 'ignored.json'];
  expect(json(...like).changes).toMatchObject([{ isRefitted: false, hasOtherData: false }]);
  expect(json(...like, '--heads', 'linear').changes).toMatchObject([
    { isRefitted: true, hasOtherData: true },
  ]);
});

it('names both releases when one has replaced the other, and compares nothing on other ground', () => {
  const at = (name, x) => variant(name, { releases: [{ name, x, y: 300 }] });
  run('run', at('Tank', 250), '--out', 'tank.json');
  expect(run('run', at('Drum', 600), '--like', 'tank.json').stdout).toContain(
    'from that of “Tank” to that of “Drum”',
  );
  const { status, stderr } = run('run', '--example', 'wipp', '--like', 'tank.json');
  expect([status, stderr]).toEqual([2, expect.stringContaining('other ground')]);
});

it('refuses another seed, and will not overwrite the earlier result', () => {
  run('run', site, '--out', 'first.json');
  expect(run('run', site, '--like', 'first.json', '--seed', '3').status).toBe(2);
  expect(run('run', site, '--like', 'first.json', '--out', 'first.json').status).toBe(2);
});

it.skipIf(lacks('pdftotext'))(
  "lists each scenario under its own release's name, with the flags that set it apart",
  () => {
    const at = (name, x) => variant(name, { releases: [{ name, x, y: 300 }] });
    run('run', at('Tank', 250), '--out', 'tank.json');
    run('run', at('Drum', 600), '--seed', '9', '--out', 'drum.json');
    run(
      'report',
      '--result',
      'tank.json',
      '--compare',
      'drum.json',
      '--sections',
      'scenarios',
      '--out',
      'both.pdf',
    );
    const text = outputOf('pdftotext', '-layout', path('both.pdf'), '-');
    expect(text).toMatch(/drum +Drum +\d/);
    expect(text).toMatch(/drum +Tank to Drum/);
    expect(text).toMatch(/Random seed +1 +9/);
  },
);
