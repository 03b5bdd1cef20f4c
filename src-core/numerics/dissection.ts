// Nested dissection (George 1973) along diagonals. A diagonal line of cells already separates a
// five-point grid, and a diamond has 1 / sqrt(2) of the boundary cells of a square of its area,
// so the factorisation takes less than half the work of straight cuts.

/** A set of cells eliminated together, after its children. */
export interface Separator {
  /** The node's cells are `order[start]` to `order[end - 1]`. */
  readonly start: number;
  readonly end: number;
  readonly depth: number;
  /** Indices into the list of separators. */
  readonly children: readonly number[];
}

export interface Dissection {
  /** Cells in order of elimination, numbered on the grid with its frame of ghost cells. */
  readonly order: Int32Array;
  /** Children come before their parents. */
  readonly separators: readonly Separator[];
}

/** Below this many cells, bookkeeping costs more than treating them as one dense block. */
const LEAF_CELLS = 8;

interface Cut {
  /** The diagonal, i + j or i - j + ny + 1, on which each cell lies. */
  readonly diagonals: Int32Array;
  readonly at: number;
  readonly before: number;
  readonly size: number;
  readonly score: number;
}

export function dissect(nx: number, ny: number): Dissection {
  const order = new Int32Array(nx * ny);
  const rising = new Int32Array((nx + 2) * (ny + 2));
  const falling = new Int32Array(rising.length);
  for (let j = 1; j <= ny; j++) {
    for (let i = 1; i <= nx; i++) {
      const cell = j * (nx + 2) + i;
      order[(j - 1) * nx + i - 1] = cell;
      falling[cell] = i + j;
      // An even offset keeps both families of even diagonals on one colour of the chessboard.
      rising[cell] = i - j + 2 * ny;
    }
  }
  const counts = new Int32Array(nx + 2 * ny + 2);
  const spare = new Int32Array(order.length);
  const separators: Separator[] = [];

  /** The even diagonal that splits the cells most evenly for its length. */
  function bestCut(start: number, end: number, diagonals: Int32Array): Cut | undefined {
    let lowest = counts.length;
    let highest = 0;
    for (let k = start; k < end; k++) {
      const diagonal = diagonals[order[k]];
      counts[diagonal]++;
      lowest = Math.min(lowest, diagonal);
      highest = Math.max(highest, diagonal);
    }
    let best: Cut | undefined;
    for (let at = lowest, before = 0; at <= highest; at++) {
      const size = counts[at];
      const score = (before * (end - start - before - size)) / size;
      if (at % 2 === 0 && size > 0 && score > (best?.score ?? 0)) {
        best = { diagonals, at, before, size, score };
      }
      before += size;
      counts[at] = 0;
    }
    return best;
  }

  /** Reorders the cells: those before the cut, those after it, then the cut itself. */
  function partition(start: number, end: number, cut: Cut): void {
    let before = start;
    let after = start + cut.before;
    let on = end - cut.size;
    for (let k = start; k < end; k++) {
      const side = cut.diagonals[order[k]] - cut.at;
      spare[side < 0 ? before++ : side > 0 ? after++ : on++] = order[k];
    }
    for (let k = start; k < end; k++) order[k] = spare[k];
  }

  function split(start: number, end: number, depth: number): number {
    const cut =
      end - start > LEAF_CELLS
        ? better(bestCut(start, end, rising), bestCut(start, end, falling))
        : undefined;
    if (!cut) return separators.push({ start, end, depth, children: [] }) - 1;

    partition(start, end, cut);
    const middle = start + cut.before;
    const children = [split(start, middle, depth + 1), split(middle, end - cut.size, depth + 1)];
    return separators.push({ start: end - cut.size, end, depth, children }) - 1;
  }

  split(0, order.length, 0);
  return { order, separators };
}

function better(a: Cut | undefined, b: Cut | undefined): Cut | undefined {
  return (a?.score ?? 0) >= (b?.score ?? 0) ? a : b;
}
