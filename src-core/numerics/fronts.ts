// The plan of a five-point grid's elimination, which ./assembly/fronts.ts works out and describes.
import { createScratch, pairs, roundUp, uint32, type ArraySpec, type Workspace } from './kernels';

/**
 * `faces`: conductances are those of the east faces, then the north ones. `leaky`: each cell's own to the ground follow.
 * `directed`: those three blocks are the rates from the lower cell to the upper, and three more are the rates back.
 */
export type Network = 'faces' | 'leaky' | 'directed';

export const BLOCKS_OF_RATES: Record<Network, number> = { faces: 2, leaky: 3, directed: 6 };

/** For each framed cell: nine words of arrays, and at most about eight of borders. */
const ANALYSIS_WORDS = 20;
const FRONT_WORDS = 4;
const WORDS_IN_PAIR = 4;

export interface EliminationLayout {
  readonly plan: ArraySpec<Uint32Array>;
  readonly factor: ArraySpec<Float64Array>;
  readonly local: ArraySpec<Float64Array>;
}

export interface EliminationPlan {
  readonly fronts: number;
  /** Those of one half, if the network is directed. */
  readonly factorPairs: number;
  /** What a workspace must include to run it. */
  readonly layout: EliminationLayout;
  writeInto(workspace: Workspace<Pick<EliminationLayout, 'plan' | 'factor'>>): void;
}

export function planElimination(
  nx: number,
  ny: number,
  network: Network = 'faces',
): EliminationPlan {
  const { kernels, analysis } = createScratch({
    analysis: uint32(ANALYSIS_WORDS * (nx + 2) * (ny + 2)),
  });
  analysis.set([nx, ny, BLOCKS_OF_RATES[network]]);
  kernels.analyseGrid(analysis.byteOffset);
  const [, , , fronts, factorPairs, planWords, mostPivots, words] = analysis;
  if (words > analysis.length)
    throw new RangeError(`the borders of ${nx} x ${ny} cells overran their room`);
  const halves = network === 'directed' ? 2 : 1;
  return {
    fronts,
    factorPairs,
    layout: {
      plan: uint32(planWords),
      factor: pairs(Math.max(halves * factorPairs, Math.ceil(words / WORDS_IN_PAIR))),
      local: pairs(mostPivots),
    },
    writeInto({ kernels: own, plan, factor }) {
      // A kernel sees only one memory, so the analysis waits where the factor will be.
      new Uint32Array(factor.buffer, factor.byteOffset, words).set(analysis.subarray(0, words));
      own.writePlan(plan.byteOffset, factor.byteOffset);
    },
  };
}

/** The multiplications that a written plan takes, padding apart: a pivot joins each two of the rows after it. */
export function stepsOf(plan: Uint32Array, fronts: number): number {
  let steps = 0;
  for (let front = 0; front < fronts; front++) {
    const [pivots, size] = plan.subarray(FRONT_WORDS * front);
    const border = pivots > 1 ? 3 * size - roundUp(pivots, 3) : size;
    for (let after = border; after < border + pivots; after++) steps += (after * (after - 1)) / 2;
  }
  return steps;
}
