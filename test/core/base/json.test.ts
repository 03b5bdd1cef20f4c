import { expect, it } from 'vitest';
import { parseJson } from '../../../src-core/base/json';
import { decodeText } from '../../../src-core/io/formats/text';

const TEXT = '{"name": "Höhe 井"}';

it.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16 without one', Buffer.from(TEXT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
])('reads %s', (_name, bytes) => {
  expect(parseJson(decodeText(bytes))).toEqual({ name: 'Höhe 井' });
});

it('does not guess a code page', () => {
  expect(() => decodeText(Buffer.from('{\n"Höhe"', 'latin1'))).toThrow(/line 2 is not valid UTF-8/);
});

it.each([
  ['{\n  "a": 1,\n}', /line 3, column 1.*stray comma/],
  ['{"a": 1 "b": 2}', /column 9.*comma is missing/],
  ['{"a": [1, 2', /cut short/],
  ['{"a": {"b": 1}, "b": 1, "a": 2}', /the key "a" appears twice/],
  ['['.repeat(1e5), /nest too deeply/],
  [' \n', /empty/],
])('says what is wrong with bad JSON (%#)', (text, message) => {
  expect(() => parseJson(text)).toThrow(message);
});
