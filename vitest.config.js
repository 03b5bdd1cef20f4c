import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // The real Electron window has a command of its own, because it needs a downloaded binary.
    include:
      mode === 'electron'
        ? ['test/electron/*.test.ts']
        : ['test/**/*.test.ts', '!test/electron/**'],
    setupFiles: ['test/support/seed.ts'],
    globalSetup: ['test/support/announce-skips.ts'],
    // Vitest would leave one of two cores idle.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Generous: a test fails by its assertions, and never because a machine is slow.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
