// One job's folder on the shared disk. Answers are known by their questions, and not by the file that brought them,
// so a shard that is late, repeated or from an earlier attempt can only fill a gap.

import fs from 'node:fs';
import { join, resolve } from 'node:path';
import type { Job } from '../../src-core/run/job/job';
import type { Question, Reply } from '../../src-workers/pool/protocol';
import { accessing } from '../file-errors';
import {
  hashOfJob,
  JOB_FILE,
  ORDER_ENDING,
  readSealed,
  SHARD_ENDING,
  writeSealed,
  type Shard,
} from './sealed-files';

export class ShardFolder {
  readonly path: string;
  /** What has been read, and not yet taken. */
  readonly replies = new Map<string, Reply>();
  private readonly jobHash: string;
  /** The size and time of each file when it was read. */
  private readonly seen = new Map<string, string>();

  constructor(parent: string, job: Job) {
    this.jobHash = hashOfJob(job);
    this.path = resolve(parent, this.jobHash.slice(0, 16));
    accessing(this.path, 'create', () => fs.mkdirSync(this.path, { recursive: true, mode: 0o700 }));
    writeSealed(join(this.path, JOB_FILE), job);
  }

  order(name: string, questions: readonly Question[]): void {
    writeSealed(join(this.path, name + ORDER_ENDING), { jobHash: this.jobHash, questions });
  }

  /** Reads any new shards, and returns the names of those that cannot be used. */
  collect(): string[] {
    const damaged: string[] = [];
    for (const name of accessing(this.path, 'read', () => fs.readdirSync(this.path))) {
      const file = join(this.path, name);
      const stats = name.endsWith(SHARD_ENDING)
        ? fs.statSync(file, { throwIfNoEntry: false })
        : undefined;
      const state = `${stats?.size} ${stats?.mtimeMs}`;
      if (!stats || this.seen.get(name) === state) continue;
      this.seen.set(name, state);
      const shard = readSealed<Shard>(file);
      if (shard?.jobHash !== this.jobHash) {
        damaged.push(name);
        continue;
      }
      for (const [key, reply] of shard.replies) this.replies.set(key, reply);
      // A failure may be the machine's, and must not meet the next attempt too.
      if (shard.replies.some(([, { type }]) => type === 'failure'))
        fs.rmSync(file, { force: true });
    }
    return damaged;
  }

  hasShards(): boolean {
    return this.seen.size > 0;
  }

  /** The last words of any task of an array. */
  lastWords(array: string): string | undefined {
    const logs = fs.readdirSync(this.path).filter((name) => name.startsWith(`${array}_`));
    const lines = logs.flatMap((name) =>
      fs.readFileSync(join(this.path, name), 'utf8').split('\n'),
    );
    return lines.findLast((line) => /error/i.test(line)) ?? lines.findLast((line) => line.trim());
  }

  remove(): void {
    fs.rmSync(this.path, { recursive: true, force: true, maxRetries: 3 });
  }
}
