import { createScratch, quads } from './kernels';
import { fillNormals, RANDOM_LAYOUT } from './random';
import { FIXED_SEED, STREAMS } from './streams';

/** 0 to `count` - 1 in a random order, which is the same at every call. */
export function shuffledIndices(count: number): number[] {
  const workspace = createScratch({ ...RANDOM_LAYOUT, keys: quads(count / 4) });
  const { keys } = workspace;
  fillNormals(workspace, keys, { seed: FIXED_SEED, stream: STREAMS.shuffle }, 0, 0);
  return Array.from({ length: count }, (_, k) => k).sort((a, b) => keys[a] - keys[b]);
}
