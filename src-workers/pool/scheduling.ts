// Which level an idle worker should take. This decides only who computes a batch and when, never
// which batches enter the estimate.
import type { GridHierarchy } from '../../src-core/run/planning/hierarchy';

export interface Workload {
  readonly hierarchy: GridHierarchy;
  /** For each level, the samples that this round needs and no worker has taken. */
  readonly due: readonly number[];
  /** The unclaimed samples for the whole run, as far as it is foreseen. */
  readonly foreseen: readonly number[];
  /** For each worker, the levels that it holds in memory. */
  readonly prepared: readonly ReadonlySet<number>[];
  readonly memoryBytes: number;
  /** Whether the coarsest level has yet to be asked for any sample. */
  readonly awaitsFirstLook?: boolean;
}

/**
 * Preparing a level costs a worker time and memory. So it first takes a level that nobody holds (the first
 * worker the coarsest, for an early estimate, and the others the finest, which takes longest), then one that it holds (the finest, to leave short batches
 * last), and joins another only if enough work is left there to repay it. Failing all that, it
 * works ahead of the round.
 */
export function chooseLevel(
  workload: Workload,
  own: ReadonlySet<number>,
  isFirst: boolean,
  suits: (level: number) => boolean = () => true,
): number | undefined {
  const { hierarchy, due, foreseen, prepared, memoryBytes } = workload;
  if (isFirst && workload.awaitsFirstLook && due[0] > 0 && suits(0)) return 0;
  const holders = (level: number): number => prepared.filter((levels) => levels.has(level)).length;
  const finestFirst = [...hierarchy.keys()].reverse();
  const dueLevels = finestFirst.filter(suits).filter((level) => due[level] > 0);
  const laterLevels = finestFirst
    .filter(suits)
    .filter((level) => foreseen[level] > 0 && holders(level) > 0);

  // One copy of every level in view is reserved, so that a second copy never crowds out a first.
  const committed = hierarchy.reduce(
    (sum, { bytes }, level) => sum + bytes * Math.max(holders(level), foreseen[level] > 0 ? 1 : 0),
    0,
  );
  const workLeft = (level: number): number => foreseen[level] * hierarchy[level].sample;
  const fairShare = finestFirst.reduce((sum, level) => sum + workLeft(level), 0) / prepared.length;
  const isWorthJoining = (level: number): boolean => {
    const { setUp, bytes } = hierarchy[level];
    return workLeft(level) / holders(level) > setUp && committed + bytes <= memoryBytes;
  };
  const isBottleneck = (level: number): boolean => workLeft(level) / holders(level) > fairShare;
  const unheld = dueLevels.filter((level) => holders(level) === 0);
  return (
    (isFirst ? unheld.at(-1) : unheld.at(0)) ??
    dueLevels.find((level) => own.has(level)) ??
    dueLevels.find((level) => isWorthJoining(level) && isBottleneck(level)) ??
    laterLevels.find((level) => own.has(level)) ??
    laterLevels.toReversed().find(isWorthJoining)
  );
}
