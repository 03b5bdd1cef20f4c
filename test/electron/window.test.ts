// Drives the real Electron window. It needs the binary, which `npx install-electron` downloads.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { _electron } from 'playwright-core';
import { expect, it } from 'vitest';
import { sandbox } from '../support/cli';
import { rawStrip } from '../support/projects';

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
// Asking the `electron` package for its path would start the download.
const pathFile = fromRoot('node_modules/electron/path.txt');
const hasBinary = existsSync(pathFile);
if (!hasBinary)
  process.stderr.write(
    'SKIPPED: Electron’s binary is not here. Run `npx install-electron` first.\n',
  );

const cli = sandbox();

it.runIf(hasBinary)('runs, saves and guards a project in the real window', async () => {
  const project = cli.path(cli.write('site.json', rawStrip({ run: { tolerance: 0.05 } })));
  const app = await _electron.launch({
    executablePath: fromRoot(`node_modules/electron/dist/${readFileSync(pathFile, 'utf8')}`),
    args: [fromRoot('out/main/electron.js'), `--user-data-dir=${cli.path('profile')}`, project],
  });
  const chooseMenu = (id) =>
    app.evaluate(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(), id);
  try {
    const page = await app.firstWindow();
    await page.getByRole('button', { name: 'Start the run' }).waitFor();
    expect(await page.evaluate('[location.href, typeof require, typeof process]')).toEqual([
      'seepline://app/',
      'undefined',
      'undefined',
    ]);
    expect(await page.evaluate('window.open("seepline://app/")')).toBeNull();

    await chooseMenu('run');
    const mean = Number(await page.getByTestId('mean').textContent());
    expect(mean).toBeCloseTo(cli.json('run', project).releases[0].log10Years.mean, 5);

    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
    await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
    await chooseMenu('save');
    await page.getByText('Saved site.json').waitFor();
    expect(existsSync(cli.path('site.runs.json'))).toBe(true);
  } finally {
    await app.evaluate(({ app: electron }) => electron.exit()).catch(() => {});
  }
});
