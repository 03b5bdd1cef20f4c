import { formatSignificant } from '../base/number-format';
import type { FirstOrder } from '../calibrate/first-order';

export interface TextTable {
  readonly caption: string;
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** Columns from this one on are numbers, and are set to the right. */
  readonly firstNumeric?: number;
}
/** The 5%, 50% and 95% travel times. */
export function quantileCells({ quantileYears }: Pick<FirstOrder, 'quantileYears'>): string[] {
  return (['0.05', '0.5', '0.95'] as const).map((share) => formatSignificant(quantileYears[share]));
}

/** A number to so many decimals, with a true minus sign, which a value that rounds to zero does not get. */
export function formatFixed(value: number, digits: number = 2): string {
  return value
    .toFixed(digits)
    .replace(/^-(?=.*[1-9])/, '−')
    .replace('-', '');
}
