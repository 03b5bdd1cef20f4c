import type { BatchRequest } from '../sampling/sampler';
import { appendSamples, NO_SAMPLES } from '../sampling/samples';
import type { GridHierarchy } from './hierarchy';
import type { LevelState } from './run-state';

/**
 * Hands out batches, and merges them in index order however they come back, so that sums are the
 * same to the last bit on any number of threads.
 */
export class Ledger {
  private readonly merged: (LevelState | undefined)[];
  private readonly claimed: number[];
  /** For each level, finished batches that are not yet due, by their first index. */
  private readonly early: Map<number, LevelState>[];

  constructor(
    private readonly hierarchy: GridHierarchy,
    levels: readonly (LevelState | undefined)[],
  ) {
    // Appending writes behind a level's arrays, so this run takes its own copies.
    this.merged = Array.from(
      levels,
      (level) => level && { ...level, samples: appendSamples(NO_SAMPLES, level.samples) },
    );
    this.claimed = hierarchy.map((_, level) => this.count(level));
    this.early = hierarchy.map(() => new Map());
  }

  get levels(): (LevelState | undefined)[] {
    return [...this.merged];
  }

  count(level: number): number {
    return this.merged[level]?.samples.count ?? 0;
  }

  isUnbegun(level: number): boolean {
    return this.claimed[level] === 0;
  }

  unclaimed(targets: readonly number[]): number[] {
    return this.claimed.map((claimed, level) => Math.max(0, (targets[level] ?? 0) - claimed));
  }

  claim(level: number, limit: number): BatchRequest {
    const first = this.claimed[level];
    const { batchSize } = this.hierarchy[level];
    const count = Math.min(batchSize - (first % batchSize), limit - first);
    this.claimed[level] += count;
    return { level, first, count };
  }

  record({ level, first }: BatchRequest, batch: LevelState): void {
    this.early[level].set(first, batch);
  }

  /** Merges what is due, and nothing past the targets. Returns whether they are all met. */
  mergeUpTo(targets: readonly number[]): boolean {
    targets.forEach((target, level) => {
      while (this.count(level) < target) {
        const next = this.early[level].get(this.count(level));
        if (!next) return;
        this.early[level].delete(this.count(level));
        const samples = appendSamples(this.merged[level]?.samples ?? NO_SAMPLES, next.samples);
        this.merged[level] = { samples, exactness: next.exactness };
      }
    });
    return targets.every((target, level) => this.count(level) >= target);
  }
}
