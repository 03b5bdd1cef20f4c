// Outside programs that check our exports. A test that needs one is skipped where it is missing.
import { execFileSync, spawnSync } from 'node:child_process';

export const has = (tool) => spawnSync(tool, ['-v']).error === undefined;

/** For the tools that `.ci/run` installs, whose tests may not be skipped there. */
export const lacks = (tool) => !process.env.CI && !has(tool);

export const outputOf = (tool, ...args) =>
  execFileSync(tool, args.map(String), { encoding: 'utf8', maxBuffer: 1e8, stdio: 'pipe' });

export const textOfPdf = (path) => outputOf('pdftotext', path, '-').replace(/\s+/g, ' ');
