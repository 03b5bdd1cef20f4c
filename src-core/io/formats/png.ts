import { buf as crc32 } from 'crc-32';
import { strToU8 } from 'fflate';

/** The signature and the IHDR chunk, which come first in every PNG. */
const HEAD_BYTES = 33;

/** Adds a pHYs chunk, so that a word processor places the picture at its intended size. */
export function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  // The chunk holds its length, its name, pixels a metre along each axis, 1 for that unit, and a checksum.
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(strToU8('pHYs'), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi / 0.0254));
  chunk[16] = 1;
  view.setInt32(17, crc32(chunk.subarray(4, 17)));
  const result = new Uint8Array(png.length + chunk.length);
  result.set(png.subarray(0, HEAD_BYTES));
  result.set(chunk, HEAD_BYTES);
  result.set(png.subarray(HEAD_BYTES), HEAD_BYTES + chunk.length);
  return result;
}
