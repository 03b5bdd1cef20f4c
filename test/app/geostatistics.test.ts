import { expect, it } from 'vitest';
import { describeInBrowser, openApp } from '../support/app';
import { sandbox } from '../support/cli';
import { rawStrip } from '../support/projects';
import { places, simulated } from '../support/surveys';

const cli = sandbox();
const covariance = { model: 'exponential', variance: 0.3, length: 300 };
const sound = simulated(places(30), covariance);
const boreholes = sound.with(7, { ...sound[7], name: 'Typo', log10T: sound[7].log10T + 3 });

describeInBrowser('the Geostatistics step', () => {
  it('takes a survey with a bad value to a model, a place to drill and both answers', async () => {
    const project = cli.write(
      'survey.json',
      rawStrip({ boreholes, field: { mean: 'constant', covariance }, run: { tolerance: 0.03 } }),
    );
    const app = await openApp({ project: cli.path(project) });
    const { page } = app;
    const mapNow = () => app.map.evaluate((canvas) => canvas.toDataURL());
    const changesMap = async (action) => {
      await app.settle();
      const before = await mapNow();
      await action();
      await expect.poll(mapNow).not.toBe(before);
    };
    await app.rail('Geostatistics').click();

    await changesMap(() => page.getByRole('slider', { name: 'Nugget' }).fill('100'));
    expect(await page.getByTestId('formula').textContent()).toMatch(/^γ = [\d.]+ \+ 0.3 ×/);
    await app.button(/^Undo/).click();
    await app.button('Cloud').click();
    const pairs = page.getByLabel(/Click a pair/);
    await changesMap(() => pairs.selectOption('0'));
    expect(await pairs.locator('option:checked').textContent()).toContain('Typo');
    await app.expectDrawnCanvases();
    await app.expectAccessible();

    await app.button('Checks').click();
    await page.getByText(/cast doubt on this model/).waitFor();
    await changesMap(() => app.button('Typo').click());
    await app.expectAccessible();
    await app.button('Exclude Typo').click();
    await page.getByText(/no cause to doubt/).waitFor();

    await app.button('Fit').click();
    await app
      .button(/^Use Exponential/)
      .first()
      .click();
    await page.getByText('In use', { exact: true }).waitFor();
    await page.getByLabel(/Allow for uncertain parameters/).check();
    await app.expectAccessible();

    await app.button('Drill next').click();
    await page.getByRole('columnheader', { name: 'Cut so far' }).waitFor();
    expect(await page.getByLabel('Layer').inputValue()).toBe('drilling');

    await app.rail('Run').click();
    await app.run();
    await page.getByRole('row', { name: /As in the project/ }).waitFor();
    await app.rail('Boreholes').click();
    await page
      .getByRole('row')
      .filter({ has: page.getByLabel('Name of borehole 8') })
      .waitFor();
    expect(await page.getByLabel('Use borehole 8', { exact: true }).isChecked()).toBe(false);
  });
});
