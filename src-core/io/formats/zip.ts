import { sum } from 'd3-array';
import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { InputError } from '../../base/errors';
import { checkLimit } from '../../base/limits';

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] <= 7;
}

/** Small enough that one piece cannot unpack to more than a few tens of megabytes. */
const PIECE_BYTES = 16_384;

/** Unpacks the wanted entries. Their declared sizes are checked first, and then their real ones. */
export function unzip(bytes: Uint8Array, wanted: RegExp): Record<string, Uint8Array> {
  try {
    const sizes = declaredSizes(bytes, wanted);
    checkLimit('unpackedBytes', sum(sizes.values()));
    return unpack(bytes, sizes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('the zip file or workbook is damaged, cut short or encrypted.');
  }
}

function declaredSizes(bytes: Uint8Array, wanted: RegExp): Map<string, number> {
  const sizes = new Map<string, number>();
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (wanted.test(name)) sizes.set(name, originalSize);
      return false;
    },
  });
  return sizes;
}

/** An entry that outgrows its declared size stops the unpacking at once. */
function unpack(bytes: Uint8Array, sizes: Map<string, number>): Record<string, Uint8Array> {
  const entries = new Map<string, Uint8Array>();
  const stream = new Unzip((entry) => {
    const size = sizes.get(entry.name);
    if (size === undefined || entries.has(entry.name)) return;
    const contents = new Uint8Array(size);
    let filled = 0;
    entries.set(entry.name, contents);
    entry.ondata = (error, piece): void => {
      if (error) throw error;
      if (filled + piece.length > size)
        throw new InputError('too large: it unpacks to more than it declares.');
      contents.set(piece, filled);
      filled += piece.length;
    };
    entry.start();
  });
  stream.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    stream.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
  }
  return Object.fromEntries(entries);
}
