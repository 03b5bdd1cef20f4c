import { range, ticks } from 'd3-array';
import { formatSignificant } from '../../base/number-format';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export function tickLabel(value: number): string {
  const size = Math.abs(value);
  if (size < 1e7 && (size >= 1e-4 || size === 0))
    return formatSignificant(value, 7).replace('-', '−');
  const [digits, exponent] = Number(value.toPrecision(4)).toExponential().split('e');
  const power = `10${exponent
    .replace('+', '')
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
  return digits === '1' ? power : `${digits.replace('-', '−')}×${power}`;
}

/** The roundest values on a logarithmic axis, no more than about `most` of them. */
export function logTicks(min: number, max: number, most: number): number[] {
  if (max / min < 4) return ticks(min, max, Math.min(4, most - 1));
  const powers = range(Math.floor(Math.log10(min)), Math.log10(max) + 1e-9);
  const within = (multiples: number[]): number[] =>
    powers
      .flatMap((power) => multiples.map((m) => Number(`${m}e${power}`)))
      .filter((value) => value >= min && value <= max);
  const decades = within([1]);
  const thinned = decades.filter((_, k) => k % Math.ceil(decades.length / most) === 0);
  return [within([1, 2, 5]), within([1, 3])].find(({ length }) => length <= most) ?? thinned;
}
