// Sends questions to Slurm as job arrays, and sends again whatever does not come back whole.

import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from 'd3-array';
import { counted } from '../../src-core/base/counted';
import { InputError } from '../../src-core/base/errors';
import type { Job } from '../../src-core/run/job/job';
import type { Cluster } from '../../src-workers/pool/cluster';
import type { Answers, Question } from '../../src-workers/pool/protocol';
import { STOP_SIGNALS } from '../signals';
import { ClusterError } from './cluster-error';
import { keyOf } from './sealed-files';
import { ShardFolder } from './shard-folder';
import { cancelArray, submitArray, tasksOf } from './slurm-commands';

export interface SlurmSettings {
  readonly shards: number;
  /** On a disk that every node shares. */
  readonly folder: string;
  /** What starts a shard, before its own arguments. */
  readonly command: readonly string[];
  readonly sbatchOptions: readonly string[];
  /** A status replaces the last one, and news stays. */
  showStatus(words: string): void;
  tell(news: string): void;
}

/** The run ends after so many arrays in a row have brought nothing back. */
const MOST_BARREN = 3;
/** In milliseconds: pauses grow with the time waited, to spare the disk and the controller. */
const PAUSES = {
  files: { least: 100, most: 5000 },
  queue: { least: 500, most: 30_000 },
  share: 0.05,
};
/** A shared disk may show a file some time after its task has ended, so an empty queue is looked at again. */
const LOOKS_WHEN_ENDED = 3;

/** Runs of questions with nearly equal costs. Neighbours are mostly of one level, so a shard sets up few. */
function divided<Item>(
  items: readonly Item[],
  parts: number,
  costOf: (item: Item) => number,
): Item[][] {
  const share = sum(items, costOf) / parts;
  const runs = Array.from({ length: parts }, (): Item[] => []);
  let before = 0;
  for (const item of items) {
    runs[Math.min(parts - 1, Math.floor((before + costOf(item) / 2) / share))].push(item);
    before += costOf(item);
  }
  return runs.filter(({ length }) => length > 0);
}

export class SlurmCluster implements Cluster {
  readonly shards: number;
  private readonly folders = new Map<Job, ShardFolder>();
  private arrays = 0;
  /** A folder that was there already is the user's, and stays. */
  private readonly hadFolder: boolean;

  constructor(private readonly settings: SlurmSettings) {
    this.shards = settings.shards;
    this.hadFolder = fs.existsSync(settings.folder);
  }

  async answer<Asked extends Question>(
    job: Job,
    questions: readonly Asked[],
    signal?: AbortSignal,
    costOf: (question: Asked) => number = () => 1,
  ): Promise<(Answers[Asked['type']] | undefined)[]> {
    const folder = this.folders.get(job) ?? new ShardFolder(this.settings.folder, job);
    this.folders.set(job, folder);
    const keys = questions.map(keyOf);
    const answers = new Array<Answers[Asked['type']] | undefined>(questions.length).fill(undefined);
    let missing = [...questions.keys()];
    const takeIn = (): number => {
      for (const name of folder.collect())
        this.settings.tell(`The shard ${name} is damaged, or is another job's, and is ignored.`);
      missing = missing.filter((k) => {
        const reply = folder.replies.get(keys[k]);
        if (reply?.type === 'failure')
          throw reply.isInputError ? new InputError(reply.message) : new Error(reply.message);
        answers[k] = reply?.answer as Answers[Asked['type']] | undefined;
        return !folder.replies.delete(keys[k]);
      });
      return missing.length;
    };

    for (let [barren, isRepeat] = [0, false]; takeIn() > 0 && !signal?.aborted; isRepeat = true) {
      const due = missing.length;
      if (isRepeat)
        this.settings.tell('Some shards did not come back whole. Their work is sent again.');
      const orders = divided(
        missing.map((k) => questions[k]),
        this.shards,
        costOf,
      );
      const array = await this.attend(folder, orders, () => takeIn() === 0, signal);
      barren = takeIn() < due || signal?.aborted ? 0 : barren + 1;
      if (barren === MOST_BARREN) {
        const words = folder.lastWords(array);
        throw new ClusterError(
          `no shard came back from ${MOST_BARREN} job arrays in a row. ${words ? `A task said: ${words}` : 'No task left a log, so check that the nodes share this folder, Node and Seepline.'} ` +
            `If they ran out of time or memory, raise --time, --mem or --shards. The finished shards are kept in ${folder.path}.`,
        );
      }
    }
    return answers;
  }

  /** Call once the result is safe. Until then, the same command carries on from the shards. */
  tidy(): void {
    for (const folder of this.folders.values()) folder.remove();
    if (
      !this.hadFolder &&
      this.folders.size > 0 &&
      fs.readdirSync(this.settings.folder).length === 0
    )
      fs.rmdirSync(this.settings.folder);
  }

  /** Submits an array, and waits until it has ended, is no longer needed, or is stopped. Whatever is left of it is cancelled. */
  private async attend(
    folder: ShardFolder,
    orders: readonly Question[][],
    isDone: () => boolean,
    signal?: AbortSignal,
  ): Promise<string> {
    const { command, sbatchOptions, showStatus, tell } = this.settings;
    const stem = randomBytes(4).toString('hex');
    orders.forEach((questions, task) => folder.order(`${stem}-${task}`, questions));

    let array: string | undefined;
    const cancel = (): void => void (array && cancelArray(array));
    // A command with no handler of its own would end at once, and leave the array running.
    const onSignal = (name: NodeJS.Signals): void => {
      tell(
        'Cancelling the job array. The finished shards are kept, for the same command or --resume to carry on from.',
      );
      if (!signal) process.exit(name === 'SIGINT' ? 130 : 143);
    };
    process.on('exit', cancel);
    for (const name of STOP_SIGNALS) process.on(name, onSignal);
    try {
      array = submitArray(
        [...command, folder.path, stem],
        orders.length,
        folder.path,
        sbatchOptions,
      );
      tell(`Round ${++this.arrays}: job array ${array}, of ${counted(orders.length, 'shard')}.`);
      const began = performance.now();
      const pause = ({ least, most }: typeof PAUSES.files): number =>
        Math.min(most, least + PAUSES.share * (performance.now() - began));
      for (
        let [nextLook, emptyLooks] = [began, 0];
        emptyLooks < LOOKS_WHEN_ENDED && !signal?.aborted && !isDone();
      ) {
        if (performance.now() >= nextLook) {
          const tasks = tasksOf(array);
          emptyLooks = tasks?.length === 0 ? emptyLooks + 1 : 0;
          nextLook = performance.now() + pause(PAUSES.queue);
          showStatus(`Job array ${array}: ${describeTasks(tasks)}`);
        }
        await sleep(pause(PAUSES.files), undefined, { signal }).catch(() => {});
      }
      return array;
    } catch (error) {
      // A folder that holds no answers is of no use to the next attempt.
      if (this.arrays === 0 && !folder.hasShards()) this.tidy();
      throw error;
    } finally {
      cancel();
      process.off('exit', cancel);
      for (const name of STOP_SIGNALS) process.off(name, onSignal);
    }
  }
}

function describeTasks(tasks: ReturnType<typeof tasksOf>): string {
  if (!tasks) return 'the controller does not answer';
  const waiting = tasks.filter(({ state }) => state === 'PENDING');
  return `${tasks.length - waiting.length} running, ${waiting.length} waiting${waiting.length > 0 ? ` (${waiting[0].reason})` : ''}`;
}
