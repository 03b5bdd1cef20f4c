import { it } from 'vitest';

/** For a slow test of what others largely cover. `npm test` runs it, except in CI, which has a time limit. */
export const itOutsideCi = it.skipIf(process.env.CI);
