import { expect, it } from 'vitest';
import { describeInBrowser, openApp, textFile } from '../support/app';
import { sandbox } from '../support/cli';
import { noflow, rawStrip, SIX_WELLS } from '../support/projects';
import { places, simulated } from '../support/surveys';

const cli = sandbox();

describeInBrowser('uncertainty in the app', () => {
  it('takes six wells and a range of porosity to what matters most', async () => {
    const app = await openApp();
    const { page } = app;
    await app.button(/New site/).click();
    await app.choose('Import…', textFile('six.csv', SIX_WELLS));
    await page.getByLabel('Aquifer thickness (m)').fill('8');
    await page.keyboard.press('Tab');
    await app.button('Import 6 boreholes').click();
    const measured = await app.field('K of borehole 1').inputValue();
    await app.rail('Flow').click();
    await app.type('Thickness', 16);
    await app.field('Porosity').fill('0.03 to 30');
    await page.keyboard.press('Enter');
    await page.getByText(/a fraction, not a percentage/).waitFor();
    await app.type('Porosity: highest', 0.3);
    await page.getByLabel('Distribution of Porosity').selectOption('logUniform');
    await page.getByText('Median 0.0949. Nine in ten from 0.0337 to 0.267.').waitFor();
    await page.getByText('Path in the calibrated field').waitFor();
    await app.expectAccessible();

    await app.rail('Boreholes').click();
    expect(await app.field('K of borehole 1').inputValue()).toBe(measured);
    await app.rail('Geostatistics').click();
    await app.button('Checks').click();
    await page.getByText(/too few boreholes to tell whether this model is right/).waitFor();

    await app.run();
    expect(await page.getByTestId('finding').textContent()).toMatch(/on the priors/);
    expect(await page.getByTestId('advice').textContent()).toMatch(/^A porosity test would narrow/);
    await app.expectAccessible();
  });

  it('still gives a first model if the thickness is edited while it is being fitted', async () => {
    const app = await openApp();
    const { page } = app;
    let resolve;
    const isEdited = new Promise((done) => (resolve = done));
    await page.context().route(/survey-worker/, (route) => isEdited.then(() => route.continue()));
    await app.button(/New site/).click();
    await app.choose('Import…', textFile('six.csv', SIX_WELLS));
    await page.getByLabel('Aquifer thickness (m)').fill('8');
    await page.keyboard.press('Tab');
    await app.button('Import 6 boreholes').click();
    await app.rail('Flow').click();
    await app.type('Thickness', 16);
    expect(await app.rail('Geostatistics').textContent()).not.toContain('Exponential');
    resolve();
    await expect.poll(() => app.rail('Geostatistics').textContent()).toContain('Exponential');
  });

  it('starts a site with no boreholes from a type of aquifer and a regional gradient', async () => {
    const closed = { west: noflow, east: noflow, south: noflow, north: noflow };
    const app = await openApp({
      project: cli.path(cli.write('bare.json', rawStrip({ field: undefined, boundaries: closed }))),
    });
    await app.rail('Flow').click();
    await app.button('Use a regional gradient').click();
    await app.type('Regional gradient', 0.004);
    await app.field('Flow towards').fill('350-20');
    await app.page.keyboard.press('Enter');
    expect(await app.field('Flow towards: highest').inputValue()).toBe('380');
    await app.rail('Geostatistics').click();
    await app.page.getByLabel('Type of aquifer').selectOption('gravel');
    await app.page.getByText('From a range of K').waitFor();
    await app.run();
    expect(await app.page.getByTestId('advice').textContent()).toMatch(/^A first borehole/);
  });

  it('offers an older project the safer setting', async () => {
    const boreholes = simulated(places(5), rawStrip().field.covariance);
    const app = await openApp({
      project: cli.path(cli.write('old.json', rawStrip({ boreholes }))),
    });
    await app.rail('Run').click();
    await app.page.getByText(/5 boreholes are too few to tell/).waitFor();
    await app.button('Allow for it').click();
    expect(await app.page.getByLabel(/Allow for uncertain parameters/).isChecked()).toBe(true);
    expect(await app.button('Allow for it').count()).toBe(0);
  });
});
