import { expect, it } from 'vitest';
import { describeInBrowser, openApp } from '../support/app';
import { sandbox } from '../support/cli';
import { rawStrip } from '../support/projects';

const cli = sandbox();
const commandLineMean = (...args) =>
  Number(cli.json('run', ...args).releases[0].log10Years.mean.toFixed(6));
const quick = () => cli.path(cli.write('quick.json', rawStrip({ run: { tolerance: 0.02 } })));

describeInBrowser('a run in the app', () => {
  const slow = cli.path(cli.write('slow.json', rawStrip({ run: { tolerance: 0.0015 } })));
  let slowMean;
  const expectSlowMean = async (app) =>
    expect(await app.mean()).toBe((slowMean ??= commandLineMean(slow)));
  async function startSlowRun() {
    const app = await openApp({ project: slow });
    // No pilot round takes this many samples, so every level has some by then.
    const hold = await app.holdRequests(({ first }) => first >= 512);
    await app.button('Start the run').click();
    await hold.reached();
    return { ...app, ...hold };
  }

  it("gives the command line's numbers for the example, and says them in words", async () => {
    const app = await openApp();
    await app.openExample();
    await app.button('Run').click();
    expect(await app.page.getByTestId('finding').textContent()).toMatch(
      /in about \d\d,000 years.*90% chance.*within 10,000 years/s,
    );
    expect(await app.mean()).toBe(commandLineMean('--example', 'wipp'));
    await app.expectDrawnCanvases();
  });

  it('can be cancelled, resumed, paused and resumed, to the same numbers', async () => {
    const app = await startSlowRun();
    await app.button('Cancel').click();
    await app.button('Resume').waitFor();
    expect(await app.rail('Results').textContent()).toContain('Provisional');
    await app.expectDrawnCanvases();
    await app.button('Resume').click();
    await app.button('Pause').click();
    await app.release();
    await app.button('Resume').click();
    await expectSlowMean(app);
  });

  it('replaces a worker that dies, and redoes its samples', async () => {
    const app = await startSlowRun();
    const samplers = () => app.page.workers().filter((worker) => /\/worker-/.test(worker.url()));
    const [victim] = samplers();
    await Promise.all([victim.waitForEvent('close'), victim.evaluate('setTimeout(close)')]);
    await app.release();
    await expectSlowMean(app);
    expect(samplers()).not.toContain(victim);
    expect(samplers()).toHaveLength(await app.page.evaluate('navigator.hardwareConcurrency'));
  });

  it('is tightened, goes stale with an edit, and is compared as a scenario', async () => {
    const app = await openApp({ project: quick() });
    await app.button('Start the run').click();
    const accuracy = async () => Number(/±([\d.]+)%/.exec(await app.rail('Run').textContent())[1]);
    await app.button(/Tighten to/).waitFor();
    const rough = await accuracy();
    await app.button(/Tighten to/).click();
    await app.type('Name of the scenario', 'Base');
    await expect.poll(accuracy).toBeLessThan(0.55 * rough);
    const base = await app.mean();

    await app.type('Chance of arrival within', 40);
    expect(await app.page.getByTestId('finding').textContent()).toMatch(
      /within 40 years is \d\d% \(between/,
    );
    await app.rail('Flow').click();
    await app.type('Porosity', 0.02);
    expect(await app.rail('Results').textContent()).toContain('Out of date');
    await app.run();
    expect(await app.mean()).toBeCloseTo(base - 1, 1);
    await app.page.getByRole('img', { name: /for each scenario/ }).waitFor();
    await app.expectDrawnCanvases();
  });
});
