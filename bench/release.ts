// A whole run beside that of the first release, which is built from this repository's history.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { median, range } from 'd3-array';
import { CLI, inFolder, printTable, timeProgram } from './processes';

const RELEASE = '196482a';
const TURNS = 31;

function buildRelease(folder: string): string {
  const archive = execFileSync('git', ['archive', RELEASE], { maxBuffer: 2 ** 30 });
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
  execFileSync('npm', ['ci', '--ignore-scripts'], { cwd: folder, stdio: 'ignore' });
  execFileSync('npm', ['run', 'build'], { cwd: folder, stdio: 'ignore' });
  return join(folder, 'out/main/cli.js');
}

/** The two take turns, so that they meet the same load. */
async function medianSeconds(programs: readonly string[], line: string): Promise<number[]> {
  const times = programs.map((): number[] => []);
  for (const turn of range(TURNS))
    for (const [k, program] of programs.entries()) {
      const args = [...line.split(' '), '--seed', `${1 + turn}`];
      times[k].push((await timeProgram(program, ...args)).seconds);
    }
  return times.map((seconds) => median(seconds) ?? NaN);
}

export function release(): Promise<void> {
  return inFolder(async (folder) => {
    const programs = [buildRelease(folder), CLI];
    const rows = [['Threads', `Release ${RELEASE} (s)`, 'Now (s)', 'Ratio']];
    for (const threads of [1, 2]) {
      const line = `run --example wipp --tolerance 0.01 --threads ${threads}`;
      const [before, now] = await medianSeconds(programs, line);
      rows.push([`${threads}`, ...[before, now, now / before].map((value) => value.toFixed(2))]);
    }
    printTable(`WIPP at 0.01, as a whole process: the median of ${TURNS} seeds`, rows);
  });
}
