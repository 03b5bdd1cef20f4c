import { findChromium } from '../../scripts/chromium.js';

export function teardown() {
  if (findChromium()) return;
  console.warn(
    'The browser tests were SKIPPED: no Chromium was found. Install one, or name it in $CHROMIUM.',
  );
}
