import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readCell } from '../../../../src-core/io/import/cells';

it.each([
  ['613,423', 613423],
  ['3 581\u00a0684.5', 3581684.5],
  ["613'423", 613423],
  ['\u22126.03', -6.03],
  ['1.2D-05', 1.2e-5],
  ['1.2x10^-5', 1.2e-5],
  ['1.2 × 10⁻⁵', 1.2e-5],
  ['10^(-4)', 1e-4],
  ['41.8*0.000001', 4.18e-5],
  ['+.5', 0.5],
  ['１２．５', 12.5],
])('reads %s whole', (text, value) => {
  expect(readCell(text, 'point')).toEqual({ kind: 'number', value });
});

it.each([
  '12 m',
  '3x4',
  '0x10',
  '1,23',
  '1.2.3',
  '5-10',
  '1e',
  '12*',
  '1e999',
  '~5',
  '5%',
  '2020-01-05',
  '1 2',
  '(5)',
  'ND',
  '#DIV/0!',
])('does not read part of %s', (text) => expect(readCell(text, 'point').kind).toBe('unreadable'));

it.each(['', ' ', 'NA', 'n/a', '-9999', '-9999.00', -9999, '—'])('takes %j as missing', (cell) => {
  expect(readCell(cell, 'point').kind).toBe('missing');
});

it('marks a detection limit', () => {
  expect(readCell('< 1e-9', 'point')).toEqual({ kind: 'below', value: 1e-9 });
});

it('reads any number as any locale writes it', () => {
  const locale = fc.constantFrom(
    ['en-US', 'point'],
    ['de-DE', 'comma'],
    ['fr-FR', 'comma'],
    ['de-CH', 'point'],
    ['sv-SE', 'comma'],
  );
  fc.assert(
    fc.property(fc.integer(), locale, fc.boolean(), (thousandths, [name, mark], useGrouping) => {
      const value = thousandths / 1000;
      expect(readCell(value.toLocaleString(name, { useGrouping }), mark).value).toBe(value);
    }),
    { numRuns: 1000 },
  );
});

it('never reads a number that has other text after it', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1 }),
      fc.stringMatching(/^[a-z%*/^)(+-]{1,4}$/),
      (number, tail) => {
        expect(readCell(`${number}${tail}`, 'point').value).toBeUndefined();
      },
    ),
    { numRuns: 1000 },
  );
});
