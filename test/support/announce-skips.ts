import { findChromium } from '../../scripts/chromium.js';
import { has } from './tools';

export function teardown() {
  if (!findChromium())
    console.warn(
      'The browser tests were SKIPPED: no Chromium was found. Install one, or name it in $CHROMIUM.',
    );
  for (const tool of ['gdalinfo', 'pdftotext', 'mf6'])
    if (!has(tool))
      console.warn(`The tests that need ${tool} were SKIPPED: it is not on the PATH.`);
}
