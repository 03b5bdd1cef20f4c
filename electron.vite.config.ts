import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      // One bundle starts faster than many modules. The worker polyfill must find its own file.
      externalizeDeps: false,
      target: 'node20',
      rolldownOptions: {
        input: { cli: 'src-main/cli/index.ts', worker: 'src-workers/worker.ts' },
        external: ['web-worker'],
      },
    },
  },
});
