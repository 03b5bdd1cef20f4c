import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeInBrowser, openApp } from '../support/app';
import { sandbox } from '../support/cli';
import { rawStrip } from '../support/projects';

const cli = sandbox();
const project = cli.write('site.json', rawStrip({ run: { tolerance: 0.02 } }));

describeInBrowser('after a first run', () => {
  it('follows an edit, gives its change far more sharply than either answer, and keeps it on Run', async () => {
    const app = await openApp({ project: cli.path(project) });
    const { page } = app;
    const card = page.getByRole('region', { name: 'What if' });
    await app.rail('Run').click();
    await app.run();
    const before = await app.mean();
    await app.button('Keep this run').click();

    await app.rail('Flow').click();
    await app.type('Porosity', 0.3);
    await page.locator('[data-standing=settled]').waitFor();
    expect(await card.textContent()).toContain('changes by +50.0%.');
    await app.expectAccessible(); //SHOT whatif

    await app.run();
    expect(await card.count()).toBe(0);
    expect((await app.mean()) - before).toBeCloseTo(Math.log10(1.5), 2);
    await page.getByRole('cell', { name: 'Within its last digit' }).scrollIntoViewIfNeeded(); //SHOT scen

    await app.rail('Flow').click();
    await app.type('Porosity', 0.1);
    await app.button('Stop following my changes').click();
    expect(await card.count()).toBe(0);
  });

  it('exports a run for a cluster, and opens its result', async () => {
    const app = await openApp({ project: cli.path(project) });
    await app.rail('Run').click();
    await app.page.getByText('A cluster', { exact: true }).click(); //SHOT cluster
    const { name, buffer } = await app.download(() => app.button('Export the run…').click());
    expect((await app.page.locator('code').textContent()).replace(/\s+/g, ' ')).toContain(
      `--resume ${name} --cluster slurm`,
    );

    const summary = cli.json('run', '--resume', cli.write(name, buffer));
    expect(summary).toEqual(cli.json('run', project));
    expect(readFileSync(cli.path(name)).length).toBeGreaterThan(buffer.length);
    await app.choose('Open its result…', cli.path(name));
    await app.page.getByTestId('finding').waitFor();
    expect(await app.mean()).toBeCloseTo(summary.releases[0].log10Years.mean, 3);
  });
});
