// One cell as a number. It is read whole or not at all.

export type Cell = string | number;
/** Which of "." and "," marks decimals. The other may group thousands. */
export type DecimalMark = 'point' | 'comma';

export type Reading =
  | { readonly kind: 'number' | 'below' | 'above'; readonly value: number }
  | { readonly kind: 'missing' | 'unreadable'; readonly value?: undefined };

const MISSING_TEXT =
  /^(|-{1,3}|\.|\?|n\.?\/?a\.?|#n\/a|nan|<?null>?|\(null\)|none|nil|no ?data|\\n)$/;
const MISSING_CODES = new Set([-9999, -99999, -999999]);
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
/** Longer text is no number, and is not worth a pattern's time. */
const LONGEST_NUMBER = 80;

/** Nearly every cell is of this form, and needs none of the rest. */
const PLAIN = { point: /^-?\d+(\.\d+)?$/, comma: /^-?\d+$/ };
const FACTOR = {
  point: /^([+-]?)(\d+|[1-9]\d{0,2}(?:([, '])\d{3})(?:\3\d{3})*)?(?:\.(\d*))?(?:[ed]([+-]?\d+))?$/,
  comma: /^([+-]?)(\d+|[1-9]\d{0,2}(?:([. '])\d{3})(?:\3\d{3})*)?(?:,(\d*))?(?:[ed]([+-]?\d+))?$/,
};
const POWER_OF_TEN = /^([+-]?)10 ?\^ ?(?:([+-]?\d+)|\(([+-]?\d+)\))$/;

function normalise(text: string): string {
  const lower = (raised: string): string =>
    `^${[...raised].map((digit) => (digit === '⁻' ? '-' : digit === '⁺' ? '' : SUPERSCRIPTS.indexOf(digit))).join('')}`;
  return text
    .replace(/[⁻⁺]?[⁰¹²³⁴-⁹]+/g, lower)
    .normalize('NFKC')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .replaceAll('’', "'")
    .replaceAll('**', '^')
    .trim()
    .toLowerCase();
}

function readFactor(text: string, mark: DecimalMark): number {
  const power = POWER_OF_TEN.exec(text);
  if (power) return Number(`${power[1]}1e${power[2] ?? power[3]}`);
  const [, sign, whole = '', , fraction = '', exponent = '0'] = FACTOR[mark].exec(text) ?? [];
  return whole || fraction
    ? Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}e${exponent}`)
    : NaN;
}

/** A number, or a product of two such as 1.2x10^-5. */
function readProduct(text: string, mark: DecimalMark): number {
  const [first, second, ...rest] = text.split(/[*x×·⋅]/).map((factor) => factor.trim());
  if (second === undefined) return readFactor(first, mark);
  // "3x4" is a size and "0x10" is hexadecimal: a cross multiplies only by a power of ten.
  if (rest.length > 0 || (!text.includes('*') && !POWER_OF_TEN.test(second))) return NaN;
  return Number((readFactor(first, mark) * readFactor(second, mark)).toPrecision(15));
}

function ofValue(value: number, kind: 'number' | 'below' | 'above' = 'number'): Reading {
  if (MISSING_CODES.has(value)) return { kind: 'missing' };
  return Number.isFinite(value) ? { kind, value } : { kind: 'unreadable' };
}

export function readCell(cell: Cell | undefined = '', mark: DecimalMark): Reading {
  if (typeof cell === 'number') return ofValue(cell);
  if (cell.length > LONGEST_NUMBER) return { kind: 'unreadable' };
  if (PLAIN[mark].test(cell)) return ofValue(Number(cell));
  const text = normalise(cell);
  if (MISSING_TEXT.test(text)) return { kind: 'missing' };
  const [, bound, rest] = /^(?:([<≤>≥])=? ?)?(.*)$/s.exec(text) ?? [];
  return ofValue(
    readProduct(rest, mark),
    !bound ? 'number' : '<≤'.includes(bound) ? 'below' : 'above',
  );
}

export function isNumeric(cell: Cell | undefined): boolean {
  return readCell(cell, 'point').value !== undefined || readCell(cell, 'comma').value !== undefined;
}

/** What a column shows of its decimal mark. */
export interface MarkEvidence {
  /** How many cells make sense only with each mark. */
  readonly only: Record<DecimalMark, number>;
  /** A cell that makes sense with both, as different numbers, such as 613,423. */
  readonly doubtful?: string;
}

export function markEvidence(cells: Iterable<Cell | undefined>): MarkEvidence {
  const only = { point: 0, comma: 0 };
  let doubtful: string | undefined;
  for (const cell of cells) {
    if (typeof cell !== 'string' || !/[.,．，]/.test(cell)) continue;
    const [point, comma] = [readCell(cell, 'point').value, readCell(cell, 'comma').value];
    if (point === comma) continue;
    if (comma === undefined) only.point++;
    else if (point === undefined) only.comma++;
    else doubtful ??= cell;
  }
  return { only, doubtful };
}
