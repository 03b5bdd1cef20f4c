import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const CLI = fileURLToPath(new URL('../../out/main/cli.js', import.meta.url));

/** The built command line, in a folder of its own that is removed afterwards. */
export function sandbox() {
  const folder = mkdtempSync(join(tmpdir(), 'seepline-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const run = (...args) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: 'utf8', maxBuffer: 1e8 });
  return {
    run,
    json: (...args) => JSON.parse(run(...args, '--json').stdout),
    start: (...args) => spawn(process.execPath, [CLI, ...args], { cwd: folder }),
    path: (name) => join(folder, name),
    write(name, contents) {
      const isRaw = typeof contents === 'string' || contents instanceof Uint8Array;
      writeFileSync(join(folder, name), isRaw ? contents : JSON.stringify(contents));
      return name;
    },
  };
}
