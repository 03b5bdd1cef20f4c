// How an embedded lattice is tied to its boreholes.
import type { GridShape } from '../../grid/grid';
import type { Covariance } from '../covariance/covariance';
import { WINDOW_WIDTH } from './borehole-windows';

/** Torus nodes times boreholes. Below the first, rows of K are cheaper than windows. */
const WINDOWS_PAY = 1e6;
/** Above this, rows would take over 500 MB. */
const MOST_ROW_WEIGHTS = 128e6;
/** Cells times boreholes, above which a basis of their covariances would take over 200 MB. */
const MOST_BASIS_ENTRIES = 25e6;
/** Two further FFTs cost as much as this many entries of a basis, for each node. */
const ENTRIES_PER_NODE = 40;

/**
 * `rows`: windows would not pay, or would fail. `either`: windows if they prove exact, else rows.
 * `windows`: there is no room for rows, so windows serve even if they are approximate.
 */
export type BoreholeCoupling = 'rows' | 'either' | 'windows';

export function chooseCoupling(
  covariance: Covariance,
  { nx, ny }: GridShape,
  nodes: number,
  boreholes: number,
): BoreholeCoupling {
  if (Math.min(nx, ny) <= WINDOW_WIDTH || nodes * boreholes < WINDOWS_PAY) return 'rows';
  if (nodes * boreholes > MOST_ROW_WEIGHTS) return 'windows';
  return covariance.hasCrease || covariance.isVerySmooth ? 'rows' : 'either';
}

/** Whether windowed boreholes are kriged onto the cells by FFT. Large coefficients need float64. */
export function isSpreadByFft(
  covariance: Covariance,
  cells: number,
  nodes: number,
  windows: number,
): boolean {
  const isLarge = cells * windows > Math.min(MOST_BASIS_ENTRIES, ENTRIES_PER_NODE * nodes);
  return isLarge && !covariance.isVerySmooth;
}
