// Graded grids: fine in the columns and rows that particles use, and coarser further out.
//
// Only level 0 is graded. Each further level halves every cell, outer ones too, so the levels stay
// nested and similar, and a correction measures the error of the whole grid.
import { sum } from 'd3-array';
import type { Covariance } from '../../geostat/covariance/covariance';
import { boxHeight, boxWidth, type Box } from '../../grid/geometry';
import { gridFromEdges, uniformGrid, type Grid, type GridShape } from '../../grid/grid';
import { doubled } from '../../grid/nesting';

/** The width of each column and the height of each row of level 0, in cells of a uniform lattice. */
export interface Grading {
  readonly columns: readonly number[];
  readonly rows: readonly number[];
}

/** How many times finer than the uniform grid the lattice may be, finest first. */
const MAGNIFICATIONS = [2, 1.8, 1.6, 1.4, 1.2];
/** A graded grid may have this many times the uniform grid's cells. */
const MOST_CELLS = 1.1;
/** A cell may be wider than the finest by this share of its distance from the focus. */
const GROWTH = 0.45;
const WIDEST = 5;
/** No cell is wider than this many correlation lengths, or it would hide its own error. */
const WIDEST_IN_LENGTHS = 0.5;

/** The finest grading with about as many cells as `uniform`, or nothing if none would be finer. */
export function gradeGrid(
  domain: Box,
  focus: readonly Box[],
  covariance: Covariance,
  uniform: GridShape,
): Grading | undefined {
  const gradeAxis = (axis: 'x' | 'y', length: number, cells: number): number[] => {
    const size = length / cells;
    const inCells = (position: number): number => (position - domain[axis][0]) / size;
    const correlation = 1 / covariance.scaledLength(Number(axis === 'x'), Number(axis === 'y'));
    const widest = Math.min(WIDEST, (WIDEST_IN_LENGTHS * correlation) / size);
    return partition(
      cells,
      focus.map((box) => box[axis].map(inCells)),
      widest,
    );
  };
  for (const magnification of MAGNIFICATIONS) {
    const columns = gradeAxis('x', boxWidth(domain), Math.round(magnification * uniform.nx));
    const rows = gradeAxis('y', boxHeight(domain), Math.round(magnification * uniform.ny));
    const isGraded = [...columns, ...rows].some((width) => width > 1);
    const isSmall = columns.length * rows.length <= MOST_CELLS * uniform.nx * uniform.ny;
    if (isGraded && isSmall) return { columns, rows };
  }
  return undefined;
}

/** Widths that sum to `cells`, and are 1 wherever a cell meets one of the `spans`. */
function partition(cells: number, spans: readonly (readonly number[])[], widest: number): number[] {
  const gaps = Array.from({ length: cells }, (_, cell) =>
    spans.reduce(
      (gap, [low, high]) => Math.min(gap, Math.max(0, low - cell - 1, cell - high)),
      cells,
    ),
  );
  const widths: number[] = [];
  for (let start = 0, end = 1; start < cells; start = end++) {
    while (gaps[start] > 0 && gaps[end] > 0) end++;
    const allowed = gaps.slice(start, end).map((gap) => Math.min(widest, 1 + GROWTH * gap));
    widths.push(...divide(allowed.map((width) => 1 / Math.max(1, width))));
  }
  return widths;
}

/** Groups cells so that each group has about the same sum of `density`, and that sum is about 1. */
function divide(density: readonly number[]): number[] {
  const total = sum(density);
  const share = total / Math.max(1, Math.round(total));
  const widths: number[] = [];
  let before = 0;
  for (const value of density) {
    const group = Math.floor((before + value / 2) / share);
    widths[group] = (widths[group] ?? 0) + 1;
    before += value;
  }
  return widths.filter((width) => width > 0);
}

/** The edges of cells of these widths after `times` halvings, in lattice cells halved as often. */
export function halve(widths: readonly number[], times: number): Uint32Array {
  const edges = new Uint32Array((widths.length << times) + 1);
  for (let k = 1; k < edges.length; k++) edges[k] = edges[k - 1] + widths[(k - 1) >> times];
  return edges;
}

export function latticeGrid(
  domain: Box,
  { coarsest, grading }: { coarsest: GridShape; grading?: Grading },
  level: number,
): Grid {
  if (!grading) return uniformGrid(domain, doubled(coarsest, level));
  const fine = uniformGrid(
    domain,
    doubled({ nx: sum(grading.columns), ny: sum(grading.rows) }, level),
  );
  return gridFromEdges(
    fine.origin,
    Float64Array.from(halve(grading.columns, level), (edge) => fine.xEdges[edge]),
    Float64Array.from(halve(grading.rows, level), (edge) => fine.yEdges[edge]),
  );
}
