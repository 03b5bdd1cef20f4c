// The three Slurm commands that we use. Slurm does all the scheduling.

import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { ClusterError } from './cluster-error';

/** A controller that takes longer than this is asked again later. */
const PATIENCE_MILLISECONDS = 120_000;

function call(program: string, args: readonly string[], input?: string): SpawnSyncReturns<string> {
  const result = spawnSync(program, args, {
    input,
    encoding: 'utf8',
    timeout: PATIENCE_MILLISECONDS,
  });
  if ((result.error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT')
    throw new ClusterError(
      `Slurm's ${program} is not on the PATH. Run this on one of the cluster's login nodes.`,
    );
  return result;
}

function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** Each task runs the command, with its own number after it, in the folder. Returns the array's number. */
export function submitArray(
  command: readonly string[],
  tasks: number,
  folder: string,
  options: readonly string[],
): string {
  const script = `#!/bin/sh\nexec ${command.map(quoted).join(' ')} "$SLURM_ARRAY_TASK_ID"\n`;
  const ours = ['--parsable', `--array=0-${tasks - 1}`, `--chdir=${folder}`, '--output=%A_%a.log'];
  const { status, stdout, stderr } = call(
    'sbatch',
    ['--job-name=seepline', '--ntasks=1', ...options, ...ours],
    script,
  );
  const array = /^(\d+)(;.*)?$/m.exec(stdout ?? '')?.[1];
  // Ctrl-C may end sbatch after it has given the number.
  if (array) return array;
  throw new ClusterError(
    `Slurm refused the job: ${stderr?.trim().split('\n').join(' ') || `sbatch ended with ${status}`}`,
  );
}

/** The state of each task that has not ended, and why it waits. There are none to tell if the controller does not answer. */
export function tasksOf(array: string): { state: string; reason: string }[] | undefined {
  const { status, stdout, stderr } = call('squeue', [
    '--noheader',
    '--array',
    `--jobs=${array}`,
    '--format=%T %r',
  ]);
  if (status !== 0) return /invalid job id/i.test(stderr) ? [] : undefined;
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => {
      const [state, ...reason] = line.trim().split(' ');
      return { state, reason: reason.join(' ') };
    });
}

export function cancelArray(array: string): void {
  call('scancel', ['--quiet', array]);
}
