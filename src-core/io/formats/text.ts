import { InputError } from '../../base/errors';

// Every host has it, but TypeScript declares it only with the DOM or Node.
declare const TextDecoder: new (
  encoding: string,
  options?: { fatal: boolean },
) => { decode(bytes: Uint8Array, options?: { stream: boolean }): string };

/** UTF-16 shows itself by a byte-order mark or, in text that starts with ASCII, by a zero byte. */
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** Decodes UTF-8 or UTF-16, without its byte-order mark. A code page would have to be guessed. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lineAt(lenient, lenient.indexOf('\ufffd'));
    throw new InputError(`line ${line} is not valid UTF-8 text. Save the file as UTF-8.`);
  }
}

const COMMONEST_CODE_PAGE = 'windows-1252';

/**
 * For tables, whose numbers are the same in every code page: text that is not Unicode is read in
 * the commonest one, which is then named as `assumed`.
 */
export function decodeAnyText(
  bytes: Uint8Array,
  encoding?: string,
): { text: string; assumed?: string } {
  if (encoding !== undefined) return { text: decodeAs(bytes, encoding) };
  try {
    return { text: decodeText(bytes) };
  } catch (error) {
    if (detectEncoding(bytes) !== 'utf-8') throw error;
    return { text: decodeAs(bytes, COMMONEST_CODE_PAGE), assumed: COMMONEST_CODE_PAGE };
  }
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  try {
    // Without `stream`, some versions of Node take windows-1252 for Latin-1.
    return new TextDecoder(encoding).decode(bytes, { stream: true });
  } catch {
    throw new InputError(
      `"${encoding}" is not a known encoding. Try one such as windows-1251 or shift_jis.`,
    );
  }
}

/** The line, counted from 1, that holds a character. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, Math.max(0, offset)).split(/\r\n|\r|\n/).length;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]);
}
