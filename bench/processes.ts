import { execFile, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Summary } from '../src-core/estimate/summary';

const CLI = fileURLToPath(new URL('../out/main/cli.js', import.meta.url));
const PEER = fileURLToPath(new URL('peer.py', import.meta.url));
const REPORT_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error(process.resourceUsage().maxRSS));`;

export interface TimedRun {
  readonly summary: Summary;
  /** Of the whole process. */
  readonly seconds: number;
  readonly peakBytes: number;
}

export async function runSeepline(...args: string[]): Promise<TimedRun> {
  const began = performance.now();
  const command = ['--import', REPORT_MEMORY, CLI, 'run', '--json', ...args];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, command);
  const seconds = (performance.now() - began) / 1000;
  return {
    summary: JSON.parse(stdout),
    seconds,
    peakBytes: 1024 * Number(stderr.trim().split('\n').at(-1)),
  };
}

function findPython(): string {
  const candidates = process.env.PYTHON
    ? [process.env.PYTHON]
    : ['python3', '/usr/bin/python3', 'python'];
  const python = candidates.find((name) => spawnSync(name, ['-c', 'import scipy']).status === 0);
  if (python) return python;
  throw new Error('The benchmark needs a Python with SciPy. Install one, or name it in $PYTHON.');
}

/** Runs the SciPy peer on one thread. */
export async function runPeer<Answer>(...args: string[]): Promise<Answer> {
  const env = {
    ...process.env,
    OPENBLAS_NUM_THREADS: '1',
    OMP_NUM_THREADS: '1',
    MKL_NUM_THREADS: '1',
  };
  const { stdout } = await promisify(execFile)(findPython(), [PEER, ...args], { env });
  return JSON.parse(stdout);
}

export function printTable(title: string, rows: readonly (readonly string[])[]): void {
  const lines = [rows[0], rows[0].map(() => '---'), ...rows.slice(1)];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}
