import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Generous: a test fails by its assertions, and never because a machine is slow.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
