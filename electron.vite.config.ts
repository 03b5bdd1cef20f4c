import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import type { Rolldown } from 'vite';

/** The build fails on an import cycle of ours. */
const NO_CYCLES: Rolldown.InputOptions = {
  checks: { circularDependency: true, pluginTimings: false },
  onLog(level, log, handle) {
    if (log.code !== 'CIRCULAR_DEPENDENCY') handle(level, log);
    else if (!log.message.includes('node_modules')) throw new Error(log.message);
  },
};

export default defineConfig({
  main: {
    resolve: {
      alias: [
        // Its Node entry declares a `require` that clashes with the bundler's, only to start threads.
        { find: /^fflate$/, replacement: 'fflate/browser' },
        // The font engine's Unicode tables: the Node variant reads a file that a bundle lacks.
        { find: '#binary-trie', replacement: './binaryTrie.browser.js' },
      ],
    },
    build: {
      // One bundle starts faster than many modules. The worker polyfill must find its own file.
      externalizeDeps: false,
      target: 'node20',
      rolldownOptions: {
        ...NO_CYCLES,
        input: {
          cli: 'src-main/cli/index.ts',
          library: 'src-main/library.ts',
          worker: 'src-workers/entries/worker.ts',
          electron: 'src-main/electron/main.ts',
        },
        preserveEntrySignatures: 'exports-only',
        external: ['web-worker'],
      },
    },
  },
  preload: {
    build: {
      // A sandboxed window cannot load an ES module as its preload script.
      rolldownOptions: {
        input: { preload: 'src-main/electron/preload.ts' },
        output: { format: 'cjs' },
      },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [svelte({ configFile: false })],
    worker: { format: 'es' },
    build: {
      minify: true,
      // The same files run in users' own browsers, and the security policy allows no inline fonts.
      target: 'es2022',
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { ...NO_CYCLES, input: 'src-renderer/index.html' },
    },
  },
});
