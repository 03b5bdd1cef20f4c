// Which columns or rows each level of the multigrid drops. Narrow cells are tied most strongly along
// their short side, so they go first: a graded grid is evened out before it is coarsened as a whole.
import { min } from 'd3-array';
import { cellSize, type Grid } from '../../src-core/grid/grid';

/** Cells within this factor of the narrowest are dropped in the same sweep. */
const ALIKE = 1.5;

/** Places are counted with the ghost cells, so 0 and the last are those. */
export interface Coarsening {
  readonly axis: 0 | 1;
  /** For each coarse place, the fine one that it is. */
  readonly fineOf: readonly number[];
  /** For each fine place, the coarse one that it is, or a half more than the one before it. */
  readonly coarseOf: readonly number[];
}

/** The steps from a grid down to one cell. */
export function planCoarsening({ xEdges, yEdges }: Grid): Coarsening[] {
  const widths = [xEdges, yEdges].map((edges) =>
    Array.from({ length: edges.length - 1 }, (_, k) => cellSize(edges, k)),
  );
  const narrowest = (axis: number): number =>
    widths[axis].length > 1 ? (min(widths[axis]) ?? 0) : Infinity;
  const steps: Coarsening[] = [];
  for (
    let limit = ALIKE * Math.min(narrowest(0), narrowest(1));
    widths.flat().length > 2;
    limit *= 2
  ) {
    for (const axis of narrowest(0) <= narrowest(1) ? ([0, 1] as const) : ([1, 0] as const)) {
      if (narrowest(axis) >= limit) continue;
      const { merged, ...tables } = dropNarrow(widths[axis], limit);
      widths[axis] = merged;
      steps.push({ axis, ...tables });
    }
  }
  return steps;
}

/** No two neighbours are both dropped. Each leaves its width to the cells beside it. */
function dropNarrow(
  widths: readonly number[],
  limit: number,
): Omit<Coarsening, 'axis'> & { merged: number[] } {
  const isDropped: boolean[] = [];
  widths.forEach((width, k) => isDropped.push(width < limit && !isDropped[k - 1]));
  const left = (k: number): number => {
    const isAtEnd = k === 0 || k === widths.length - 1;
    return isDropped[k] ? widths[k] / (isAtEnd ? 1 : 2) : 0;
  };
  const [fineOf, coarseOf, merged] = [[0], [0], [] as number[]];
  widths.forEach((width, k) => {
    coarseOf.push(isDropped[k] ? merged.length + 0.5 : merged.length + 1);
    if (isDropped[k]) return;
    fineOf.push(k + 1);
    merged.push(left(k - 1) + width + left(k + 1));
  });
  return {
    fineOf: [...fineOf, widths.length + 1],
    coarseOf: [...coarseOf, merged.length + 1],
    merged,
  };
}
