// Latitudes and longitudes in degrees, minutes and seconds.
import type { Cell } from '../cells';

const NUMBER = String.raw`(\d{1,3}(?:[.,]\d+)?)`;
const GAP = String.raw`(?:\s*[°º˚'′’:_-]\s*|\s*[dm]\s*|\s+)`;
const ANGLE = new RegExp(
  String.raw`^([nsew])?\s*([+-])?${NUMBER}(?:${GAP}${NUMBER}(?:${GAP}${NUMBER})?)?\s*(?:[°º˚'′’"″”]+)?\s*([nsew])?$`,
  'i',
);
/** Longer text is no angle, and is not worth a pattern's time. */
const LONGEST = 40;

export interface Angle {
  /** They are negative to the west and the south. */
  readonly degrees: number;
  /** Whether the cell itself says which way it counts. */
  readonly isSigned: boolean;
}

function sexagesimal(degrees: number, minutes: number, seconds: number): number {
  const isWhole = (part: number, next: number): boolean => next === 0 || Number.isInteger(part);
  const isSound =
    minutes < 60 && seconds <= 60 && isWhole(degrees, minutes) && isWhole(minutes, seconds);
  return isSound ? degrees + minutes / 60 + seconds / 3600 : NaN;
}

/** 43°10′12″N, 43 10 12, N43d10.2, 89:20:15W or 43.17 N. A plain number is none of these. */
export function readAngle(cell: Cell | undefined): Angle | undefined {
  if (typeof cell !== 'string' || cell.length > LONGEST || /^[+-]?[\d.,]*$/.test(cell))
    return undefined;
  // In 43d10m12s the last letter closes the seconds, and does not mean south.
  const text = cell
    .trim()
    .replaceAll('\u2212', '-')
    .replace(/(\dm\s*[\d.]+)s/, '$1');
  const [whole, before, sign, degrees, minutes = '0', seconds = '0', after] =
    ANGLE.exec(text) ?? [];
  const side = (before ?? after)?.toLowerCase();
  const isBackward = side === 's' || side === 'w';
  if (!whole || (before && after) || (sign === '-' && side && !isBackward)) return undefined;
  const [d, m, s] = [degrees, minutes, seconds].map((part) => Number(part.replace(',', '.')));
  const size = sexagesimal(d, m, s);
  if (!(size <= 360)) return undefined;
  return { degrees: sign === '-' || isBackward ? -size : size, isSigned: Boolean(sign ?? side) };
}

/** Degrees from DDMMSS.ss or DDDMMSS.ss, or NaN if the digits cannot be that. */
export function unpackAngle(packed: number): number {
  const size = Math.abs(packed);
  const degrees = sexagesimal(Math.floor(size / 1e4), Math.floor(size / 100) % 100, size % 100);
  return degrees <= 180 ? Math.sign(packed) * degrees : NaN;
}
