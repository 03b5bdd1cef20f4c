// References on the British National Grid, such as SP 51200 06100.
import type { Point } from '../../../grid/geometry';
import type { Cell } from '../cells';

export const BRITISH_GRID = 27700;
/** Each letter names one square of five by five, read from the north-west. */
const LETTERS = 'ABCDEFGHJKLMNOPQRSTUVWXYZ';
const REFERENCE = /^([HJNOST])([A-HJ-Z]) ?(\d{2,10})(?: (\d{2,5}))?$/;

/** The south-west corner of the square that a reference names, and that square's side, in metres. */
export function readGridReference(cell: Cell | undefined): (Point & { side: number }) | undefined {
  if (typeof cell !== 'string' || cell.length > 20) return undefined;
  const [, first, second, start = '', end = ''] =
    REFERENCE.exec(cell.trim().toUpperCase().replace(/\s+/g, ' ')) ?? [];
  const digits = start + end;
  const figures = digits.length / 2;
  if (
    !first ||
    !Number.isInteger(figures) ||
    figures < 2 ||
    figures > 5 ||
    (end && end.length !== figures)
  )
    return undefined;
  const [large, small] = [first, second].map((letter) => LETTERS.indexOf(letter));
  const side = 10 ** (5 - figures);
  // The grid's origin is the south-west corner of square SV.
  return {
    x: 5e5 * ((large % 5) - 2) + 1e5 * (small % 5) + side * Number(digits.slice(0, figures)),
    y:
      5e5 * (3 - Math.floor(large / 5)) +
      1e5 * (4 - Math.floor(small / 5)) +
      side * Number(digits.slice(figures)),
    side,
  };
}
