// Installs Seepline as a user would, from a tarball and from a git URL, each into an empty folder outside
// the checkout. There it must run the example, write its report, serve the app, and work as a typed library.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { launchChromium } from './chromium.js';

const CHECKOUT = fileURLToPath(new URL('..', import.meta.url));
/** The independent answer: see docs/verification.md. */
const WIPP_MEAN = 4.857;
/** Any attempt to compile fails. */
const env = {
  ...process.env,
  CC: 'false',
  CXX: 'false',
  npm_config_audit: 'false',
  npm_config_prefer_offline: 'true',
};
const scratch = mkdtempSync(join(tmpdir(), 'seepline-install-'));

async function run(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env, maxBuffer: 1e8 });
  return stdout;
}

async function tarball() {
  const lines = (await run(CHECKOUT, 'npm', 'pack', '--pack-destination', scratch))
    .trim()
    .split('\n');
  return join(scratch, lines.at(-1));
}

/** Of the files as they stand, committed or not. */
async function gitUrl() {
  const repository = join(scratch, 'seepline.git');
  const git = (...args) =>
    run(CHECKOUT, 'git', `--git-dir=${repository}`, '--work-tree=.', ...args);
  await run(scratch, 'git', 'init', '--bare', repository);
  await git('add', '--all');
  await git(
    '-c',
    'user.name=Seepline',
    '-c',
    'user.email=',
    'commit',
    '--no-gpg-sign',
    '--message=Install',
  );
  return `git+${pathToFileURL(repository)}`;
}

async function checkApp(folder, seepline) {
  const server = spawn(seepline, ['open', '--browser', '--port', '0', '--json'], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const { address } = JSON.parse(await once(server.stdout, 'data'));
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(address);
    await page.getByRole('button', { name: /Open the WIPP example/ }).click();
    await page.getByText('Head contours').waitFor();
  } finally {
    await browser.close();
    server.kill();
  }
}

/** The manual's own example, compiled strictly and then run. */
async function checkLibrary(folder) {
  const [, example] = /```js\n(.*?)```/s.exec(
    readFileSync(join(CHECKOUT, 'docs/library.md'), 'utf8'),
  );
  const misuse =
    "// @ts-expect-error\nexport const years: string = summary.releases[0].quantileYears['0.5'];";
  writeFileSync(join(folder, 'example.mts'), example + misuse);
  const tsc = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
  await run(
    folder,
    process.execPath,
    tsc,
    '--strict',
    '--module',
    'nodenext',
    '--skipLibCheck',
    'example.mts',
  );
  assert.match(
    await run(folder, process.execPath, 'example.mjs'),
    /^Porosity 0.16: [67]\d{4} years$/m,
  );
}

async function check(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  await run(folder, 'npm', 'install', await source());
  const seepline = join(folder, 'node_modules/.bin/seepline');

  const { converged, releases } = JSON.parse(
    await run(folder, seepline, 'run', '--example', 'wipp', '--out', 'wipp.json', '--json'),
  );
  assert.ok(converged && Math.abs(releases[0].log10Years.mean - WIPP_MEAN) < 0.03);
  await run(
    folder,
    seepline,
    'report',
    '--result',
    'wipp.json',
    '--sections',
    'inputs,distribution',
    '--out',
    'report.pdf',
  );
  assert.match(
    await run(folder, 'pdftotext', 'report.pdf', '-'),
    /reaches the site boundary in about/,
  );
  await checkApp(folder, seepline);
  await checkLibrary(folder);
  console.log(`Installed from ${name}: the run, the report, the app and the library work.`);
}

const outcomes = await Promise.allSettled([check('tarball', tarball), check('git', gitUrl)]);
rmSync(scratch, { recursive: true, force: true });
for (const { reason } of outcomes) if (reason) throw reason;
