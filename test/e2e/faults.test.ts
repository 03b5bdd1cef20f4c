// Whatever goes wrong, there is a clear message, and the last good file is intact.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';

import { beforeAll, describe, expect, it } from 'vitest';
import { CLI, sandbox } from '../support/cli';
import { rawStrip } from '../support/projects';

const { run, start, write, path } = sandbox();
const FAULT = new URL('../support/fault.js', import.meta.url).href;
const read = (name) => readFileSync(path(name), 'utf8');
const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(path(folder))
      .filter((name) => !name.endsWith('.tmp'))
      .map((name) => [name, read(`${folder}/${name}`)]),
  );
const faulty = (FAULT_FILE, FAULT_CODE = '') => ({
  cwd: path(''),
  encoding: 'utf8',
  env: { ...process.env, FAULT_FILE, FAULT_CODE },
});
const runUnder = (fault, ...args) =>
  spawnSync(process.execPath, ['--import', FAULT, CLI, ...args], fault);

const site = write('site.json', rawStrip({ run: { tolerance: 0.05 } }));
let goodResult;
beforeAll(() => {
  run('run', site, '--out', 'good.json');
  goodResult = read('good.json');
});

describe.each([
  ['a kill', undefined],
  ['a full disk', 'ENOSPC'],
])('%s', (_, code) => {
  function expectStruck({ signal, status, stderr }, file) {
    if (!code) return expect(signal).toBe('SIGKILL');
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining(`${file}: cannot write it: the disk is full.`),
    ]);
  }

  it('while a result is written leaves the one before', () => {
    const outcome = runUnder(
      faulty('good.json', code),
      'run',
      site,
      '--seed',
      '2',
      '--out',
      'good.json',
    );
    expectStruck(outcome, 'good.json');
    expect(outcome.stdout).toContain('Half arrive within');
    expect(read('good.json')).toBe(goodResult);
  });

  it('during an export leaves every file of the one before', () => {
    const folder = `model-${code}`;
    run('modflow', site, '--out', folder);
    const before = contentsOf(folder);
    expectStruck(
      runUnder(faulty('track.oc', code), 'modflow', site, '--realisation', '2', '--out', folder),
      'track.oc',
    );
    expect(contentsOf(folder)).toEqual(before);
    expect(readdirSync(path(folder)).some((name) => name.endsWith('.tmp'))).toBe(!code);
  });

  it("during the app's save leaves the project and its runs", async () => {
    const runs = (result) =>
      JSON.stringify({ kind: 'seepline-runs', format: 1, runs: [{ result }] });
    const saved = write('saved.json', read(site));
    write('saved.runs.json', runs(goodResult));
    const server = spawn(
      process.execPath,
      ['--import', FAULT, CLI, 'open', saved, '--port', '0', '--json'],
      faulty('saved.runs', code),
    );
    const url = `${JSON.parse(await once(server.stdout, 'data')).address}project`;
    const { file } = await (await fetch(url)).json();
    const body = JSON.stringify({
      id: file.id,
      project: JSON.stringify(rawStrip({ name: 'Changed' })),
      runs: runs('changed'),
    });
    const reply = await fetch(url, { method: 'PUT', body }).then(
      (response) => response.text(),
      () => 'no reply',
    );
    server.kill();
    expect(reply).toMatch(code ? /the disk is full/ : /no reply/);
    expect([read(saved), read('saved.runs.json')]).toEqual([read(site), runs(goodResult)]);
  });
});

it('a kill in the middle of a run leaves the result that it was carrying on', async () => {
  const child = start('run', '--resume', 'good.json', '--tolerance', '1e-5', '--threads', '1');
  // Its first line of progress shows that it is sampling.
  await once(child.stderr, 'data');
  child.kill('SIGKILL');
  expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
  expect(read('good.json')).toBe(goodResult);
});

describe.skipIf(process.platform === 'win32')('the system itself', () => {
  it('may cut a file short', () => {
    const limited = spawnSync(
      'sh',
      [
        '-c',
        'ulimit -f 8; exec "$@"',
        'sh',
        process.execPath,
        CLI,
        'run',
        site,
        '--out',
        'good.json',
      ],
      { cwd: path(''), encoding: 'utf8' },
    );
    expect([limited.status, limited.stderr]).toEqual([
      2,
      expect.stringMatching(/larger than this disk allows/),
    ]);
    expect(read('good.json')).toBe(goodResult);
  });

  it('may have a folder read-only, which a run finds before it starts', () => {
    mkdirSync(path('locked'));
    chmodSync(path(write('locked/old.json', goodResult)), 0o666);
    chmodSync(path('locked'), 0o555);
    chmodSync(path(''), 0o755);
    // Root may write anywhere, so it first becomes nobody.
    const asUser =
      'data:text/javascript,import { isMainThread } from "node:worker_threads"; if (isMainThread && process.getuid() === 0) process.setuid(65534)';
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ['--import', asUser, CLI, 'run', site, '--out', 'locked/old.json'],
      { cwd: path(''), encoding: 'utf8' },
    );
    chmodSync(path('locked'), 0o755);
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: '',
      stderr: 'error: locked/old.json: cannot write it: permission is denied.\n',
    });
    expect(read('locked/old.json')).toBe(goodResult);
  });
});

it.each([
  ['a project that is cut short', () => read(site).slice(0, 200), ['run'], /line 1/],
  ['the same, in the app', () => read(site).slice(0, 200), ['open'], /line 1/],
  [
    'a project of a newer format',
    () => read(site).replace('"format":1', '"format":2,"tides":[]'),
    ['open'],
    /format 2, from a newer Seepline/,
  ],
  [
    'a result that is cut short',
    () => goodResult.slice(0, -500),
    ['run', '--resume'],
    /damaged or cut short/,
  ],
  [
    'a result with one digit changed',
    () => goodResult.replace('"porosity":0.2', '"porosity":0.3'),
    ['run', '--resume'],
    /damaged/,
  ],
  [
    'a result of a newer format',
    () => goodResult.replace('"format":1', '"format":2'),
    ['run', '--resume'],
    /format 2, from a newer Seepline/,
  ],
])('%s is refused in one line, and left as it is', (_, text, command, message) => {
  const { status, stderr } = run(...command, write('bad.json', text()));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: bad.json: .*\n$/)]);
  expect(stderr).toMatch(message);
  expect(read('bad.json')).toBe(text());
});
