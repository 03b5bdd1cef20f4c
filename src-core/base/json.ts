import { printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from './errors';

const FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'keys and text need straight double quotes, and numbers a decimal point',
  InvalidNumberFormat: 'this is not a number',
  PropertyNameExpected: 'a key in double quotes should be here; look for a stray comma',
  ValueExpected: 'a value should be here; look for a stray comma, or a file cut short',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  CloseBraceExpected: 'a closing } is missing; the file may be cut short',
  CloseBracketExpected: 'a closing ] is missing; the file may be cut short',
  EndOfFileExpected: 'there is more text after the end',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'a closing quote is missing',
};

const DEEPEST_NESTING = 100;

/** Parses JSON that a person may have edited. A repeated key is an error, not a silent override. */
export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new InputError('the file is empty.');
  const keysByDepth: Set<string>[] = [];
  const fail = (line: number, column: number, message: string): never => {
    throw new InputError(`line ${line + 1}, column ${column + 1}: ${message}`);
  };
  const open = (_offset: number, _length: number, line: number, column: number): void => {
    if (keysByDepth.push(new Set()) > DEEPEST_NESTING)
      fail(line, column, 'brackets nest too deeply.');
  };
  const close = (): void => void keysByDepth.pop();
  visit(
    text,
    {
      onObjectBegin: open,
      onArrayBegin: open,
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty(key, _offset, _length, line, column) {
        const keys = keysByDepth[keysByDepth.length - 1];
        if (keys.has(key)) fail(line, column, `the key "${key}" appears twice. Remove one.`);
        keys.add(key);
      },
      onError(code, _offset, _length, line, column) {
        const fault = FAULTS[printParseErrorCode(code)] ?? 'this character is not allowed here';
        fail(line, column, `not valid JSON: ${fault}.`);
      },
    },
    { disallowComments: true },
  );
  return JSON.parse(text);
}
