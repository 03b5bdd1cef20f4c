import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../src-core/base/errors';
import { finiteFormula, parseFormula } from '../../../src-core/project/formula';

it.each([
  ['45 + y / 1000', 45.003],
  ['-x^2', -4],
  ['2^3^2', 512],
  ['2 ** -1', 0.5],
  ['10 - 4 - 3', 3],
  ['12 / x / y', 2],
  ['1.5E+2 \u2212 .5', 149.5],
  ['max(x, y) * cos(pi) + ln(e)', -2],
  ['SQRT(X + 2)', 2],
])('evaluates %s at (2, 3)', (source, expected) => {
  expect(parseFormula(source)(2, 3)).toBeCloseTo(expected, 12);
});

it.each([
  ['45 +', /ends, where it needs a number/],
  ['2x', /"x" at character 2, where it needs an operator/],
  ['(x + 1', /needs "\)"/],
  ['45,5', /"," at character 3/],
  ['exq(x)', /unknown name "exq".*"exp"/],
  ['constructor(1)', /unknown name/],
  ['process.exit(1)', /unknown name "process"/],
  ['('.repeat(5000), /more than 1000/],
])('refuses %.20s, and says where', (source, message) => {
  expect(() => parseFormula(source)).toThrow(message);
});

it('either parses any text or raises an input error', () => {
  const text = fc.string({ unit: fc.constantFrom(...'xy12.e+-*/^(), '.split(''), 'exp', 'min') });
  fc.assert(
    fc.property(text, (source) => {
      let outcome;
      try {
        outcome = typeof parseFormula(source)(1, 2);
      } catch (error) {
        outcome = error instanceof InputError ? 'refused' : error;
      }
      expect(['number', 'refused']).toContain(outcome);
    }),
    { numRuns: 2000 },
  );
});

it('names the key and the place where a formula has no value', () => {
  expect(() => finiteFormula('sqrt(x)', 'recharge')(-1, 5)).toThrow(/recharge.*\(-1, 5\)/);
});
