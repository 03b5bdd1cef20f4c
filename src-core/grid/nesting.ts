// Single fields on uniform grids whose cells halve from one to the next.
import { range } from 'd3-array';
import { memoise } from '../base/memoise';
import { cellCentre, type Grid, type GridShape } from './grid';

export function doubled({ nx, ny }: GridShape, times: number = 1): GridShape {
  return { nx: nx * 2 ** times, ny: ny * 2 ** times };
}

/** The averages over the cells of `coarse`, of values on any grid that is nested in it. */
export function coarsen(
  values: Float64Array,
  { nx, ny }: GridShape,
  means: Float64Array = new Float64Array(nx * ny),
): Float64Array {
  const ratio = Math.sqrt(values.length / (nx * ny));
  if (ratio === 2) return averageFours(values, nx, means);
  const share = 1 / ratio ** 2;
  means.fill(0);
  for (let j = 0, cell = 0; j < ny * ratio; j++) {
    const row = Math.floor(j / ratio) * nx;
    for (let i = 0; i < nx; i++) {
      for (let k = 0; k < ratio; k++) means[row + i] += share * values[cell++];
    }
  }
  return means;
}

/** The usual case of `coarsen`, which every sample meets. */
function averageFours(values: Float64Array, columns: number, means: Float64Array): Float64Array {
  const width = 2 * columns;
  for (let cell = 0, at = 0; cell < means.length; at += width) {
    for (const end = cell + columns; cell < end; cell++, at += 2)
      means[cell] = (values[at] + values[at + 1] + values[at + width] + values[at + width + 1]) / 4;
  }
  return means;
}

/** The transpose of `coarsen`: shares each coarse cell's weight evenly among its cells of `fine`. */
export function prolong(weights: Float64Array, fine: GridShape): Float64Array {
  const { nx, ny } = fine;
  const ratio = Math.sqrt((nx * ny) / weights.length);
  const shares = new Float64Array(nx * ny);
  for (let j = 0, cell = 0; j < ny; j++) {
    const row = (Math.floor(j / ratio) * nx) / ratio;
    for (let i = 0; i < nx / ratio; i++) {
      for (let k = 0; k < ratio; k++) shares[cell++] = weights[row + i] / ratio ** 2;
    }
  }
  return shares;
}

/** Gives a grid and the next coarser the values at their centres, from `points` half a fine cell apart. */
export function pickCentres(
  points: Float64Array,
  { nx }: GridShape,
  ...grids: [fine: Float64Array, coarse: Float64Array]
): void {
  grids.forEach((values, k) => {
    const [columns, step] = [nx >> k, 2 << k];
    for (let cell = 0; cell < values.length; cell++) {
      const row = k + step * Math.floor(cell / columns);
      values[cell] = points[row * (2 * nx - 1) + k + step * (cell % columns)];
    }
  });
}

/** The averages, by area, of the values on a grid over the cells of the one that it halves. */
export function coarsenByArea(
  values: Float64Array,
  { nx, ny, xEdges, yEdges }: Grid,
  means: Float64Array,
): void {
  for (let j = 0, cell = 0; j < ny; j += 2) {
    const upper = (yEdges[j + 2] - yEdges[j + 1]) / (yEdges[j + 2] - yEdges[j]);
    for (let i = 0, at = j * nx; i < nx; i += 2, at += 2) {
      const right = (xEdges[i + 2] - xEdges[i + 1]) / (xEdges[i + 2] - xEdges[i]);
      const below = values[at] + right * (values[at + 1] - values[at]);
      const above = values[at + nx] + right * (values[at + nx + 1] - values[at + nx]);
      means[cell++] = below + upper * (above - below);
    }
  }
}

/** Adds to the values on a grid those of the one that it halves, sloped within each cell so that its average is kept. */
export function addRefined(
  coarse: Float64Array,
  { nx, ny, xEdges, yEdges }: Grid,
  values: Float64Array,
): void {
  const [columns, rows] = [slopeStencils(xEdges), slopeStencils(yEdges)];
  const width = nx / 2;
  for (let j = 0, at = 0; j < ny; j++) {
    const row = (j >> 1) * width;
    const { before: below, after: above, reach: rise } = rows[j];
    for (let i = 0; i < nx; i++, at++) {
      const { before, after, reach } = columns[i];
      const column = i >> 1;
      const eastward = reach * (coarse[row + after] - coarse[row + before]);
      const northward = rise * (coarse[above * width + column] - coarse[below * width + column]);
      values[at] += coarse[row + column] + eastward + northward;
    }
  }
}

/** For each fine cell, the coarse cells whose difference gives its slope, and its offset as a share of their distance. */
const slopeStencils = memoise((edges: Float64Array) => {
  const last = (edges.length - 1) / 2 - 1;
  const centre = (cell: number): number => (edges[2 * cell] + edges[2 * cell + 2]) / 2;
  return range(edges.length - 1).map((fine) => {
    const own = fine >> 1;
    const [before, after] = [Math.max(0, own - 1), Math.min(last, own + 1)];
    return {
      before,
      after,
      reach: (cellCentre(edges, fine) - centre(own)) / (centre(after) - centre(before) || Infinity),
    };
  });
});

/** The values on the grid before, as a new array. */
export function halvedValues(values: Float64Array, grid: Grid): Float64Array {
  const means = new Float64Array(values.length / 4);
  coarsenByArea(values, grid, means);
  return means;
}
