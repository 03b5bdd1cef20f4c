// Whether a window's memory stays level over many runs: that of all the browser's processes, as Linux counts it, without their program files.
import { readFileSync } from 'node:fs';
import { range } from 'd3-array';
import type { Browser, Page, Worker } from 'playwright-core';
import { printTable } from './processes';

const RUNS = 50;

async function proportionalMegabytes(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const kilobytes = processInfo.map(({ id }) =>
    Number(/^Pss_Anon:\s+(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, 'utf8'))?.[1]),
  );
  return kilobytes.reduce((a, b) => a + b) / 1000;
}

/** V8 lets each young heap grow to tens of megabytes, and gives that back only as a last resort, or when long idle. */
const COLLECTIONS = {
  'as usual': 'gc()',
  'as a last resort': "gc({ type: 'major', execution: 'sync', flavor: 'last-resort' })",
};

/** Each worker has a heap of its own, and leaves its garbage until it is asked or short of room. */
async function collectGarbage(page: Page, command: string): Promise<void> {
  const places: Pick<Worker, 'evaluate'>[] = [page, ...page.workers()];
  // A WebAssembly memory goes only after whatever held it, and then in the background.
  for (let pass = 0; pass < 3; pass++)
    await Promise.all(places.map((place) => place.evaluate(command)));
  await page.waitForTimeout(500);
}

export async function memoryOverRuns(browser: Browser, address: string): Promise<void> {
  const rows = [['Garbage collected', ...range(1, RUNS + 1).map(String)]];
  for (const [name, command] of Object.entries(COLLECTIONS))
    rows.push([name, ...(await afterEachRun(browser, address, command))]);
  printTable('Megabytes after each run in one window', rows);
}

/** Each run has a new seed, so that no samples are kept. */
async function afterEachRun(browser: Browser, address: string, command: string): Promise<string[]> {
  const page = await browser.newPage();
  await page.goto(address);
  await page.getByRole('button', { name: /Open the WIPP example/ }).click();
  const megabytes: string[] = [];
  for (let seed = 1; seed <= RUNS; seed++) {
    await page.keyboard.press('Alt+6');
    await page.getByText('Numerical settings').click();
    await page.getByLabel('Random seed').fill(`${seed}`);
    await page.keyboard.press('Enter');
    await page.keyboard.press('Control+Enter');
    await page.getByTestId('finding').waitFor();
    await collectGarbage(page, command);
    megabytes.push((await proportionalMegabytes(browser)).toFixed(0));
  }
  await page.close();
  return megabytes;
}
