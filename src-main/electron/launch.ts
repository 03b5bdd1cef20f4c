// Starts Electron from the command line, which runs under Node.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { READY_LINE } from './channels';

/** The script that finds Electron's binary, downloading it on first use, and runs it. */
export function findElectronLauncher(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve('electron/cli.js');
  } catch {
    return undefined;
  }
}

/** Resolves once the window has closed, or with the reason, in one line, why it never opened. */
export function runElectron(
  launcher: string,
  args: readonly string[],
): Promise<string | undefined> {
  // Editors' terminals set this, and it would make Electron behave as plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(process.execPath, [launcher, ...args], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let [output, errors] = ['', ''];
  child.stdout.on('data', (chunk: Buffer) => {
    if (chunk.includes('Downloading'))
      console.error('Downloading Electron, for the first start only.');
    output = (output + chunk).slice(0, 10_000);
  });
  child.stderr.on('data', (chunk: Buffer) => (errors = (errors + chunk).slice(0, 10_000)));
  return new Promise((resolve) => {
    child.on('error', ({ message }) => resolve(message));
    child.on('close', (code) =>
      resolve(output.includes(READY_LINE) ? undefined : explainFailure(errors, code)),
    );
  });
}

function explainFailure(errors: string, code: number | null): string {
  if (errors.includes('Electron failed to install')) return 'its binary could not be downloaded';
  const lines = errors.split('\n').map((line) => line.replace(/^\[.*?\]\s*/, '').trim());
  return lines.find(Boolean)?.replace(/\.$/, '') ?? `it exited with code ${code}`;
}
