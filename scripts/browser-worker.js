// The app's built sampling worker, in Chromium, behind an object that Node can treat as a worker.
// Its calls to the graphics interfaces are counted, so that no claim rests on the worker's own word.
/* global self, Worker, WebGL2RenderingContext, GPUDevice, GPUBuffer, GPUComputePassEncoder, WorkerNavigator */
import { readdirSync } from 'node:fs';
import { launchChromium, serveApp } from './chromium.js';

const ASSETS = new URL('../out/renderer/assets/', import.meta.url);
const SOFTWARE_WEBGPU = ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader'];

/** Runs in the worker. `name` passes the software renderer off as a graphics card. */
function spy({ mode, name }) {
  const counts = { dispatches: 0, arrays: 0, programs: 0, loseAt: Infinity };
  self.counts = counts;
  const after = (Class, method, action) => {
    const original = Class.prototype[method];
    Class.prototype[method] = function (...args) {
      const result = original.apply(this, args);
      return action(this, ...args) ?? result;
    };
  };
  const live = new Set();
  const made = (Class, method) => {
    const original = Class.prototype[method];
    Class.prototype[method] = function (...args) {
      const array = original.apply(this, args);
      counts.arrays = live.add(array).size;
      return array;
    };
  };
  const freed = (array) => void (live.delete(array), (counts.arrays = live.size));
  const dispatched = (lose) => void (++counts.dispatches === counts.loseAt && lose());
  const compiled = () => void counts.programs++;

  if (mode === 'webgpu') {
    let device;
    made(GPUDevice, 'createBuffer');
    after(GPUBuffer, 'destroy', freed);
    after(GPUDevice, 'createShaderModule', (owner) => compiled((device = owner)));
    after(GPUComputePassEncoder, 'dispatchWorkgroups', () => dispatched(() => device.destroy()));
    return;
  }
  delete WorkerNavigator.prototype.gpu;
  const GL = WebGL2RenderingContext;
  made(GL, 'createTexture');
  after(GL, 'deleteTexture', (_, texture) => freed(texture));
  after(GL, 'linkProgram', compiled);
  after(GL, 'drawArrays', (gl) =>
    dispatched(() => gl.getExtension('WEBGL_lose_context').loseContext()),
  );
  const UNMASKED_RENDERER = 0x9246;
  after(GL, 'getParameter', (_, which) => (which === UNMASKED_RENDERER ? name : undefined));
}

/** @param {{ mode: 'webgl2' | 'webgpu', name?: string }} options */
export async function openBrowserWorker(options) {
  const [browser, server] = await Promise.all([launchChromium(SOFTWARE_WEBGPU), serveApp()]);
  const page = await browser.newPage();
  page.setDefaultTimeout(0);
  const events = new EventTarget();
  await page.exposeFunction(
    'relay',
    (data) => void events.dispatchEvent(new MessageEvent('message', { data })),
  );

  // The script's own text is a page of the right origin, on which no other worker starts.
  const script = readdirSync(ASSETS).find((file) => /^worker-.*\.js$/.test(file));
  await page.goto(new URL(`assets/${script}`, server.address).href);
  const [inside] = await Promise.all([
    page.waitForEvent('worker'),
    page.evaluate(() => {
      self.spied = new Worker(self.location.href, { type: 'module' });
      self.spied.onmessage = ({ data }) => self.relay(data);
    }),
  ]);
  await inside.evaluate(spy, options);

  let sent = Promise.resolve();
  const postMessage = (message) => {
    sent = sent.then(() => page.evaluate((data) => self.spied.postMessage(data), message));
  };
  return {
    worker: /** @type {Worker} */ (Object.assign(events, { postMessage, terminate() {} })),
    /** @returns {Promise<{ dispatches: number, arrays: number, programs: number }>} */
    counts: () => inside.evaluate(() => self.counts),
    /** @param {number} dispatches */
    loseContextAfter: (dispatches) =>
      inside.evaluate((more) => (self.counts.loseAt = self.counts.dispatches + more), dispatches),
    async close() {
      await sent;
      await browser.close();
      server.stop();
    },
  };
}
